"""More than two parts: try every answer, or bound them all at once."""

from collections.abc import Callable

import numpy as np

from mmbp.checker.matrix import Factor, matrix_of
from mmbp.checker.problem import Problem, gathered, reaching
from mmbp.checker.reading import Line, mix_of
from mmbp.checker.whole import Scale, guard, magnitude, require

MOST_ANSWERS = 2**24


def check_parts(problem: Problem, line: Line, score: int, spend: Callable[[int], None]) -> None:
    """No answer reaches the score."""
    if "diagonal" in line:
        _bound_by_vectors(problem, line, score)
        return
    free, parts = np.flatnonzero(problem.pin < 0), problem.parts
    require(len(free) < 64 and parts ** len(free) <= MOST_ANSWERS, "there are too many answers to try")
    width = 1 + 2**21 // problem.n
    for start in range(0, parts ** len(free), width):
        numbers = np.arange(start, min(start + width, parts ** len(free)))
        spend(len(numbers))
        answers = np.repeat(problem.pin.astype(np.int8)[:, None], len(numbers), axis=1)
        answers[free] = numbers // parts ** np.arange(len(free))[:, None] % parts
        answers = answers.compress(problem.has_sizes(answers), axis=1)
        better = reaching(answers, problem.edges, problem.rows, [score] * problem.k, np.arange(problem.k))
        require(not better.size, "there is an answer that is better than its bound")


def _bound_by_vectors(problem: Problem, line: Line, score: int) -> None:
    """Each part is a corner of a regular simplex. An edge is cut to `(q - 1) / q` times 1 less its ends' product."""
    q, unit, suggested = problem.parts, line.number("unit", 1), line.numbers("diagonal", -1)
    pairs, count = line.integers("pairs", 2, -1, below=problem.n).T, len(suggested)
    require(problem.n <= count <= q * problem.n, "its diagonal has the wrong length")
    prices, squares = line.numbers("pair_prices", len(pairs)), np.array([line.number("square")])
    total = abs(unit) * (np.abs(suggested).sum() + np.abs(prices).sum() + abs(squares[0]) * count**2)
    scale = Scale(problem.rows, [score] * problem.k, mix_of(line, problem.k), problem.decimals, total)
    diagonal, paid, (square,) = (scale.whole(unit * numbers).tolist() for numbers in (suggested, prices, squares))
    require(min(paid, default=0) >= 0, "a pair has a negative price")  # it is paid for each pair that is not cut
    weights = np.append(scale.weights, -np.array(paid, np.int64))
    guard(magnitude(weights) + abs(square) * count**2)
    pairs, (weights,) = gathered(np.vstack([problem.edges, pairs]), weights[None], problem.n)
    matrix = matrix_of(count, pairs, weights) + square
    np.fill_diagonal(matrix, diagonal)
    allowance = -(-max(square, 0) * _imbalance(problem, count) // (q - 1))
    twice = 2 * int(weights.sum()) + sum(diagonal) - square * count + allowance - Factor(matrix).floor
    holds = 2 * q * sum(paid) + (q - 1) * twice < 2 * q * scale.goal
    require(holds, "its bound is not as tight as the claim")


def _imbalance(problem: Problem, count: int) -> int:
    """An upper limit on q - 1 times the squared length of the sum of `count` vectors, one a vertex and then spares."""
    q, n, least, most = problem.parts, problem.n, problem.least, problem.most
    if count > n:
        require(count % q == 0 and most.max() <= count // q, "its spare vertices cannot make the parts equal")
        return 0
    if not ((least == most).all() or np.ptp(least) == np.ptp(most) == 0):
        return (q - 1) * n**2
    room = most - least
    uneven = least + np.clip(n - least.sum() - (np.cumsum(room) - room), 0, room)
    return q * sum(size**2 for size in uneven.tolist()) - n**2
