"""Operations on bits that the processor has and numba lacks."""

from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import intrinsic


def _highest_bit(_: Any, word: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.sub(context.get_constant(types.int64, 63), builder.ctlz(arguments[0], cgutils.true_bit))

    return (types.int64(word), emit) if word == types.uint64 else None


highest_bit = intrinsic(_highest_bit)  # highest_bit(word): its position in a word of 64 bits that is not 0
