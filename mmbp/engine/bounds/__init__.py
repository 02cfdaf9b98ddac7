"""Upper bounds: the semidefinite relaxation, triangles and odd cycles, certified against rounding."""
