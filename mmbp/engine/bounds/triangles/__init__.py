"""The semidefinite bound, with the inequalities of triangles on any three vertices priced in."""
