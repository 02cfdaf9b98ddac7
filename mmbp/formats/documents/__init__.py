"""Formats that nest their vertices and edges, which NetworkX parses."""
