"""Names for the array types in use."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Side = NDArray[np.bool_]
"""One flag a vertex, true on one half of a bisection."""

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.floating[Any]]
