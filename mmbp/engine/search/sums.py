"""The exact sums of a state, which the search needs after every anneal."""

import numpy as np

from mmbp.engine.form import Form
from mmbp.engine.kernels.compiled import kernel
from mmbp.problem.arrays import Floats, Ints, Side


class ExactSums:
    """`Form.sums` for spins, compiled."""

    def __init__(self, form: Form) -> None:
        self._edges = np.require(form.edges, np.int32, ("C", "W"))
        self._weights, self._offsets = np.require(form.weights, np.int64, ("C", "W")), form.offsets

    def of(self, spin: Floats) -> Ints:
        sums = _cut_sums(self._edges, self._weights, spin > 0)
        sums += self._offsets.astype(np.int64, copy=False)
        return sums


@kernel
def _cut_sums(edges: Ints, weights: Ints, side: Side) -> Ints:
    sums, first = np.zeros(weights.shape[1], np.int64), 0
    for edge in range(len(edges)):
        is_cut = side[np.uint32(edges[edge, 0])] != side[np.uint32(edges[edge, 1])]
        first += weights[edge, 0] * is_cut
        if len(sums) > 1 and is_cut:
            for axis in range(1, len(sums)):
                sums[axis] += weights[edge, axis]
    sums[0] = first
    return sums
