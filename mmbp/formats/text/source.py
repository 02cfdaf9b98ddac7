"""A file as lines of text, whatever its encoding and line ends."""

import codecs
import re
from array import array
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress, count
from pathlib import Path
from typing import Any

from mmbp.formats.options import Note, Options, quote
from mmbp.problem.errors import InputError

MAX_FILE_BYTES = 8 * 10**9

# UTF-32 comes first because its little-endian mark begins like that of UTF-16.
_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
}
_NOT_TEXT = {
    (b"PK\x03\x04",): "a workbook or an archive: save the sheet as CSV, or unpack it",
    (b"\xd0\xcf\x11\xe0",): "an .xls or an encrypted workbook: save it as plain .xlsx or as CSV",
    (b"\x1f\x8b", b"BZh91AY", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf"): "compressed: unpack it first",
}
_TAR_MARK = slice(257, 262)
_XML_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["'](?!utf-?(?:8|16|32))([\w.-]+)""", re.IGNORECASE)
_ESCAPED_TO_CP1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}
TRAILING_COMMENT = re.compile(r"\s+#(\s.*)?$")


@dataclass(frozen=True)
class Rows:
    """Lines of fields, each with its number in the file. A separator of None stands for white space."""

    texts: list[str]
    numbers: Sequence[int]
    separator: str | None = None

    def __len__(self) -> int:
        return len(self.texts)

    def __getitem__(self, part: slice) -> "Rows":
        return Rows(self.texts[part], self.numbers[part], self.separator)

    def fields(self, row: int) -> list[str]:
        return self.texts[row].split(self.separator)

    def error(self, row: int, cause: str) -> InputError:
        return InputError(f"line {self.numbers[row]}: {cause}")


@dataclass(frozen=True)
class Source:
    """What a format's parser is given. The last of `lines` is empty if the file ends with a line end.

    `tabbed` says that tabs are known to separate the cells, as in the lines made of a workbook's sheet.
    """

    lines: list[str]
    options: Options
    note: Note
    tabbed: bool = False

    def given(self, note: Note, **options: Any) -> "Source":
        """The same lines under further options."""
        source = replace(self, options=replace(self.options, **options), note=note)
        if "content" in vars(self):  # spares a pass over a large file
            vars(source)["content"] = self.content
        return source

    @cached_property
    def content(self) -> Rows:
        """The lines that are neither blank nor comments, trimmed."""
        trimmed = list(map(str.strip, self.lines))
        kept = [text != "" and text[0] not in "#%" for text in trimmed]
        texts = [TRAILING_COMMENT.sub("", text) if "#" in text else text for text in compress(trimmed, kept)]
        return Rows(texts, array("q", compress(count(1), kept)))


def read_lines(path: Path, encoding: str | None, note: Note) -> list[str]:
    return split_lines(decode(read_bytes(path), encoding, note))


def split_lines(text: str) -> list[str]:
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if (position := text.find("\0")) >= 0:
        line = text.count("\n", 0, position) + 1
        raise InputError(f"line {line}: a NUL byte, so the file is damaged or is not text")
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text.split("\n")


def read_bytes(path: Path) -> bytes:
    try:
        if (size := path.stat().st_size) > MAX_FILE_BYTES:
            raise InputError(f"{size} bytes pass the limit of {MAX_FILE_BYTES:,}")
        with path.open("rb") as file:
            if file.peek().startswith(bytes(8)):  # a device may never end
                raise InputError("the file is not text")
            return file.read()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


def decode(data: bytes, encoding: str | None, note: Note) -> str:
    start = data[:4096]
    _refuse_binary(start)
    declared = _XML_ENCODING.match(start)
    encoding = encoding or _wide_encoding(start) or (declared[1].decode() if declared else None)
    if encoding is None:
        return _decode_bytewise(data, note)
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(f"unknown encoding {quote(encoding)}") from None
    except UnicodeError:
        raise InputError(f"not {encoding} text: it is cut short, or needs another --encoding") from None


def _refuse_binary(start: bytes) -> None:
    for signatures, kind in _NOT_TEXT.items():
        if start.startswith(signatures):
            raise InputError(f"the file is {kind}")
    if start[_TAR_MARK] == b"ustar" and b"\0" in start:
        raise InputError("the file is a tar archive: unpack it first")
    if b"\0" * 8 in start:
        raise InputError("the file is not text")


def _wide_encoding(start: bytes) -> str | None:
    for marks, encoding in _MARKS.items():
        if start.startswith(marks):
            return encoding
    # With no mark, UTF-16 shows in the zero that goes with every ASCII character.
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if 4 * start[offset::2].count(0) > len(start):
            return encoding
    return None


def _decode_bytewise(data: bytes, note: Note) -> str:
    """UTF-8 where it is valid and Windows-1252 elsewhere, so a name saved both ways stays one name."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        note("not UTF-8, so read as Windows-1252; if names look wrong, give --encoding")
        return data.decode(errors="surrogateescape").translate(_ESCAPED_TO_CP1252)
