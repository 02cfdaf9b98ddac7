"""Total enumeration: every partition is evaluated in every coordinate, once, and nothing is pruned."""

from mmbp.engine.kernels.compiled import kernel
from mmbp.engine.parts.placing import FINISHED, FOUND, LEFT, PAUSED, Ledger, Placing, move_on, settle
from mmbp.engine.parts.scoreboard import PartsBoard

_WORK_A_BATCH = 1 << 22  # a few milliseconds between looks at the clock


def enumerate_all(board: PartsBoard) -> None:
    """Visit every partition, then offer the best value as the bound."""
    form = board.form
    placing, ledger = Placing.of(form), Ledger.of(form, form.free[::-1].copy())
    batch = 1 + _WORK_A_BATCH // (form.parts + form.dimension * (1 + 2 * form.m // form.n))
    while not board.should_stop():
        outcome = visit(placing, ledger, board.value, batch)
        if outcome == FOUND:
            board.offer(ledger.answer())
        elif outcome == FINISHED:
            board.offer_bound(board.value)


@kernel
def visit(placing: Placing, ledger: Ledger, best: int, steps: int) -> int:
    """Walk on until a partition is worth more than `best`, or for so many steps."""
    count, left = len(placing.part), placing.registers[LEFT]
    stale, outcome = count, PAUSED
    for _ in range(steps):
        stale = max(stale, left)
        if move_on(placing, left - 1) < 0:
            left += 1
            if left > count:
                return FINISHED
        elif left > 1:
            left -= 1
        else:
            value, stale = settle(ledger, placing.part, stale), 0
            if value > best:
                outcome = FOUND
                break
    placing.registers[LEFT] = left
    return outcome
