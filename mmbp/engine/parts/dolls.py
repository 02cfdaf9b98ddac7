"""Branch and bound by Russian dolls: the optima of ever larger sets of vertices bound the search of the next.

A pair of vertices in one part has a gain, which is the centre less its mixed weight. The gains are whole numbers that
add up to less than 2**24 without their signs, so single precision holds every sum of them exactly.
"""

import math

import numpy as np

from mmbp.engine.kernels.compiled import kernel
from mmbp.engine.kernels.lanes import LANES, filled, larger, load, padded, store, total
from mmbp.engine.parts.form import FREE, PartsForm
from mmbp.engine.parts.placing import FINISHED, FOUND, LEFT, PAUSED, Ledger, Placing, move_on, settle
from mmbp.engine.parts.scoreboard import PartsBoard
from mmbp.engine.parts.whole_mix import WHOLE, LongInts, mixed_weights, shift_to_fit
from mmbp.problem.arrays import Floats, Ints

_EXACT_BITS = 23  # which leaves room for rounding each gain up
_UNBOUNDED_LEVELS = 4  # at the top of the tree, where a doll costs more than it prunes
_STEPS_A_CALL = 200_000
_CENTRE = 0.8  # of the mean weight of a pair; tuned on `030_150` and `030_400`


class Dolls:
    """A proof that can be paused. Doll i is the most that the first i vertices of the row gain among themselves."""

    def __init__(self, board: PartsBoard, shares: Floats) -> None:
        form, count = board.form, len(board.form.free)
        self._board = board
        pairs, pulls, self._constant = _gains(form, mixed_weights(form, shares))
        self._shift = shift_to_fit(np.abs(pairs).sum() // 2 + np.abs(pulls).sum(), _EXACT_BITS)
        pairs, pulls = (-(-gains >> self._shift) for gains in (pairs, pulls))
        order = _order(form, shares)
        self._gains = np.zeros((count, padded(count)), np.float32)
        self._gains[:, :count] = pairs[np.ix_(order, order)]
        self._pulls = pulls[:, order].astype(np.float32)
        self._masks = np.tri(count, padded(count), -1, np.float32)
        self._ledger = Ledger.of(form, form.free[order])
        self._fields = np.zeros((count + 1, form.parts, padded(count)), np.float32)
        self._gained = np.zeros(count + 1, np.float32)
        self._dolls = np.full(count, np.inf, np.float32)
        self._dolls[:2] = 0
        self._best: Ints = np.zeros(1, np.int64)  # the best parts so far for the doll in hand
        self._record = 0.0  # and what they gain
        self._begin_next()

    def run(self, seconds: float) -> None:
        """Work for about so many seconds. When the walk over all vertices ends, the bound meets the value."""
        board = self._board
        deadline = board.elapsed() + seconds
        while not board.should_stop() and board.elapsed() < deadline:
            is_last = len(self._placing.part) == len(self._dolls)
            outcome = _walk(
                self._placing,
                self._ledger,
                (self._gains, self._masks, self._dolls, self._fields, self._gained),
                self._target() if is_last else self._record + 1,
                board.value,
            )
            if outcome == FOUND and is_last:
                board.offer(self._ledger.answer())
            elif outcome == FOUND:
                self._best, self._record = self._placing.part.copy(), float(self._gained[0])
            elif outcome == FINISHED and is_last:
                board.offer_bound(board.value)
            elif outcome == FINISHED:
                self._dolls[len(self._best)] = self._record
                self._begin_next()

    def _target(self) -> float:
        """The least that a better answer gains."""
        needed = (self._board.value + self._board.form.granule) * WHOLE - self._constant
        return float(-(-needed >> self._shift))

    def _begin_next(self) -> None:
        form, known, count = self._board.form, len(self._best), len(self._dolls)
        if known + 1 >= count - _UNBOUNDED_LEVELS:
            self._fields[count, :, :count] = self._pulls
            self._placing = Placing.of(form)
            return
        # A doll knows no pins and only the largest size, so all its parts are interchangeable.
        none, most = np.zeros(form.parts, np.int64), np.full(form.parts, form.most.max())
        self._placing = Placing.start(known + 1, none.copy(), none, most, np.arange(form.parts) - 1)
        added = np.bincount(self._best, self._gains[known, :known], form.parts)
        added[np.bincount(self._best, minlength=form.parts) >= most] = -np.inf
        self._best, self._record = np.append(self._best, added.argmax()), float(self._dolls[known] + added.max())


def _gains(form: PartsForm, weights: LongInts) -> tuple[LongInts, LongInts, int]:
    """The gains of the pairs of free vertices, those of each part and free vertex from the pins, and the rest."""
    count, pinned = len(form.free), form.pinned_sizes().astype(object)
    centre = _centre(form, weights)
    pairs = np.full((count, count), centre, object)
    np.fill_diagonal(pairs, 0)
    pulls = np.repeat(centre * pinned[:, None], count, axis=1)
    index, pins = np.searchsorted(form.free, form.edges), form.pin[form.edges]
    for end, other in ((0, 1), (1, 0)):
        is_free, to_free = pins[:, end] == FREE, pins[:, other] == FREE
        pairs[index[is_free & to_free, end], index[is_free & to_free, other]] -= weights[is_free & to_free]
        to_pin = is_free & ~to_free
        np.subtract.at(pulls, (pins[to_pin, other], index[to_pin, end]), weights[to_pin])
    may_be_cut = (pins[:, 0] != pins[:, 1]) | (pins[:, 0] == FREE)
    centred_pairs = sum(math.comb(size, 2) for size in form.most_uneven_sizes()) - sum(pinned * (pinned - 1) // 2)
    return pairs, pulls, int(weights[may_be_cut].sum()) - centre * centred_pairs


def _centre(form: PartsForm, weights: LongInts) -> int:
    """With exact sizes, any amount can be taken off all pairs. The right one keeps the dolls' parts even."""
    if not form.sizes_are_exact:
        return 0
    pairs = math.comb(form.n, 2)
    centre = int(_CENTRE * (weights.sum() / pairs))
    shift = shift_to_fit(abs(centre), 4)  # a round number, so that small whole weights stay exact and ties are pruned
    return centre >> shift << shift


def _order(form: PartsForm, shares: Floats) -> Ints:
    """The row, as places among the free vertices. The next to be placed is tied most to those already placed."""
    strength = np.abs(form.weights @ shares)
    both = (form.pin[form.edges] == FREE).all(axis=1)
    tails, heads = np.searchsorted(form.free, form.edges[both]).T
    ties = np.zeros((len(form.free),) * 2)
    ties[tails, heads] = ties[heads, tails] = strength[both]
    urge, placed = 0.3 * ties.sum(axis=1), []
    for _ in form.free:
        placed.append(urge.argmax())
        urge += ties[placed[-1]]
        urge[placed[-1]] = -np.inf
    return np.array(placed[::-1])


@kernel
def _walk(placing: Placing, ledger: Ledger, tables: tuple[Floats, ...], target: float, best: int) -> int:
    """Walk on to a partition that gains at least `target`. Over all vertices it must also be worth more than `best`.

    `fields[left, p, i]` is what place i gains in part p from the vertices placed, while `left` are not.
    """
    gains, masks, dolls, fields, gained = tables
    count, left = len(placing.part), placing.registers[LEFT]
    _, parts, width = fields.shape
    stale, outcome = count, PAUSED
    for _ in range(_STEPS_A_CALL):
        stale, place = max(stale, left), left - 1
        chosen = move_on(placing, place)
        if chosen < 0:
            left += 1
            if left > count:
                return FINISHED
            continue
        gained[place] = gained[left] + fields[left, chosen, place]
        hope = filled(0)
        for lane in range(0, place, LANES):
            highest = filled(-(2**25))
            for part in range(parts):
                if placing.sizes[part] < placing.most[part]:
                    field = load(fields, (left * parts + part) * width + lane)
                    field += load(gains, place * width + lane) * np.float32(part == chosen)
                    store(fields, (place * parts + part) * width + lane, field)
                    highest = larger(highest, field)
            hope += highest * load(masks, place * width + lane)
        if gained[place] + total(hope) + dolls[place] < target:
            continue
        if place > 0:
            left = place
        elif count < len(dolls) or settle(ledger, placing.part, stale) > best:
            outcome = FOUND
            break
        else:
            stale = 0
    placing.registers[LEFT] = left
    return outcome
