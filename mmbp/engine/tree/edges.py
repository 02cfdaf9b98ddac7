"""Branch and cut on single edges under the linear bound, for sparse graphs too large for the other tree."""

import heapq
import itertools

import numpy as np

from mmbp.engine.bounds.ascent import Ascent, linear_bound
from mmbp.engine.bounds.relaxation import whole_bound
from mmbp.engine.scoreboard import Scoreboard

_ROOTS = 60  # of separation at a node, whose cut differs little from its parent's
_NUMBERS_KEPT = 60_000_000  # in all open nodes


def branch_on_edges(root: Ascent, board: Scoreboard, seconds: float) -> None:
    """Lower the bound, best node first, until the time or the memory is spent or no edge is fractional.

    The linear bound knows nothing of the balance, so a whole but unbalanced cut is where this ends.
    """
    relaxation, deadline = root.relaxation, board.elapsed() + seconds
    weight = np.abs(root.node.mix.shares @ relaxation.weights)
    room = _NUMBERS_KEPT // (root.cycles.matrix.nnz + 4 * (len(weight) + relaxation.n))
    ages = itertools.count()
    heap = [(-board.bound, next(ages), root)]
    while len(heap) < room and board.elapsed() < deadline and not board.should_stop():
        negated, _, parent = heapq.heappop(heap)
        doubt = np.minimum(parent.cut, 1 - parent.cut)
        edge = int(np.argmax(doubt * weight))
        if doubt[edge] < 0.01:
            return
        for cut in (False, True):
            child = parent.with_edge(edge, cut=cut)
            bound = min(-negated, _settle(child, board))
            if bound > board.value:
                heapq.heappush(heap, (-bound, next(ages), child))
        board.offer_bound(-heap[0][0] if heap else board.value)


def _settle(ascent: Ascent, board: Scoreboard) -> int:
    bound = linear_bound(ascent.round())
    for _ in range(2):
        ascent.cycles.renew(ascent.cut, _ROOTS, board.should_stop)
        bound = min(bound, linear_bound(ascent.round()))
    return whole_bound(ascent.relaxation, bound)
