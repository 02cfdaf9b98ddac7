"""The optimum among few partitions in NumPy alone, so that its answer waits for no compiler.

It works as the sieve for two parts does: each pass evaluates one more coordinate on the partitions that are left.
"""

import math
from fractions import Fraction

import numpy as np

from mmbp.engine.parts.form import PartsForm
from mmbp.engine.parts.scoreboard import PartsBoard
from mmbp.problem.arrays import PartOf
from mmbp.problem.instance import Instance


def most_partitions(instance: Instance) -> int:
    """An upper limit on how many partitions the sieve lists. It is exact unless a part may be empty."""
    problem, free = instance.problem, instance.n - len(instance.problem.pins)
    ranges, pinned = problem.size_ranges(instance.n), [part for _, part in problem.pins]
    series = [Fraction(1)] + [Fraction(0)] * free  # the ways to place so many vertices, over their factorial
    for part, (least, most) in enumerate(ranges):
        sizes = range(max(0, least - pinned.count(part)), most - pinned.count(part) + 1)
        series = [
            sum((series[placed - size] / math.factorial(size) for size in sizes if size <= placed), Fraction(0))
            for placed in range(free + 1)
        ]
    renamings = math.prod(
        math.factorial(len(group)) for group in problem.interchangeable_parts(instance.n) if ranges[group[0]].least
    )
    return int(series[free] * math.factorial(free) / renamings)


def sieve(board: PartsBoard) -> None:
    """Find the optimum and prove it."""
    form, answers = board.form, all_partitions(board.form)
    ceilings, coordinate = np.full(answers.shape[1], np.iinfo(np.int64).max), 0
    while not board.should_stop():
        sums = np.zeros_like(ceilings)
        for (u, v), weight in zip(form.edges, form.weights[:, coordinate], strict=True):
            sums += weight * (answers[u] != answers[v])
        ceilings = np.minimum(ceilings, sums)
        part_of = answers[:, ceilings.argmax()]
        board.offer(part_of)
        board.offer_bound(max(board.value, int(ceilings.max())))
        hopeful = ceilings > board.value
        answers, ceilings = answers.compress(hopeful, axis=1), ceilings[hopeful]
        coordinate = int(form.sums(part_of).argmin())


def all_partitions(form: PartsForm) -> PartOf:
    """A column for each allowed partition. Of interchangeable parts, the earlier holds the earlier first vertex."""
    answers, sizes = form.pin.astype(np.uint8)[:, None], form.pinned_sizes()[None, :]
    for placed, vertex in enumerate(form.free):
        has_spare = np.maximum(form.least - sizes, 0).sum(axis=1, keepdims=True) < len(form.free) - placed
        is_open = (form.twin < 0) | (sizes[:, form.twin] > 0)
        extended, part = np.nonzero(is_open & (sizes < np.where(has_spare, form.most, form.least)))
        answers, sizes = answers.take(extended, axis=1), sizes[extended]
        answers[vertex] = part
        sizes[np.arange(len(part)), part] += 1
    return answers
