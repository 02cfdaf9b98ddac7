"""From an instance and its problem in two parts to the engine's form, and from the form's answers back."""

import numpy as np

from mmbp.engine.form import Form
from mmbp.problem.arrays import Ints, PartOf, Side
from mmbp.problem.instance import Instance, common_divisor


class Translation:
    """Pinned vertices join the anchor, which lies in part 1. Isolated ones are set aside, and loosen the sizes.

    Attributes:
        factor: A value of the form is this times the value of the instance.
        vertices: The instance's vertex for each vertex of the form but the anchor.
        edges: The instance's edge for each edge of the form but those of the anchor, which come last.
    """

    def __init__(self, instance: Instance) -> None:
        problem, n = instance.problem, instance.n
        self.factor = problem.sense * (2 if problem.covers else 1)
        self._instance = instance
        self._pinned, self._in_first = np.zeros((2, n), np.bool_)
        for vertex, part in problem.pins:
            self._pinned[vertex], self._in_first[vertex] = True, part == 0
        first, second = problem.size_ranges(n)
        pinned_first = int(self._in_first.sum())
        self._least = max(first.least, n - second.most) - pinned_first  # of the other vertices, in part 0
        self._most = min(first.most, n - second.least) - pinned_first

        matters = _any_weight(instance.weights)
        if problem.pins:
            matters &= ~self._pinned[instance.edges].any(axis=1)
        self.edges = np.flatnonzero(matters)
        pulls, offsets = self._pulls_and_offsets()
        connected = _any_weight(pulls)
        connected[_rows(instance.edges, self.edges)] = True
        self.vertices = np.flatnonzero(connected)
        self._isolated = np.flatnonzero(~connected & ~self._pinned)
        self.form = self._form(pulls, offsets)

    def part_of(self, side: Side) -> PartOf:
        """The instance's answer for an answer of the form."""
        chosen = side[: len(self.vertices)] != side[-1]
        in_first = self._in_first.copy()
        in_first[self.vertices] = chosen
        missing = (self._least + self._most) // 2 - int(chosen.sum())
        in_first[self._isolated[: max(0, missing)]] = True
        return (~in_first).astype(np.uint8)

    def side(self, part_of: PartOf) -> Side:
        """The form's answer for an answer of the instance."""
        side = np.zeros(self.form.n, np.bool_)
        side[: len(self.vertices)] = part_of[self.vertices] == 0
        return side

    def _pulls_and_offsets(self) -> tuple[Ints, Ints]:
        """What each free vertex adds by lying in part 0, apart from its edges to free vertices; and the rest."""
        instance = self._instance
        pulls = np.zeros((instance.n, instance.dimension), np.int64)
        for end, other in (instance.edges.T, instance.edges.T[::-1]):
            if instance.problem.covers:  # twice the weight that touches a set is its cut plus its degrees
                np.add.at(pulls, end, instance.weights)
            if len(to_pin := np.flatnonzero(self._pinned[other])):
                signs = np.where(self._in_first[other[to_pin]], -1, 1)
                np.add.at(pulls, end[to_pin], signs[:, None] * instance.weights[to_pin])
        pulls[self._pinned] = 0
        if not self._in_first.any():
            return pulls, np.zeros(instance.dimension, np.int64)
        return pulls, self.factor * instance.sums((~self._in_first).astype(np.uint8))

    def _form(self, pulls: Ints, offsets: Ints) -> Form:
        instance, count = self._instance, len(self.vertices)
        least, most = max(0, self._least - len(self._isolated)), min(count, self._most)
        any_sizes = (least, most) == (0, count)
        edges, weights = _rows(instance.edges, self.edges), _rows(instance.weights, self.edges)
        if count < instance.n:
            edges = np.searchsorted(self.vertices, edges).astype(np.int32)
        size = np.full(count, int(not any_sizes))
        pulled = np.flatnonzero(_any_weight(pulls)[self.vertices])
        anchored = bool(len(pulled)) or least + most != count or not count
        if anchored:
            size = np.append(size, least + most - count)
        if len(pulled):
            edges = np.vstack([edges, np.column_stack([pulled, np.full_like(pulled, count)])]).astype(np.int32)
            weights = np.vstack([weights, pulls[self.vertices[pulled]]])
        return Form(
            n=len(size),
            edges=edges,
            weights=-weights if instance.problem.minimise else weights,
            offsets=offsets,
            size=size,
            slack=0 if any_sizes else most - least,
            granule=abs(self.factor) * max(1, common_divisor(instance.weights)),
            anchored=anchored,
        )


def _any_weight(weights: Ints) -> Side:
    """Which rows are not all zero. The first column settles most of them."""
    found: Side = weights[:, 0] != 0
    doubtful = np.flatnonzero(~found)
    found[doubtful] = weights[doubtful].any(axis=1)
    return found


def _rows(array: Ints, chosen: Ints) -> Ints:
    """The chosen rows, with no copy of a large array if they are all."""
    return array if len(chosen) == len(array) else array[chosen]
