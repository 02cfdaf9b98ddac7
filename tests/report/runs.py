"""Records made to order, for the tests of reports."""

import csv
import hashlib
import io
from dataclasses import replace
from decimal import Decimal

import numpy as np

from mmbp.problem.definition import BISECTION
from mmbp.problem.partition import evaluate, pack
from mmbp.report.document import render
from mmbp.runner.record import Record, Step
from mmbp.runner.store import RECORDS_FILE, encode
from mmbp.suite.sizes import SIZES

# With vertex 1, vertex 2 cuts (6, 2), vertex 3 cuts (5, 5) and vertex 4 cuts (7, 3).
STAR = "4 3\n1 2 3 3\n1 3 4 0\n1 4 2 2\n"
HOSTILE_NAMES = [
    "=cmd|' /C calc'!A0",
    "@SUM(1)",
    r"\end{tabular} 100% & $x^2_{a}$ #~",
    "[a](b) *c* `d` _e_",
    "</table><script>alert(1)</script>",
    "red\x1b[31m\nline",
    "Zoë Łukasz 北京 😀",
    r"$\nosuchcommand$",
    "_" + "long" * 60,
]


def run(instance="g", k=1, solver="enum", value=10, bound=None, **fields):
    """A record that is optimal if `bound` equals `value`, and otherwise ended at its time limit."""
    value, bound = (None if number is None else Decimal(str(number)) for number in (value, bound))
    n, m = SIZES.get(instance, (10, 20))
    proved = value is not None and value == bound
    defaults = {
        "checksum": hashlib.sha256(instance.encode()).hexdigest(),
        "n": n,
        "m": m,
        "seed": 1,
        "threads": 1,
        "time_limit": 10.0,
        "status": "optimal" if proved else "time_limit",
        "t": None if value is None else 0.5,
        "t_tot": 1.0 if proved else 10.0,
        "history": [Step(0.5, value, bound)],
        "versions": {"mmbp": "0.1.0"},
        "processor": "Test CPU",
        "cores": 2,
    }
    return Record(instance=instance, k=k, solver=solver, value=value, bound=bound, **defaults | fields)


def proof(instance="g", k=1, solver="enum", value=10, **fields):
    return run(instance, k, solver, value, value, **fields)


def run_on(instance, k, half, **fields):
    """A record of the bisection that has the vertices `half` on one side, at its true value."""
    return answer_run(instance, k, BISECTION, np.isin(range(instance.n), half), **fields)


def answer_run(instance, k, problem, part_of, **fields):
    """A record of an answer to any problem, at its true value."""
    answer = evaluate(replace(instance.leading(k), problem=problem), part_of)
    true = {"problem": problem, "value": instance.to_decimal(answer.value), "side": pack(answer.part_of, problem.parts)}
    return run(instance.name, k, checksum=instance.checksum, n=instance.n, m=instance.m, **true | fields)


def campaign():
    """Proved and open cells, with a run that is missing and one that found nothing."""
    return [
        proof("010_015", 1, "enum", "76.680", t=0.001, t_tot=0.002),
        proof("010_015", 1, "highs", "76.680", t=0.05, t_tot=0.25),
        proof("010_015", 20, "enum", "60.000", t=0.002, t_tot=0.003),
        run("050_080", 1, "enum", "300.500"),
        proof("050_080", 1, "highs", "372.069", t=1.25, t_tot=3.5),
        run("300_2k", 1, "enum", "5744.132", t=9.0),
        run("300_2k", 1, "highs", "7690.407", "9000.000"),
        run("1k_1.5k", 5, "enum", "4331.854"),
        run("1k_1.5k", 5, "highs", None),
    ]


def hostile_campaign():
    """Every hostile name as an instance, a solver and a machine."""
    return [
        run(name, k, solver, 10, 9 + k, processor=solver, message=name, versions={name: name})
        for name in HOSTILE_NAMES
        for solver in HOSTILE_NAMES
        for k in (1, 2)
    ]


def rows(records, table, **options):
    """One table of the report, read back from CSV."""
    return list(csv.DictReader(io.StringIO(render(records, tables=[table], format="csv", **options))))


def save(folder, records):
    folder.mkdir(exist_ok=True)
    (folder / RECORDS_FILE).write_bytes(b"".join(map(encode, records)))
    return folder
