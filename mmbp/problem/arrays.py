"""Names for the array types in use."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Side = NDArray[np.bool_]
"""One flag a vertex, true on one of two parts."""

PartOf = NDArray[np.uint8]
"""The part of each vertex, counted from 0."""

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.floating[Any]]
