"""Upper bounds: the semidefinite relaxation, triangles and odd cycles, confirmed against rounding."""
