"""Eight single-precision numbers as one value inside kernels.

The loops over an edge's k weights are too short for the compiler to vectorise on its own. LLVM maps these
operations to whatever vector instructions the processor has. Nothing here checks an index.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

LANES = 8

_INDEX = ir.IntType(32)
_VECTOR = ir.VectorType(ir.FloatType(), LANES)
_Emitter = Callable[[Any, Any, Any], Any]


def padded(count: int) -> int:
    """The smallest multiple of `LANES` that holds `count` numbers."""
    return -(-count // LANES) * LANES


class _LanesType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_lanes = _LanesType()
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    index = context.cast(builder, arguments[1], signature.args[1], types.intp)
    return builder.bitcast(builder.gep(data, [index]), _VECTOR.as_pointer())


def _spread(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    if kind == _lanes:
        return value
    single = context.cast(builder, value, kind, types.float32)
    first = builder.insert_element(_VECTOR(None), single, _INDEX(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, LANES)(None))


def _load(_: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=4)

    return (_lanes(array, index), emit) if array.dtype == types.float32 else None


def _store(_: Any, array: Any, index: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=4)

    return (types.void(array, index, _lanes), emit) if array.dtype == types.float32 else None


def _filled(_: Any, value: Any) -> Any:
    return _lanes(value), lambda context, builder, _, arguments: _spread(context, builder, value, arguments[0])


def _lanewise(emitter: _Emitter) -> Any:
    """An operation on two values, of which one may be a plain number."""

    def typer(_: Any, left: Any, right: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            pairs = zip(signature.args, arguments, strict=True)
            return emitter(builder, *(_spread(context, builder, kind, value) for kind, value in pairs))

        return _lanes(left, right), emit

    return intrinsic(typer)


def _folded(emitter: _Emitter) -> Any:
    """An operation that combines the lanes of one value into a number."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        value = arguments[0]
        for distance in (4, 2, 1):
            partners = ir.VectorType(_INDEX, LANES)([lane ^ distance for lane in range(LANES)])
            value = emitter(builder, value, builder.shuffle_vector(value, value, partners))
        return builder.extract_element(value, cgutils.int32_t(0))

    return intrinsic(lambda _, value: (types.float32(_lanes), emit))


def _add(builder: Any, left: Any, right: Any) -> Any:
    return builder.fadd(left, right)


def _larger(builder: Any, left: Any, right: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", left, right), left, right)


def _define(symbols: tuple[Any, ...], emitter: _Emitter) -> None:
    operation = _lanewise(emitter)
    for symbol in symbols:
        overload(symbol)(lambda a, b: (lambda a, b: operation(a, b)) if _lanes in (a, b) else None)


_define((operator.add, operator.iadd), _add)
_define((operator.sub, operator.isub), lambda builder, a, b: builder.fsub(a, b))
_define((operator.mul, operator.imul), lambda builder, a, b: builder.fmul(a, b))


def _fused(_: Any, left: Any, right: Any, addend: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        product = builder.fmul(arguments[0], _spread(context, builder, right, arguments[1]), flags=["contract"])
        return builder.fadd(product, arguments[2], flags=["contract"])

    return _lanes(_lanes, right, _lanes), emit


def _magnitude(_: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        bits = ir.VectorType(_INDEX, LANES)
        return builder.bitcast(builder.and_(builder.bitcast(arguments[0], bits), bits([2**31 - 1] * LANES)), _VECTOR)

    return _lanes(_lanes), emit


magnitude = intrinsic(_magnitude)
fused = intrinsic(_fused)  # fused(a, b, c) is a * b + c, rounded as the processor prefers
load = intrinsic(_load)  # load(array, start): from a contiguous array, counted as if it were flat
store = intrinsic(_store)  # store(array, start, value)
filled = intrinsic(_filled)  # filled(number)
larger = _lanewise(_larger)
exceeds = _lanewise(lambda builder, a, b: builder.uitofp(builder.fcmp_ordered(">", a, b), _VECTOR))  # 1 or 0
total = _folded(_add)
largest = _folded(_larger)
