"""What the host, the keeper and the child tell the runner: a JSON object a line."""

import os
import re
import traceback
from pathlib import Path

import msgspec

from mmbp.engine.proof.updates import Update


class Compiling(msgspec.Struct, tag=True):
    """From the host: a line for the user, who is waiting for a compilation."""

    line: str


class Loaded(msgspec.Struct, tag=True):
    """From the host: the solver is ready, unless there is a `refusal`. `libraries` are those an own solver imported."""

    refusal: str | None
    libraries: dict[str, str] = {}


class Started(msgspec.Struct, tag=True):
    """From the keeper: the child exists."""

    keeper: int
    child: int


class Progress(msgspec.Struct, tag=True):
    """From the child: the best value and bound, with the packed side if that is new."""

    t: float
    value: int | None
    bound: int | None
    side: str | None


class Built(msgspec.Struct, tag=True):
    """From the child: the model is built."""

    t: float


class Ended(msgspec.Struct, tag=True):
    """From the child: the solver returned, or raised and so failed with the status `failure`."""

    t: float
    failure: str | None = None
    message: str | None = None


class Exited(msgspec.Struct, tag=True):
    """From the keeper: the child and all that it started are gone. A negative code is a signal."""

    code: int
    peak_memory: int


Message = Started | Progress | Built | Ended | Exited | Update

decode = msgspec.json.Decoder(Message).decode
decode_from_host = msgspec.json.Decoder(Compiling | Loaded).decode

_FOLDERS = re.compile(r"(?<![\w./)])/(?:[^\s/'\"]+/)+")
_LONGEST_MESSAGE = 300


def send(descriptor: int, message: Compiling | Loaded | Message) -> None:
    line = msgspec.json.encode(message) + b"\n"
    while line:
        line = line[os.write(descriptor, line) :]


def one_line(text: str) -> str:
    """A message fit for a record: short, valid text, and without this machine's folders."""
    line = _FOLDERS.sub("", " ".join(text.split()))
    return line[:_LONGEST_MESSAGE].encode(errors="replace").decode()


def describe(error: BaseException, solver_file: Path | None) -> str:
    """An exception in one line, with its place if that is in an own solver's file."""
    places = [
        f"{solver_file.name}, line {frame.lineno}: "
        for frame in traceback.extract_tb(error.__traceback__)
        if solver_file and Path(frame.filename).name == solver_file.name
    ]
    return one_line(f"{''.join(places[-1:])}{type(error).__name__}: {error}".removesuffix(": "))
