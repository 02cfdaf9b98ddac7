"""Checks a certificate against a graph. docs/certificate-format.md defines it, and says why each step is valid.

It imports NumPy and nothing else of the package. Read it in this order:

    verdict.py   the claim, and that the leaves cover all cases
    reading.py   the file, with its limits
    problem.py   what was asked, and its form for two parts
    leaf.py      one leaf: its weights, and the answers that its bound leaves in doubt
    tables.py    eliminating vertices
    matrix.py    the semidefinite bound
    parts.py     the bound for more than two parts
    whole.py     arithmetic that cannot overflow

Floats only suggest: each becomes a whole number before it is used, and any whole number would be valid in its place.
"""
