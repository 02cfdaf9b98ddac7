"""Keep a name as plain text in each kind of output."""

import html
import re

# Control codes, line separators, overrides of the writing direction, and bytes that were not UTF-8.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_FORMULA = re.compile(r"(?!-\d+(\.\d+)?\Z)\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")
# An underscore inside a word is no markup, which keeps names such as 010_015 readable.
_MARKDOWN = re.compile(r"[\\`*\[\]|~$]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.")
_LATEX = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    '"': r"\textquotedbl{}",
    **{character: "\\" + character for character in "#$%&_{}"},
    # After the end of a row these would be read as its arguments.
    **{character: "{" + character + "}" for character in "[]*"},
}
_LIGATURE = re.compile(r"([-,'])(?=\1)")
# pdfLaTeX stops at a character that its fonts lack; they hold Latin-1 and most of Latin Extended-A.
_NOT_IN_LATEX_FONTS = re.compile("[^ -\u017e\u2013\u2014\u2018\u2019\u201c\u201d\u20ac]|[ĦħĸĿŀŉŦŧ]")


def for_terminal(text: str) -> str:
    """One line, with control codes spelled out."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def for_csv(text: str) -> str:
    """A field that no spreadsheet runs as a formula. Quoting is left to the CSV writer."""
    field = "\n".join(map(for_terminal, text.split("\n")))
    return "'" + field if _FORMULA.match(field) else field


def for_html(text: str) -> str:
    """Text for an element or a quoted attribute."""
    return html.escape(for_terminal(text))


def for_markdown(text: str) -> str:
    """Text for a table cell or the inside of a paragraph."""
    return html.escape(_MARKDOWN.sub(r"\\\g<0>", for_terminal(text)), quote=False)


def for_latex(text: str) -> str:
    """Text for pdfLaTeX with T1 fonts. A character that they lack is written as its code point."""
    known = _NOT_IN_LATEX_FONTS.sub(lambda match: f"[U+{ord(match[0]):04X}]", for_terminal(text))
    return _LIGATURE.sub(r"\1\\/", "".join(_LATEX.get(character, character) for character in known))
