"""Branch and bound on the semidefinite relaxation, with a sphere decoder under it."""
