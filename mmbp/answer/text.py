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
from mmbp.problem.instance import Instance
from mmbp.runner import measures

_WIDTH = 80
_MOST_NAMES = 1000
_ENDINGS = {
    "optimal": "proven: no bisection is better",
    "time_limit": "the time limit was reached",
    "memory_limit": "the memory limit was reached",
    "licence_limit": "the solver's licence does not allow a model this large",
    "interrupted": "the run was stopped",
    "finished": "the solver ended without a proof",
    "error": "the solver failed",
}


def describe(result: Result) -> str:
    """The halves, the sums and the verdict. The verdict comes last, where it stays on the screen."""
    blocks = [[for_terminal(f"{result.instance}: {result.n} vertices, {result.m} edges, k = {result.k}")]]
    for number, half in enumerate((result.side, result.other_side), 1):
        if half:
            blocks.append([f"Half {number} ({len(half)} of {result.n})", *_name_lines(half)])
    if result.exact.sums:
        blocks.append(["Sums over the edges between the halves", *_sum_lines(result.criteria, result.exact.sums)])
    blocks.append([f"{name:<8}{fact}" for name, fact in _verdict(result).items()])
    return "\n\n".join("\n".join(block) for block in blocks)


def describe_gap(value: Decimal | None, bound: Decimal | None) -> str:
    """The gap in per cent, rounded so that only a proof reads as zero."""
    gap = measures.gap(value, bound)
    if gap is None:
        return "unknown"
    if math.isinf(gap):
        return f"{bound:f} above a value of zero"
    return "under 0.01 %" if 0 < gap < 1e-4 else f"{100 * gap:.2f} %"


def as_json(result: Result) -> str:
    """One object, whose value, bound and sums have all their digits."""
    fields = vars(result) | result.exact._asdict()
    del fields["exact"]
    return msgspec.json.format(msgspec.json.Encoder(decimal_format="number").encode(fields), indent=0).decode()


def as_csv(instance: Instance, result: Result) -> bytes:
    """A row a vertex, with its half, 1 or 2."""
    first = set(result.side or ())
    file = io.StringIO()
    file.write("vertex,half\n")
    csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC).writerows(
        (for_csv(label) if isinstance(label, str) else label, 1 if label in first else 2) for label in instance.labels
    )
    table = file.getvalue()
    return table.encode("ascii" if table.isascii() else "utf-8-sig")  # Excel needs the mark to read accents


def _name_lines(half: Sequence[int | str]) -> Iterator[str]:
    """Lines that break between names only."""
    names = [for_terminal(str(label)) for label in half[:_MOST_NAMES]]
    words = [f'"{name}"' if "," in name else name for name in names]
    if len(half) > len(names):
        words.append(f"and {len(half) - len(names)} more (--output saves them all)")
    line = f"  {words[0]}"
    for word in words[1:]:
        if cell_len(f"{line}, {word},") > _WIDTH:
            yield f"{line},"
            line = f"  {word}"
        else:
            line += f", {word}"
    yield line


def _sum_lines(criteria: Sequence[str], sums: Sequence[Decimal]) -> Iterator[str]:
    names, smallest = list(map(for_terminal, criteria)), min(sums)
    width = max(map(cell_len, names)) + 2 + max(len(f"{total:f}") for total in sums)
    for name, total in zip(names, sums, strict=True):
        yield f"  {name}{total:>{width - cell_len(name)}f}" + ("  <- bottleneck" if total == smallest else "")


def _verdict(result: Result) -> dict[str, str]:
    value, bound, _ = result.exact
    found = "" if result.t is None else f"; best found at {result.t:.2f} s"
    return {
        "value": "no bisection was found" if value is None else f"{value:f}",
        "bound": "unknown" if bound is None else f"{bound:f}",
        "gap": describe_gap(value, bound),
        "status": f"{result.status} ({_ENDINGS.get(result.status, 'without a proof')})",
        "time": for_terminal(f"{result.t_tot:.2f} s with {result.solver}{found}"),
    }
