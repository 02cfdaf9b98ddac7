"""A certificate claims an answer and a bound. It holds if its leaves cover all cases, and none has a better answer."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from mmbp.checker.leaf import Leaf, decisions
from mmbp.checker.parts import check_parts
from mmbp.checker.problem import Form, Problem
from mmbp.checker.reading import Line, UnreadableError, header, lines, longest_line
from mmbp.checker.whole import Ints, RejectedError, require

_MOST_LINES = 10**7
_DEEPEST, _MOST_DECISIONS = 10**4, 10**8
_USUAL_EFFORT, _MOST_EFFORT = 10**6, 10**9  # partial answers that one leaf may list
_STEP = 12  # bytes of a decision in a path's key, whose last number is 0 or 1


class Verdict(NamedTuple):
    """What has been established. The value and the bound are in the units of the weights."""

    problem: Problem
    value: int
    bound: int
    leaves: int


def check(
    file: Path,
    n: int,
    edges: Ints,
    weights: Ints,
    decimals: int,
    checksum: str,
    on_progress: Callable[[int, int], None] = lambda done, total: None,
) -> Verdict:
    """Raises RejectedError if the certificate does not hold, and UnreadableError if it cannot be read."""
    longest = longest_line(n, len(edges))
    head = header(file, longest)
    is_for_this_graph = head.get("checksum") == checksum  # for a quick refusal; nothing rests on it
    require(is_for_this_graph, "it is for another graph, or for this one as other flags read it")
    problem = Problem(head, n, edges, weights, decimals)
    value, claim = problem.score(head.integers("answer", n, below=problem.parts)), _claim(head, problem)
    require(value <= claim, "its own answer is better than its bound")
    is_as_stated = "value" not in head or head.decimal("value") * 10**decimals == problem.sense * value
    require(is_as_stated, "its answer does not have the value that it states")
    paths = _paths(_leaves(file, longest, head), n, on_progress)
    waiting = set() if claim >= problem.plain_bound() else _topmost(paths)
    if claim < problem.plain_bound():
        require(_cover_everything(waiting), "its leaves do not cover all cases")
        require(problem.parts == 2 or waiting == {b""}, "it has decisions, which need two parts")
    total, form = len(waiting), Form(problem) if waiting and problem.parts == 2 else None
    for number, line in enumerate(_leaves(file, longest, head) if waiting else (), 1):
        if (key := _key(line, n)) in waiting:
            spend = _budget(line, lambda: on_progress(total - len(waiting), total))
            try:
                spend(0)
                if form:
                    Leaf(form, line).check(claim + problem.granule, spend)
                else:
                    check_parts(problem, line, claim + problem.granule, spend)
            except (RejectedError, UnreadableError) as error:
                raise type(error)(f"leaf {number}: {error}") from None
            waiting.remove(key)
    require(not waiting, "it changed while it was checked")
    return Verdict(problem, problem.sense * value, problem.sense * claim, total)


def _claim(head: Line, problem: Problem) -> int:
    """The highest possible score that does not pass the bound."""
    return int(problem.sense * head.decimal("bound") * 10**problem.decimals // problem.granule) * problem.granule


def _leaves(file: Path, longest: int, head: Line) -> Iterator[Line]:
    """Lines with no path are notes for the solver that carries on."""
    count, number = int(head.integers("lines", below=_MOST_LINES)), 0
    for number, line in enumerate(lines(file, longest)):
        if number > count:
            raise UnreadableError(f"it has more than the {count} lines that its header announces")
        if number and "path" in line:
            yield line
    if number < count:
        raise UnreadableError(f"it has {number} of the {count} lines that its header announces")


def _paths(leaves: Iterator[Line], n: int, on_progress: Callable[[int, int], None]) -> set[bytes]:
    paths, size = set(), 0
    for line in leaves:
        paths.add(key := _key(line, n))
        if (size := size + len(key)) > _STEP * _MOST_DECISIONS:
            raise UnreadableError(f"its paths have more than {_MOST_DECISIONS:,} decisions in all")
        on_progress(0, len(paths))
    return paths


def _key(line: Line, n: int) -> bytes:
    if len(path := decisions(line, n + 2)) > _DEEPEST:
        raise UnreadableError(f"a path has more than {_DEEPEST:,} decisions")
    return path.astype(">u4").tobytes()


def _topmost(paths: set[bytes]) -> set[bytes]:
    """A leaf below another adds nothing. Once sorted, it follows that one."""
    kept: list[bytes] = []
    for path in sorted(paths):
        if not (kept and path.startswith(kept[-1])):
            kept.append(path)
    return set(kept)


def _cover_everything(paths: set[bytes]) -> bool:
    """Two paths that differ only in the outcome of their last decision cover the path before it."""
    covered, fresh = set(paths), list(paths)
    while fresh:
        path = fresh.pop()
        if path and path[:-1] + bytes([1 - path[-1]]) in covered and path[:-_STEP] not in covered:
            covered.add(path[:-_STEP])
            fresh.append(path[:-_STEP])
    return b"" in covered


def _budget(line: Line, on_progress: Callable[[], None]) -> Callable[[int], None]:
    """A bent leaf could list for ever, so each says how much it needs."""
    left = min(line.number("effort", _USUAL_EFFORT), _MOST_EFFORT)

    def spend(steps: int) -> None:
        nonlocal left
        left -= steps
        require(left >= 0, "its bound is not as tight as the claim, and leaves too many answers to try")
        on_progress()

    return spend
