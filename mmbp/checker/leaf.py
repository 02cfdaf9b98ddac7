"""One leaf of a problem in two parts: no answer that keeps the leaf's decisions reaches the goal.

Each step adds to the objective something that is never negative for such an answer. The result is a bound less a sum
of losses. If the bound reaches the goal, all answers that lose too little are listed and judged one by one.
"""

from collections.abc import Callable, Iterator

import numpy as np

from mmbp.checker.matrix import Factor, matrix_of
from mmbp.checker.problem import Form, gathered, reaching
from mmbp.checker.reading import Line, integers, mix_of
from mmbp.checker.tables import Elimination
from mmbp.checker.whole import Ints, Scale, guard, magnitude, require

_MOST_UNBOUNDED = 25  # groups, all of whose sides are tried if the leaf has no matrix


def decisions(line: Line, n: int) -> Ints:
    """Rows of two vertices, and 1 if they lie on different sides or else 0."""
    path = line.numbers("path", -1, 4)
    return np.column_stack([integers(path[:, :2], "path", n), integers(path[:, 2], "path", 2)])


class Leaf:
    def __init__(self, form: Form, line: Line) -> None:
        self._form, self._line, self._unit = form, line, line.number("unit", 1)
        self._path, self._penalties = decisions(line, form.n), line.numbers("path", -1, 4)[:, 3]
        self._eliminated = line.integers("eliminate", -1, below=form.n)
        self._core = np.setdiff1d(form.vertices, self._eliminated)
        require(len(self._core) + len(self._eliminated) == len(form.vertices), "it eliminates a wrong vertex")
        require(np.isin(self._path[:, :2], form.vertices).all(), "it decides a vertex that is not in the form")
        self._is_sized = line.flag("sized")
        require(not (self._is_sized and len(self._core)), "it follows the sizes, but leaves a core")

    def check(self, score: int, spend: Callable[[int], None]) -> None:
        form, line, (group, turned, count) = self._form, self._line, self._groups()
        sizes = np.zeros(count, np.int64)
        np.add.at(sizes, group[self._core], (form.size * (1 - 2 * turned))[self._core])
        all_sizes = np.abs(np.append(sizes, form.size[self._eliminated]))
        if 2 * all_sizes.max(initial=0) - all_sizes.sum() > form.slack:
            return  # one group outweighs all others, so the leaf holds no answer
        mix = mix_of(line, len(form.rows))
        goals = [form.factor * score - offset for offset in form.offsets]
        self._scale = Scale(form.rows, goals, mix, form.decimals, self._multipliers())
        constant, pairs, weights = self._objective()
        sized_by = form.size if self._is_sized else None
        tables = Elimination(form.n, pairs, weights + weights % 2, self._eliminated, sized_by, form.slack, spend)
        flips = np.not_equal(*turned[tables.pairs].T)  # such a pair is cut just when its groups are not
        room = constant + tables.constant + int(tables.weights @ flips) - self._scale.goal
        pairs, weights = group[tables.pairs], np.where(flips, -tables.weights, tables.weights)
        for group_sides, radii in self._sides_of_groups(room, pairs, weights, sizes, spend):
            sides = np.zeros((form.n, len(radii)), np.int8)
            sides[self._core] = group_sides[group[self._core]] ^ turned[self._core, None].astype(np.int8)
            for answers in tables.within(sides, radii):
                better = reaching(answers, form.pairs, form.rows, goals, np.argsort(-mix))
                exists = better.size and (not form.size.any() or form.can_balance(better))
                require(not exists, "there is an answer that is better than its bound")

    def _groups(self) -> tuple[Ints, Ints, int]:
        """Merge by the decisions with no penalty. A vertex lies on the side of its group, or is turned against it."""
        group, turned = np.arange(self._form.n), np.zeros(self._form.n, np.int64)
        merges = np.isin(self._path[:, :2], self._core).all(axis=1) & (self._penalties == 0)
        for u, v, apart in self._path[merges].tolist():
            if group[u] != group[v]:
                moved = group == group[v]
                turned[moved] ^= turned[u] ^ turned[v] ^ apart
                group[moved] = group[u]
        names = np.unique(group[self._core])
        order = self._line.integers("order", -1, below=self._form.n) if "order" in self._line else names
        require(np.array_equal(np.sort(group[order]), names), "its order does not name each group once")
        place = np.zeros(self._form.n, np.int64)
        place[group[order]] = np.arange(len(order))
        turned[self._core] ^= turned[order[place[group[self._core]]]]
        return place[group], turned, len(order)

    def _multipliers(self) -> float:
        """About the magnitude of all that is added to the weights."""
        line, sizes = self._line, 1.0 + np.abs(self._form.size).sum()
        triangles = 16 * np.abs(line.numbers("triangle_prices", -1)).sum() + np.abs(line.numbers("diagonal", -1)).sum()
        prices = np.abs(line.numbers("cycle_prices", -1))
        cycles = prices[integers(line.numbers("cycles", 4, -1)[0], "cycles", len(prices))].sum()
        balance = abs(line.number("tilt")) * sizes + abs(line.number("square")) * sizes**2
        return float(abs(self._unit) * (triangles + cycles + balance) + np.abs(self._penalties).sum())

    def _whole(self, name: str, *shape: int) -> Ints:
        return self._scale.whole(self._unit * self._line.numbers(name, *shape))

    def _objective(self) -> tuple[int, Ints, Ints]:
        """A constant, and weights on pairs: the mix, the penalties, the tilt and the cycles."""
        form, penalties, apart = self._form, self._scale.whole(self._penalties), self._path[:, 2]
        constant = -int(penalties @ apart)  # so an answer that keeps the decisions pays nothing
        paid = (penalties != 0) & (self._path[:, 0] != self._path[:, 1])
        terms = [(form.pairs, self._scale.weights), (self._path[paid, :2], (penalties * (2 * apart - 1))[paid])]
        if "tilt" in self._line:  # times the imbalance, signed by the pivot's side
            tilt, pivot = int(self._whole("tilt")), int(self._line.integers("pivot", below=form.n))
            require(pivot in form.vertices, "its pivot is not in the form")
            guard(abs(tilt) * magnitude(form.size))
            others = np.setdiff1d(np.flatnonzero(form.size), [pivot])
            constant += tilt * int(form.size.sum()) + abs(tilt) * form.slack
            terms.append((np.column_stack([others, np.full_like(others, pivot)]), -2 * tilt * form.size[others]))
        if len(prices := self._whole("cycle_prices", -1)):  # times by how many marked pairs the cut misses the limit
            cycle, pairs, marked = self._cycles(len(prices))
            require(prices.min() >= 0, "a cycle has a negative price")
            guard(magnitude(prices[cycle]))
            constant += int(prices[cycle] @ marked) - int(prices.sum())
            terms.append((pairs, prices[cycle] * (1 - 2 * marked)))
        pairs, weights = (np.concatenate(arrays) for arrays in zip(*terms, strict=True))
        guard(magnitude(weights))
        return constant, pairs, weights

    def _cycles(self, count: int) -> tuple[Ints, Ints, Ints]:
        """A cut holds an even number of a cycle's pairs, so never just the marked ones if those are odd."""
        cycle, tails, heads, marked = self._line.integers("cycles", 4, -1, below=2**31)
        pairs = np.column_stack([tails, heads])
        are_known = np.isin(pairs, self._form.vertices).all() and (tails != heads).all() and (marked < 2).all()
        require(are_known, "a cycle has a pair that is not in the form")
        visits = np.unique(cycle[:, None] * self._form.n + pairs, return_counts=True)[1]
        require((visits % 2 == 0).all(), "a cycle is not closed")
        require((np.bincount(cycle[marked == 1], minlength=count) % 2 == 1).all(), "a cycle is even")
        return cycle, pairs, marked

    def _sides_of_groups(
        self, room: int, pairs: Ints, weights: Ints, sizes: Ints, spend: Callable[[int], None]
    ) -> Iterator[tuple[Ints, Ints]]:
        """The columns of sides under which `room` plus the cut may be 0 or more, each with an upper limit on that."""
        count = len(sizes)
        if "diagonal" not in self._line or not count:
            room += int(gathered(pairs, weights[None], 1 + count)[1].clip(min=0).sum())
            require(room < 0 or count <= _MOST_UNBOUNDED, "its bound is not as tight as the claim")
            for start in range(0, 1 << max(count - 1, 0) if room >= 0 else 0, 2**16):
                patterns = 2 * np.arange(start, min(start + 2**16, 1 << max(count - 1, 0)))
                spend(len(patterns))
                yield (patterns >> np.arange(count)[:, None] & 1).astype(np.int8), _radii(room, len(patterns))
            return
        corners = self._line.integers("triangles", 3, -1, below=2 * count).T
        prices = self._whole("triangle_prices", len(corners))
        square = int(self._whole("square")) if "square" in self._line else 0
        require(prices.min(initial=0) >= 0, "a triangle has a negative price")
        require(not (square and len(self._eliminated)), "it squares the imbalance, but eliminates vertices")
        guard(abs(square) * magnitude(sizes) ** 2 + 16 * magnitude(prices))
        matrix = matrix_of(count, pairs, weights) + square * np.outer(sizes, sizes)
        for one, other in (corners.T[:2], corners.T[1:], corners.T[::2]):
            products = 1 - 2 * ((one ^ other) & 1)
            matrix -= matrix_of(count, np.column_stack([one, other]) >> 1, 2 * prices * products)
        diagonal, old_diagonal = self._whole("diagonal", count), int(matrix.trace())
        np.fill_diagonal(matrix, diagonal)
        factor, allowance = Factor(matrix), max(square, 0) * self._form.slack**2
        radius = 4 * room + 2 * int(weights.sum()) + 4 * int(prices.sum()) + allowance
        radius += int(diagonal.sum()) - old_diagonal - factor.floor
        if radius >= 0:
            for sides, left in factor.within(int(_radii(radius, 1)[0]), corners, 16 * prices, spend):
                yield sides, left // 4


def _radii(radius: int, count: int) -> Ints:
    guard(radius // 32)
    return np.full(count, radius)
