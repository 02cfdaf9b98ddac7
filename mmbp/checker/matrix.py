"""The semidefinite bound: for unit vectors x, and so for signs, x'Mx is at least |Rx|^2 plus a known floor."""

from collections.abc import Callable, Iterator

import numpy as np

from mmbp.checker.whole import Ints, magnitude, require, times_power

LARGEST_MATRIX = 5100
_WIDEST_LEVEL = 2**15
_BLOCK = 128
_SIGNS = 1 - 2 * (np.arange(256) >> np.arange(8)[:, None] & 1)  # of the eight bits of each byte


def matrix_of(count: int, pairs: Ints, weights: Ints) -> Ints:
    """The symmetric A for which four times the cut of the signs x is `2 * weights.sum() - x'Ax`."""
    require(count <= LARGEST_MATRIX, f"its matrix has more than {LARGEST_MATRIX} rows")
    matrix = np.zeros((count, count), np.int64)
    np.add.at(matrix, tuple(pairs.T), weights)
    return matrix + matrix.T


class Factor:
    """M times 2 ** zoom is R'R + E, for a lower triangular R. Floats suggest R, and E is what that leaves."""

    def __init__(self, matrix: Ints) -> None:
        self._zoom = 60 - int(np.abs(matrix).max()).bit_length()
        require(self._zoom >= 0, "its numbers are too large")
        rest = matrix << self._zoom
        factor = np.nan_to_num(_suggested_factor(rest)).clip(-(2**31), 2**31).round().astype(np.int64)
        # If each column's square is below 2 ** 62, so is every sum of products of two columns.
        require(((factor**2 >> 16) + 1).sum(axis=0).max() < 2**46, "its matrix is far from definite")
        self._factor = np.tril(factor)
        for start in range(0, len(matrix), _BLOCK):  # the lower half, which is all that is read below
            columns = np.ascontiguousarray(self._factor[start:, : start + _BLOCK].T)
            rest[start : start + _BLOCK, : start + _BLOCK] -= np.einsum("ik,jk->ij", columns[start:], columns)
        lowest = sum(rest.diagonal().tolist()) - 2 * magnitude(np.tril(rest, -1))
        self.floor: int = -times_power(-lowest, -self._zoom)

    def within(
        self, radius: int, corners: Ints, charges: Ints, spend: Callable[[int], None]
    ) -> Iterator[tuple[Ints, Ints]]:
        """All columns of sides, the first side 0, for which |Rx|^2 and the charges fit the radius; and what is left.

        A triangle has three corners, each twice a position plus a bit. It charges when the sides at those
        positions, each turned if its bit is set, are all equal. Sides are packed into bytes, and decided in order.
        """
        count, corners = len(self._factor), np.sort(corners)
        last_corner = corners[:, 2] >> 1
        rows = np.pad(self._factor, ((0, 0), (0, -count % 8))).reshape(count, -1, 8)
        stack = [(0, np.zeros((rows.shape[1], 1), np.uint8), np.array([radius]))]
        while stack:
            depth, packed, left = stack.pop()
            spend(len(left))
            if depth == count:
                yield np.unpackbits(packed, axis=0, count=count, bitorder="little").view(np.int8), left
                continue
            # Undecided sides read as 0, so this is row `depth` of Rx if the next side is 0 too.
            sums = rows[depth, : depth // 8 + 1] @ _SIGNS
            centre = sum(table.take(bytes_) for table, bytes_ in zip(sums, packed, strict=False))
            entries = np.array([centre, centre - 2 * self._factor[depth, depth]])[: 2 if depth else 1]
            lefts = left - (np.minimum(np.abs(entries), 2**31) ** 2 >> self._zoom)
            if len(ending := np.flatnonzero((last_corner == depth) & (corners[:, 1] >> 1 < depth))):
                lefts -= _charged(packed, corners[ending], charges[ending])
            side, parent = np.nonzero(lefts >= 0)
            packed, left = packed.take(parent, axis=1), lefts[side, parent]
            packed[depth // 8] |= (side << depth % 8).astype(np.uint8)
            for start in range(0, len(left), _WIDEST_LEVEL):
                stack.append((depth + 1, packed[:, start : start + _WIDEST_LEVEL], left[start : start + _WIDEST_LEVEL]))


def _charged(packed: Ints, corners: Ints, charges: Ints) -> Ints:
    """What these triangles charge each column, if the side at their last corner is 0, and if it is 1."""
    shifts, bits = (corners >> 1 & 7).astype(np.uint8), ((corners ^ corners[:, 2:]) & 1).astype(np.uint8)
    first, second = (packed[corners[:, at] >> 4] >> shifts[:, at, None] & 1 ^ bits[:, at, None] for at in (0, 1))
    return np.array([np.einsum("t,tc->c", charges, equal) for equal in (1 ^ (first | second), first & second)])


def _suggested_factor(matrix: Ints) -> Ints:
    """Any matrix would do. One that is not quite definite gets a higher diagonal, which E then pays for."""
    backwards = matrix[::-1, ::-1].astype(np.float64)
    try:
        return np.linalg.cholesky(backwards, upper=True)[::-1, ::-1]
    except np.linalg.LinAlgError:
        values = np.linalg.eigvalsh(backwards)
        backwards.flat[:: len(matrix) + 1] += 1e-11 * np.abs(values).max() - 1.01 * min(values[0], 0) + 1
        return np.linalg.cholesky(backwards, upper=True)[::-1, ::-1]
