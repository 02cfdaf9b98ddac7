"""The optimum of a tiny graph in NumPy alone, so that its answer waits for no compiler.

All answers are listed as patterns of bits. Each pass evaluates one more coordinate on those that are left, and drops
the ones that can no longer beat the best. The next coordinate is the weakest of the most promising answer.
"""

import numpy as np

from mmbp.engine.form import Form
from mmbp.engine.scoreboard import Scoreboard
from mmbp.problem.arrays import Ints

_BLOCK = 7  # vertices whose patterns index one axis of a table
LARGEST_SIEVE = 3 * _BLOCK  # vertices, beside the last one, which keeps its side
_BITS = np.arange(1 << _BLOCK)[:, None] >> np.arange(_BLOCK) & 1


def sieve(board: Scoreboard) -> None:
    """Find the optimum and prove it."""
    form, counts = board.form, board.form.opposite_counts()
    ones = np.bitwise_count(np.arange(1 << (form.n - 1), dtype=np.uint32))
    patterns = np.flatnonzero((ones >= counts[0]) & (ones <= counts[-1]))
    ceilings, coordinate = np.full(len(patterns), np.iinfo(np.int64).max), 0
    while not board.should_stop():
        ceilings = np.minimum(ceilings, _sums(form, coordinate, patterns))
        side = patterns[ceilings.argmax()] >> np.arange(form.n) & 1 == 1
        board.offer(side)
        board.offer_bound(max(board.value, int(ceilings.max())))
        hopeful = ceilings > board.value
        patterns, ceilings, coordinate = patterns[hopeful], ceilings[hopeful], int(form.sums(side).argmin())


def _sums(form: Form, coordinate: int, patterns: Ints) -> Ints:
    """A cut is the degrees of the chosen vertices less twice the edges among them, tabulated by pairs of blocks."""
    upper = np.zeros((LARGEST_SIEVE + 1, LARGEST_SIEVE + 1), np.int64)
    upper[form.edges[:, 0], form.edges[:, 1]] = form.weights[:, coordinate]
    terms = np.diag(upper.sum(axis=0) + upper.sum(axis=1)) - 2 * upper
    blocks = terms[:-1, :-1].reshape(3, _BLOCK, 3, _BLOCK)
    parts = [patterns >> (_BLOCK * block) & (len(_BITS) - 1) for block in range(3)]
    sums = np.full(len(patterns), form.offsets[coordinate])
    for one, other in ((0, 1), (1, 2), (2, 0)):
        within = (_BITS @ blocks[one, :, one] * _BITS).sum(axis=1)
        between = _BITS @ (blocks[one, :, other] + blocks[other, :, one].T) @ _BITS.T
        sums += (within[:, None] + between).take(parts[one] << _BLOCK | parts[other])
    return sums
