"""Fit an answer to another problem on the same graph by giving its parts other numbers."""

import numpy as np

from mmbp.problem.arrays import PartOf
from mmbp.problem.definition import Problem


def renumberings(part_of: PartOf, problem: Problem) -> list[PartOf]:
    """The numberings worth trying. If `problem` allows any at all, its best is among them."""
    _, groups = np.unique(part_of, return_inverse=True)  # the parts that are not empty, numbered from 0
    sizes = np.bincount(groups, minlength=problem.parts)
    if len(sizes) > problem.parts:
        return []
    if problem.parts == 2:  # both, since the value of a cover depends on which is chosen
        return [groups.astype(np.uint8), (1 - groups).astype(np.uint8)]
    number_of = {int(groups[vertex]): part for vertex, part in problem.pins}
    # The pins decide for their groups. Of the others, the smallest group takes the smallest part, and so on.
    size_ranges = problem.size_ranges(len(part_of))
    free_groups = sorted(set(range(problem.parts)) - number_of.keys(), key=lambda group: sizes[group])
    free_parts = sorted(set(range(problem.parts)) - set(number_of.values()), key=lambda part: size_ranges[part])
    if len(free_groups) != len(free_parts):  # two groups hold pins of one part
        return []
    number_of |= zip(free_groups, free_parts, strict=True)
    return [np.array([number_of[group] for group in range(problem.parts)], np.uint8)[groups]]
