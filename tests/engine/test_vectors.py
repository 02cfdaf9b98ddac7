"""A vector that loses its direction is inherited by every node below, and none of those can then be closed."""

import numpy as np

from mmbp.engine.bounds.matrix import Merged
from mmbp.engine.bounds.vectors import descend, ungrouped


def test_vectors_keep_length_one_however_weak_their_pull():
    near_the_guard = np.linspace(1e-13, 2e-12, 1901)
    for weight in [0, *np.logspace(-30, 6, 37), *near_the_guard]:
        vectors = ungrouped(2, 32, seed=1).vectors
        vectors[1] = -vectors[0]
        descend(Merged(np.array([[0.0, weight], [weight, 0.0]]), np.zeros(2), 0.0, 0.0, 1.0, 0.0), vectors, 1)
        assert np.allclose(np.linalg.norm(vectors[:2], axis=1), 1, atol=1e-4), weight
