"""Eliminating vertices by tables: all of a narrow graph, or the sparse fringe of a wide one."""
