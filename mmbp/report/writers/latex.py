"""A whole document for pdfLaTeX, whose tabular environments can also be copied into a paper."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from mmbp.display.escape import for_latex
from mmbp.report.results import grouped
from mmbp.report.setup import Setup
from mmbp.report.table import Column, Row, Table, spans

_ROWS_A_PAGE = 56
_COLUMNS_A_PAGE = 16
_REPEATED_COLUMNS = 2
# TeX cannot measure a box wider than about 5 m, and such an entry could not be read anyway.
_LONGEST_ENTRY = 120
_SYMBOLS = {"k": "$k$", "t": "$t$", "t_tot": "$t_{tot}$"}
_PREAMBLE = r"""\documentclass{article}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage[a4paper,margin=18mm]{geometry}
\usepackage{graphicx}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\renewcommand{\arraystretch}{1.15}
\newcommand{\fit}[1]{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{\footnotesize#1}}
\begin{document}
\raggedright"""


def write(tables: Sequence[Table], setup: Setup) -> str:
    paragraphs = [_PREAMBLE, *map(for_latex, setup.lines())]
    for table in tables:
        title = for_latex(table.heading)
        pieces = [_tabular(table, panel, page) for panel in _panels(table.columns) for page in _pages(table)]
        for number, piece in enumerate(pieces or [""]):
            heading = rf"\subsection*{{{title}{' (continued)' if number else ''}}}"
            paragraphs.append(f"{heading}\n{piece}")
        paragraphs += map(for_latex, table.notes)
    return "\n\n".join([*paragraphs, r"\end{document}"]) + "\n"


def _panels(columns: Sequence[Column]) -> list[list[int]]:
    """The positions of the columns that share a page. Each panel repeats the columns that name a row."""
    panels = [list(range(min(_REPEATED_COLUMNS, len(columns))))]
    for group in grouped(range(_REPEATED_COLUMNS, len(columns)), lambda at: columns[at].group or at).values():
        for start in range(0, len(group), _COLUMNS_A_PAGE - _REPEATED_COLUMNS):
            part = group[start : start + _COLUMNS_A_PAGE - _REPEATED_COLUMNS]
            if len(panels[-1]) + len(part) > _COLUMNS_A_PAGE:
                panels.append(list(range(_REPEATED_COLUMNS)))
            panels[-1] += part
    return panels


def _pages(table: Table) -> Iterator[list[Sequence[Row]]]:
    """The blocks that share a page. Only a block longer than a page is cut."""
    page: list[Sequence[Row]] = []
    for block in table.blocks:
        for start in range(0, len(block), _ROWS_A_PAGE):
            part = block[start : start + _ROWS_A_PAGE]
            if sum(map(len, page)) + len(part) > _ROWS_A_PAGE:
                yield page
                page = []
            page.append(part)
    if page:
        yield page


def _tabular(table: Table, panel: list[int], page: list[Sequence[Row]]) -> str:
    columns = [table.columns[at] for at in panel]
    upper = spans(columns)
    ruled = set(accumulate(count for _, count in upper[:-1]))
    layout = "".join("|" * (at in ruled) + ("l" if column.is_text else "r") for at, column in enumerate(columns))
    lines = [rf"\fit{{\begin{{tabular}}{{{layout}}}", r"\hline"]
    if upper:
        rules = ["|"] * (len(upper) - 1) + [""]
        groups = zip(upper, rules, strict=True)
        lines.append(_line([rf"\multicolumn{{{n}}}{{c{rule}}}{{{_entry(text)}}}" for (text, n), rule in groups]))
    lines += [_line(list(map(_heading, columns))), r"\hline"]
    for block in page:
        lines += [*(_line([_entry(row[at]) for at in panel]) for row in block), r"\hline"]
    return "\n".join([*lines, r"\end{tabular}}"])


def _line(entries: list[str]) -> str:
    return " & ".join(entries) + r" \\"


def _heading(column: Column) -> str:
    name = _SYMBOLS.get(column.name) or _entry(column.name)
    return f"{name} ({for_latex(column.unit)})" if column.unit else name


def _entry(text: str | None) -> str:
    if text is None:
        return "--"
    half = _LONGEST_ENTRY // 2
    return for_latex(text if len(text) <= _LONGEST_ENTRY else f"{text[:half]}...{text[-half:]}")
