"""Simulated annealing inside an evolution that recombines answers by their common clusters."""
