"""The figures that the paper prints, measured on its own graphs and machine."""

import csv
from decimal import Decimal
from importlib.resources import files
from typing import NamedTuple

CITATION = "Z. Maksimović, A multidimensional maximum bisection problem, arXiv:1506.07731"
SETUP = "total enumeration, CPLEX 12.4 and Gurobi 5.6 for 7200 s a run on a 1.7 GHz Core i3 with 3 GB"
TIME_LIMIT = 7200.0
METHODS = ("enum", "cplex", "gurobi")

_CORRECTIONS = {"0150": "0.150"}


class PublishedCell(NamedTuple):
    """A row of the paper's tables. `proof_times` holds t_tot for each method that finished."""

    value: Decimal
    proof_times: dict[str, float]
    misprint: str


def published_cells() -> dict[tuple[str, int], PublishedCell]:
    """All 216 rows, by instance and k."""
    lines = files("mmbp.suite").joinpath("published.csv").read_text(encoding="utf-8").splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return {(row["instance"], int(row["k"])): _cell(row) for row in rows}


def _cell(row: dict[str, str]) -> PublishedCell:
    printed = {method: row[f"{method}_t_tot"] for method in METHODS}
    times = {method: float(_CORRECTIONS.get(time, time)) for method, time in printed.items() if time}
    return PublishedCell(Decimal(row["value"]), times, row["misprint"])
