"""The multidimensional maximum bisection problem: solvers, experiments and reports."""

__version__ = "0.1.0"
