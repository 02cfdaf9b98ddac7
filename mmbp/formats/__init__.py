"""Graphs from files and from memory. Each format lists its edges, and `builder` applies the common rules."""
