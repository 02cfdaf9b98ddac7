"""Branch and bound: on the semidefinite bound, with a sphere decoder under it, and on the linear one."""
