"""Finishing a node with a core: decode the core's sides within the gap, and go on from each through the tables."""

import numpy as np

from mmbp.engine.bounds.matrix import dual_matrix
from mmbp.engine.bounds.relaxation import Groups, Multipliers
from mmbp.engine.bounds.triangles.dual import Dual, upper_factor
from mmbp.engine.bounds.triangles.inequalities import corners_of
from mmbp.engine.elimination.shrunk import Elimination
from mmbp.engine.tree.decoder import Charges, decode, make_frontier, read_sides
from mmbp.engine.tree.factor import ORDERING_BALANCE, decoding_order
from mmbp.problem.arrays import Ints

_EXTRA_SHIFT = 1.5  # a matrix that is barely definite gives the decoder little to hold on to
_BUDGET_A_LEVEL = 16  # the widest level may take this part of the budget
_MOST_SIDES = 50_000_000  # found by the decoder, times the core's order


class CoreListing:
    """One thread's room for the decoder. `budget` limits its steps, and then those through the tables.

    Attributes:
        order: That in which the last listing decided the groups.
    """

    def __init__(self, elimination: Elimination, budget: int) -> None:
        self._elimination, self.budget = elimination, budget
        self.order: Ints = np.zeros(0, np.int64)
        self._frontier = make_frontier(elimination.shrunk.core.n, budget // _BUDGET_A_LEVEL + 1)

    @staticmethod
    def multipliers(dual: Dual, shift: float) -> Multipliers:
        """Those under which `offer_better` lists."""
        return dual.multipliers(_EXTRA_SHIFT * shift, ORDERING_BALANCE)

    def offer_better(self, groups: Groups, dual: Dual, shift: float, target: float) -> bool:
        """Offer the node's best answer if it reaches the target. False if the budget did not suffice to tell."""
        matrix, bound = dual_matrix(dual.merged, dual.vectors, dual.diagonal, _EXTRA_SHIFT * shift, ORDERING_BALANCE)
        order = decoding_order(matrix)
        factor = upper_factor(matrix[order][:, order]) if len(order) else None
        if factor is None:
            return False
        self.order = order[::-1]
        depth_of, to_radius = np.argsort(self.order), 4 / dual.merged.scale
        charges, radius = _charges(dual, depth_of, to_radius), (bound - target) * to_radius
        found = decode(np.ascontiguousarray(factor), charges, radius, self._frontier, self.budget)
        if not 0 <= found * len(groups.group) <= _MOST_SIDES:
            return False
        sides = read_sides(
            self._frontier, found, depth_of[groups.group], (groups.sign < 0).astype(np.int64), len(order)
        )
        radii = self._frontier.slack[(len(order) - 1) % 2, :found] / to_radius
        return self._elimination.offer_within(sides, radii, self.budget)


def _charges(dual: Dual, depth_of: Ints, to_radius: float) -> Charges:
    keys, prices = dual.triangles
    corners, bits = corners_of(keys[prices > 0])
    signed_depths = np.sort(depth_of[corners] << 1 | bits, axis=1)
    signed_depths ^= signed_depths[:, 2:] & 1
    order = np.argsort(signed_depths[:, 2], kind="stable")
    first, second, last = np.ascontiguousarray(signed_depths[order].T)
    amounts = 4 * to_radius * prices[prices > 0][order].astype(np.float64)
    return Charges(np.searchsorted(last, 2 * np.arange(len(depth_of) + 1)), first, second, amounts)
