"""Upper bounds: the semidefinite relaxation and odd-cycle inequalities, certified against rounding."""
