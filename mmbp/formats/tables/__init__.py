"""Rows of cells, and the ways in which they can spell a graph."""
