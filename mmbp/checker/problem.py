"""What a certificate's header asks of a graph, and the form of that for two parts."""

from functools import cached_property

import numpy as np

from mmbp.checker.reading import Line
from mmbp.checker.whole import Ints, magnitude, require

_ENTRIES_A_CHUNK = 2**23


class Problem:
    """A score is the smallest sum in whole numbers. Where the largest is minimised, the weights are negated first."""

    def __init__(self, header: Line, n: int, edges: Ints, weights: Ints, decimals: int) -> None:
        self.n, self.edges, self.decimals = n, edges.astype(np.int64), decimals
        self.k = int(header.integers("k", below=2**31))
        require(1 <= self.k <= weights.shape[1], f"the graph has {weights.shape[1]} weights an edge, not {self.k}")
        self.covers, self.sense = header.flag("cover"), -1 if header.flag("minimise") else 1
        self.rows: Ints = np.ascontiguousarray(self.sense * weights[:, : self.k].T)
        require(max(map(magnitude, self.rows)) <= 2**61, "the graph's weights are too large")
        self.granule = max(1, int(np.gcd.reduce(self.rows, axis=None)))  # every score is a multiple of it
        self.least, self.most = header.integers("sizes", -1, 2, below=n + 1).T
        self.parts = len(self.most)
        require(2 <= self.parts <= (2 if self.covers else 64), f"there cannot be {self.parts} parts")
        vertices, parts = header.integers("pins", -1, 2, below=max(n, self.parts)).T
        require((vertices < n).all() and (parts < self.parts).all(), "a pin names no vertex, or no part")
        require(len(np.unique(vertices)) == len(vertices), "a vertex is pinned twice")
        self.pin = np.full(n, -1)
        self.pin[vertices] = parts

    def has_sizes(self, answers: Ints) -> Ints:
        """For each column of parts."""
        sizes = np.array([(answers == part).sum(axis=0) for part in range(self.parts)]).T
        return np.asarray(((self.least <= sizes) & (sizes <= self.most)).all(axis=-1))

    def score(self, answer: Ints) -> int:
        require(self.has_sizes(answer), "its answer has parts of the wrong sizes")
        require(((self.pin < 0) | (answer == self.pin)).all(), "its answer moves a pinned vertex")
        tails, heads = answer[self.edges].T
        return int((self.rows @ ((tails == 0) | (heads == 0) if self.covers else tails != heads)).min())

    def plain_bound(self) -> int:
        """No answer does better than to count just the edges that help."""
        return int(self.rows.clip(min=0).sum(axis=1).min())


def reaching(answers: Ints, pairs: Ints, rows: Ints, goals: list[int], order: Ints) -> Ints:
    """The columns of `answers` whose cut reaches its goal in every row of weights. Rows are tried in that order."""
    kept, width = [], 1 + _ENTRIES_A_CHUNK // (1 + len(pairs))
    for start in range(0, answers.shape[1], width):
        chunk = answers[:, start : start + width]
        cut = chunk[pairs[:, 0]] != chunk[pairs[:, 1]]
        for row in order:
            if not (reached := np.einsum("e,ec->c", rows[row], cut) >= goals[row]).all():
                chunk, cut = chunk.compress(reached, axis=1), cut.compress(reached, axis=1)
        kept.append(chunk)
    return np.hstack(kept) if kept else answers


def gathered(pairs: Ints, rows: Ints, n: int) -> tuple[Ints, Ints]:
    """Each pair of two different vertices once, with the sum of its columns of weights."""
    apart = pairs[:, 0] != pairs[:, 1]
    keys, place = np.unique(np.sort(pairs[apart]) @ [n, 1], return_inverse=True)
    sums = np.zeros((len(rows), len(keys)), np.int64)
    for total, row in zip(sums, rows, strict=True):
        np.add.at(total, place, row[apart])
    return np.column_stack(np.divmod(keys, n)), sums


class Form:
    """Sides for the `vertices`, whose signs x have `|size . x| <= slack`. An answer of the problem is one of these.

    Its score, times `factor`, is the smallest of `offsets` plus the cut of `rows` on `pairs`. Vertex n, the anchor,
    lies in the second part and stands for the pinned vertices. Vertex n + 1 takes up a slack of 1.
    """

    def __init__(self, problem: Problem) -> None:
        n, pairs, rows = problem.n, problem.edges, problem.rows
        self.factor, self.decimals, self.n = 1 + problem.covers, problem.decimals, n + 2
        if problem.covers:  # twice the weight that touches the first part is its cut, plus its degrees
            pairs = np.vstack([pairs, *(np.column_stack([ends, np.full_like(ends, n)]) for ends in pairs.T)])
            rows = np.tile(rows, 3)
        pin = np.append(problem.pin, 1)
        turned = np.not_equal(*(pin[pairs] == 0).T)  # such a pair is cut just when its pair with the anchor is not
        self.offsets: list[int] = (rows @ turned).tolist()
        pairs, rows = gathered(np.where(pin[pairs] < 0, pairs, n), np.where(turned, -rows, rows), self.n)
        self.pairs, self.rows = pairs[rows.any(axis=0)], rows.compress(rows.any(axis=0), axis=1)

        connected = np.setdiff1d(self.pairs, [n])
        count, pinned_first = len(connected), int((problem.pin == 0).sum())
        isolated = int((problem.pin < 0).sum()) - count
        least = max(0, max(problem.least[0], n - problem.most[1]) - pinned_first - isolated)
        most = min(count, min(problem.most[0], n - problem.least[1]) - pinned_first)
        self.size, self.slack = np.zeros(self.n, np.int64), 0
        if (least, most) != (0, count):
            self.size[connected], self.size[n], self.slack = 1, least + most - count, int(most - least)
        if self.slack == 1:
            self.size[n + 1], self.slack = 1, 0
        self.vertices = np.union1d(self.pairs, np.flatnonzero(self.size))

    def can_balance(self, answers: Ints) -> bool:
        """Whether some column of sides has allowed sizes once its components are turned, which changes no sum."""
        ordered, starts = self._components
        imbalances = np.abs(np.add.reduceat(self.size[ordered, None] * (2 * answers[ordered] - 1), starts))
        hopeful = 2 * imbalances.max(axis=0) - imbalances.sum(axis=0) <= self.slack
        for column in np.unique(imbalances[:, hopeful], axis=1).T.tolist():
            totals = 1  # a bit for each sum of some of the imbalances
            for imbalance in column:
                totals |= totals << imbalance
            lowest, highest = max(0, sum(column) - self.slack + 1) // 2, (sum(column) + self.slack) // 2
            if totals % (2 << highest) >> lowest:
                return True
        return False

    @cached_property
    def _components(self) -> tuple[Ints, Ints]:
        """The vertices, a component after the other, and where each component starts."""
        label = np.arange(self.n)
        while np.not_equal(*label[self.pairs].T).any():
            ends = np.sort(label[self.pairs])
            np.minimum.at(label, ends[:, 1], ends[:, 0])
            while (label != label[label]).any():
                label = label[label]
        ordered = self.vertices[np.argsort(label[self.vertices])]
        return ordered, np.flatnonzero(np.diff(label[ordered], prepend=-1))
