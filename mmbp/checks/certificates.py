"""Runs the checker on an instance, and puts its verdict into words."""

import json
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import msgspec
import numpy as np

from mmbp.checker.problem import Problem
from mmbp.checker.reading import UnreadableError, header, longest_line
from mmbp.checker.verdict import Verdict, check
from mmbp.checker.whole import RejectedError
from mmbp.formats.options import Note
from mmbp.problem.instance import Instance
from mmbp.runner.measures import beats
from mmbp.runner.proof.certificate import question
from mmbp.runner.record import Record

_PROGRESS_SECONDS = 5
_OMITTED = "omitted.txt"
_ENCODER = msgspec.json.Encoder(decimal_format="number")


def check_file(instance: Instance, file: Path, note: Note) -> Verdict:
    """`note` hears how far a long check has come."""
    started = last = time.monotonic()

    def on_progress(done: int, total: int) -> None:
        nonlocal last
        if (now := time.monotonic()) > last + max(_PROGRESS_SECONDS, (now - started) / 10):
            last = now
            note(f"checking {file.name}: {done} of {total} leaves after {now - started:.0f} s")

    return check(file, instance.n, instance.edges, instance.weights, instance.decimals, instance.checksum, on_progress)


def is_certificate(file: Path) -> bool:
    try:
        return bool(header(file, longest_line(0, 0)))
    except (UnreadableError, OSError):
        return False


def describe(instance: Instance, verdict: Verdict) -> list[str]:
    problem = verdict.problem
    goal = "largest sum as small" if problem.sense < 0 else "smallest sum as large"
    counted = "that touch part 1" if problem.covers else "between the parts"
    sizes = [str(least) if least == most else f"{least} to {most}" for least, most in _size_ranges(problem)]
    pins = [f"{vertex} in part {part}" for vertex, part in _pins(instance, problem)]
    rows = {
        "graph": f"{instance.name}: {instance.n} vertices, {instance.m} edges",
        "problem": f"{_name(problem)}, k = {problem.k}: the {goal} as possible, over the edges {counted}",
        "sizes": ", ".join(sizes),
        "pinned": ", ".join(pins),
        "value": f"{instance.to_decimal(verdict.value):f}",
        "bound": f"{instance.to_decimal(verdict.bound):f}",
        "status": f"{_status(verdict)}; the certificate holds (leaves checked: {verdict.leaves})",
    }
    return [f"{name:8} {text}" for name, text in rows.items() if text]


def as_json(instance: Instance, verdict: Verdict) -> str:
    problem = verdict.problem
    fields = {
        "status": _status(verdict),
        "value": instance.to_decimal(verdict.value),
        "bound": instance.to_decimal(verdict.bound),
        "instance": instance.name.encode(errors="replace").decode(),
        "k": problem.k,
        "problem": _name(problem),
        "minimise": problem.sense < 0,
        "size_ranges": _size_ranges(problem),
        "pins": _pins(instance, problem),
        "leaves": verdict.leaves,
    }
    return _ENCODER.encode(fields).decode()


def rejection_as_json(reason: str) -> str:
    return json.dumps({"status": "rejected", "value": None, "bound": None, "message": reason})


def in_folder(run: Record, folder: Path) -> Record:
    """The record with the whole path of its certificate. One run has the same name for it in every folder."""
    return msgspec.structs.replace(run, certificate=str(folder / run.certificate)) if run.certificate else run


def is_omitted(file: Path) -> bool:
    """Whether a certificate is absent on purpose, as a list beside it says."""
    listing = file.with_name(_OMITTED)
    return not file.exists() and listing.is_file() and file.name in listing.read_text(errors="replace").split()


def faults_of(run: Record, instance: Instance, note: Note) -> Iterator[str]:
    """Whether the certificate of a run, as `in_folder` names it, is about its problem and shows its bound."""
    if not (file := Path(str(run.certificate))).is_file():
        if not is_omitted(file):
            yield f"its certificate {file} is missing; resuming the campaign makes it again"
        return
    try:
        head = header(file, longest_line(instance.n, instance.m))
        asked = question(replace(instance, problem=run.problem).leading(run.k))
        if any(json.dumps(head.get(name)) != json.dumps(field) for name, field in asked.items()):
            raise RejectedError("it is for another problem")
        bound = instance.to_decimal(check_file(instance, file, note).bound)
    except (RejectedError, UnreadableError, OSError) as error:
        yield f"its certificate {file} does not hold: {error}"
        return
    if beats(bound, run.bound, run.problem.sense):
        yield f"it states the bound {run.bound:f}, but its certificate shows only {bound:f}"


def _status(verdict: Verdict) -> str:
    return "optimal" if verdict.value == verdict.bound else "bounded"


def _name(problem: Problem) -> str:
    has_any_sizes = not problem.least.any() and (problem.most == problem.n).all()
    return "cover" if problem.covers else "cut" if has_any_sizes else "bisection"


def _size_ranges(problem: Problem) -> list[tuple[int, int]]:
    return list(zip(problem.least.tolist(), problem.most.tolist(), strict=True))


def _pins(instance: Instance, problem: Problem) -> list[tuple[int | str, int]]:
    return [
        (instance.labels[vertex], int(problem.pin[vertex]) + 1) for vertex in np.flatnonzero(problem.pin >= 0).tolist()
    ]
