"""A sheet of an .xlsx workbook as lines with tabs, which are then read like any table."""

import zipfile
from collections.abc import Iterator
from contextlib import closing
from io import BytesIO
from itertools import islice
from typing import Any

import openpyxl

from mmbp.formats import packing
from mmbp.formats.documents.graphs import parsing
from mmbp.formats.options import Note, quote, quote_all
from mmbp.problem.errors import InputError

MAX_WORKBOOK_BYTES = 250 * 10**6
MAX_CELLS = 25 * 10**6

_MAX_ROWS = 1 << 20  # all that a spreadsheet has


def read_sheet(data: bytes, wanted: str | None, note: Note) -> list[str]:
    """A line for each row, so that messages give the numbers that the spreadsheet shows."""
    with parsing("as a workbook"):
        members = zipfile.ZipFile(BytesIO(data)).infolist()
        for member in members:
            packing.check_method(member)
        # zipfile reads no further than the sizes that the archive states.
        packing.check_unpacked(sum(member.file_size for member in members), len(data), MAX_WORKBOOK_BYTES)
        with closing(_open(data, values=True)) as book:
            sheet = _choose(book.worksheets, wanted)
            if len(book.worksheets) > 1:
                note(f"read the sheet {quote(sheet.title)}")
            rows = list(_rows(sheet))
        if any("" in row for row in rows) or len({len(row) for row in rows if row}) > 1 or not any(rows):
            _check_formulas(data, sheet.title, rows)
    width = max(map(len, rows), default=0)
    _check_cells(width * sum(map(bool, rows)))
    if not width:
        raise InputError(f"the sheet {quote(sheet.title)} is empty")
    lines = ["\t".join(row + [""] * (width - len(row))) if row else "" for row in rows]
    packing.check_unpacked(sum(map(len, lines)), len(data), MAX_WORKBOOK_BYTES)
    return [*lines, ""]


def _open(data: bytes, *, values: bool) -> Any:
    return openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=values, keep_links=False)


def _choose(sheets: list[Any], wanted: str | None) -> Any:
    titles = [sheet.title for sheet in sheets]
    if wanted is not None:
        for keys in (titles, [title.casefold() for title in titles], [str(at + 1) for at in range(len(titles))]):
            if (key := wanted if keys is titles else wanted.casefold()) in keys:
                return sheets[keys.index(key)]
        raise InputError(f"there is no sheet {quote(wanted)}; the sheets are {quote_all(titles)}")
    tables = [sheet for sheet in sheets if sheet.sheet_state == "visible" and _holds_table(sheet)]
    if len(tables) > 1:
        listed = quote_all([sheet.title for sheet in tables])
        raise InputError(f"the workbook has {len(tables)} sheets with tables ({listed}): choose one with --sheet")
    return (tables or sheets)[0]


def _holds_table(sheet: Any) -> bool:
    return any(sum(map(bool, row)) > 1 for row in islice(_rows(sheet), 1000))


def _rows(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # what a file states of its extent is often wrong
    cells = characters = 0
    for number, values in enumerate(sheet.iter_rows(values_only=True)):
        cells += len(values)
        _check_cells(cells)
        row = list(map(_text, values))
        characters += sum(map(len, row))  # one long text can be shared by any number of cells
        if number >= _MAX_ROWS or characters > MAX_WORKBOOK_BYTES:
            raise InputError(f"the sheet passes the limit of {_MAX_ROWS:,} rows or {MAX_WORKBOOK_BYTES:,} characters")
        while row and not row[-1]:
            row.pop()
        yield row


def _check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(f"the sheet passes the limit of {MAX_CELLS:,} cells")


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    text = str(value).replace("\r", "").replace("\n", " ").replace("\t", " ").strip()
    return '"' + text.replace('"', '""') + '"' if '"' in text else text


def _check_formulas(data: bytes, title: str, rows: list[list[str]]) -> None:
    """A program that writes formulas stores no results, and their cells would pass for empty ones."""
    with closing(_open(data, values=False)) as book:
        sheet = book[title]
        sheet.reset_dimensions()
        for cells, row in zip(sheet.iter_rows(), rows, strict=False):
            for at, cell in enumerate(cells):
                if cell.data_type == "f" and not any(row[at : at + 1]) and '""' not in str(cell.value):
                    raise InputError(
                        f"the formula in {cell.coordinate} has no stored result: open the workbook and save it again"
                    )
