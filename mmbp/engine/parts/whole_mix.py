"""A mix in whole numbers, for the bounds that need no margin because they never round downwards."""

import numpy as np
from numpy.typing import NDArray

from mmbp.engine.parts.form import PartsForm
from mmbp.problem.arrays import Floats

WHOLE = 2**40
"""What the shares add up to."""

LongInts = NDArray[np.object_]


def mixed_weights(form: PartsForm, shares: Floats) -> LongInts:
    """Each edge's weight under about these shares. No answer is worth more than its cut under them, over WHOLE."""
    whole = np.floor(shares / shares.sum() * WHOLE).astype(np.int64)
    whole[whole.argmax()] += WHOLE - whole.sum()
    used = np.flatnonzero(whole)
    weights: LongInts = form.weights[:, used].astype(object) @ whole[used].astype(object)
    return weights


def whole_bound(form: PartsForm, mixed_cut: int) -> int:
    """The largest possible value that does not pass a bound on the cut under `mixed_weights`."""
    return mixed_cut // WHOLE // form.granule * form.granule


def shift_to_fit(total: int, bits: int) -> int:
    """How many binary digits must be dropped from a number for it to have at most `bits`."""
    return max(0, total.bit_length() - bits)
