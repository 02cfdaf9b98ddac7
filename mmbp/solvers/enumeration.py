"""`enum`: the paper's total enumeration."""

from mmbp.engine.enumeration.total import prepare, solve

__all__ = ["prepare", "solve"]
