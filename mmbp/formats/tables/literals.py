"""Python's literals in a list of edges. NetworkX quotes neither tuples `(0, 1)` nor attributes `{'weight': 3}`."""

import csv
import re
from collections.abc import Iterable, Iterator

from mmbp.problem.errors import InputError

_TUPLE = r"\((?:[^()]|\([^()]*\))*,(?:[^()]|\([^()]*\))*\)"
_STARTS_WITH_TUPLE = re.compile(rf"([^\s,;|\"(]+[ ,;|\t]+)?{_TUPLE}([ ,;|\t]|$)")
_ATTRIBUTES = re.compile(r"(?P<names>[^{]*?)(?P<separator> *[ ,;|\t] *)\"?\{(?P<attributes>.*)\}\"?")
_ATTRIBUTE = re.compile(r"""['"]+([^'"]*)['"]+: (?:np\.\w+\()?('[^']*'|"[^"]*"|[^,)}]*)""")


def has_tuples(lines: list[str]) -> bool:
    """Whether every line has a tuple for a vertex, as a name with a bracket in it would not make them."""
    return bool(lines) and all(_STARTS_WITH_TUPLE.match(line[:1000]) for line in lines) and lines[0][0] == "("


def quote_tuples(line: str) -> str:
    names, brace, attributes = line.partition("{")
    return re.sub(_TUPLE, lambda match: '"' + match[0].replace('"', '""') + '"', names) + brace + attributes


def attribute_separator(line: str) -> str | None:
    """The separator of a line of two vertices and their attributes, or None if it is no such line."""
    if not line.endswith(("}", '}"')) or not (match := _ATTRIBUTES.fullmatch(line)):
        return None
    separator = match["separator"].strip(" ") or " "
    return separator if separator == " " or len(_names(match["names"], separator)) == 2 else None


def attribute_rows(lines: Iterable[tuple[int, str]], separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each line's number and cells, under a header made of the first line's keys."""
    keys = None
    for number, text in lines:
        match = _ATTRIBUTES.fullmatch(text.strip())
        names = _names(match["names"], separator) if match else []
        values = dict(_ATTRIBUTE.findall(match["attributes"])) if match else {}
        if keys is None:
            keys = list(values)
            yield 0, ["source", "target", *keys]
        if len(names) != 2 or set(values) != set(keys):
            raise InputError(f"line {number}: expected two vertices and the attributes of the first edge")
        yield number, [*names, *(values[key] for key in keys)]


def _names(text: str, separator: str) -> list[str]:
    text = text.replace("\t", " ") if separator == " " else text
    try:
        return [name.strip() for name in next(csv.reader([text], delimiter=separator, skipinitialspace=True))]
    except csv.Error:
        return []
