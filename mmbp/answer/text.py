"""A result in words, as JSON and as CSV."""

import csv
import io
import math
from collections.abc import Iterator, Sequence
from decimal import Decimal

import msgspec
from rich.cells import cell_len

from mmbp.answer.result import Result
from mmbp.display.escape import for_csv, for_terminal
from mmbp.display.words import Words
from mmbp.problem.definition import BISECTION
from mmbp.problem.instance import Instance
from mmbp.runner import measures

_WIDTH = 80
_MOST_NAMES = 2000  # shared equally among the parts
_ENDINGS = {
    "optimal": "proven: no {answer} is better",
    "time_limit": "the time limit was reached",
    "memory_limit": "the memory limit was reached",
    "licence_limit": "the solver's licence does not allow a model this large",
    "interrupted": "the run was stopped",
    "finished": "the solver ended without a proof",
    "error": "the solver failed",
}


def describe(instance: Instance, result: Result) -> str:
    """The problem, the parts, the sums and the verdict. The verdict comes last, where it stays on the screen."""
    problem, words = instance.problem, Words(instance.problem)
    heading = [for_terminal(f"{result.instance}: {result.n} vertices, {result.m} edges, k = {result.k}")]
    if problem != BISECTION:
        heading.append(f"Problem: {problem.describe(mark_pins=False)}")
    blocks = [heading, *_part_blocks(result, words)]
    if result.exact.sums:
        counted = "that touch the chosen vertices" if problem.covers else f"between the {words.parts}"
        blocks.append([f"Sums over the edges {counted}", *_sum_lines(result, result.exact.sums)])
    blocks.append([f"{name:<8}{fact}" for name, fact in _verdict(result, words).items()])
    return "\n\n".join("\n".join(block) for block in blocks)


def describe_gap(value: Decimal | None, bound: Decimal | None) -> str:
    """The distance between the two in per cent, rounded so that only a proof reads as zero."""
    if value is None or bound is None:
        return "unknown"
    gap = measures.relative(abs(bound - value), value)
    if math.isinf(gap):
        return f"{bound:f} above a value of zero" if bound > 0 else f"{-bound:f} below a value of zero"
    return "under 0.01 %" if 0 < gap < 1e-4 else f"{100 * gap:.2f} %"


def as_json(result: Result) -> str:
    """One object, whose value, bound and sums have all their digits."""
    fields = vars(result) | result.exact._asdict()
    del fields["exact"]
    return msgspec.json.format(msgspec.json.Encoder(decimal_format="number").encode(fields), indent=0).decode()


def as_csv(instance: Instance, result: Result) -> bytes:
    """A row a vertex, with the number of its part, from 1."""
    number_of = part_numbers(result)
    file = io.StringIO()
    file.write("vertex,half\n" if instance.problem.parts == 2 else "vertex,part\n")
    csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC).writerows(
        (for_csv(label) if isinstance(label, str) else label, number_of[label]) for label in instance.labels
    )
    table = file.getvalue()
    return table.encode("ascii" if table.isascii() else "utf-8-sig")  # Excel needs the mark to read accents


def part_numbers(result: Result) -> dict[int | str, int]:
    """The part of each vertex, from 1."""
    return {vertex: number for number, part in enumerate(result.parts or (), 1) for vertex in part}


def _part_blocks(result: Result, words: Words) -> Iterator[list[str]]:
    most_names = _MOST_NAMES // words.problem.parts
    for part, members in enumerate(result.parts or ()):
        size = f"{len(members)} of {result.n}" if members else "empty"
        block = [f"{words.part_name(part)} ({size})", *_name_lines(members, most_names)]
        if pinned := [vertex for vertex, number in result.pins if number == part + 1]:
            block += ["Pinned there", *_name_lines(pinned, most_names)]
        yield block


def _name_lines(vertices: Sequence[int | str], most_names: int) -> Iterator[str]:
    """Lines that break between names only."""
    if not vertices:
        return
    names = [for_terminal(str(label)) for label in vertices[:most_names]]
    words = [f'"{name}"' if "," in name else name for name in names]
    if len(vertices) > len(names):
        words.append(f"and {len(vertices) - len(names)} more (--output saves them all)")
    line = f"  {words[0]}"
    for word in words[1:]:
        if cell_len(f"{line}, {word},") > _WIDTH:
            yield f"{line},"
            line = f"  {word}"
        else:
            line += f", {word}"
    yield line


def _sum_lines(result: Result, sums: Sequence[Decimal]) -> Iterator[str]:
    names = list(map(for_terminal, result.criteria))
    width = max(map(cell_len, names)) + 2 + max(len(f"{total:f}") for total in sums)
    for name, total in zip(names, sums, strict=True):
        yield f"  {name}{total:>{width - cell_len(name)}f}" + ("  <- bottleneck" if total == result.exact.value else "")


def _verdict(result: Result, words: Words) -> dict[str, str]:
    value, bound, _ = result.exact
    found = "" if result.t is None else f"; best found at {result.t:.2f} s"
    value_note, bound_note = (" (the largest sum)", " (a lower limit)") if result.minimise else ("", "")
    ending = _ENDINGS.get(result.status, "without a proof").format(answer=words.answer)
    return {
        "value": f"no {words.answer} was found" if value is None else f"{value:f}{value_note}",
        "bound": "unknown" if bound is None else f"{bound:f}{bound_note}",
        "gap": describe_gap(value, bound),
        "status": f"{result.status} ({ending})",
        "time": for_terminal(f"{result.t_tot:.2f} s with {result.solver}{found}"),
    }
