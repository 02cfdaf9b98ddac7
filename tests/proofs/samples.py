"""A small certificate for each kind of leaf, whose graph a brute force can solve."""

from dataclasses import replace

from mmbp.problem.definition import Problem
from mmbp.solvers import auto
from tests.oracle import random_instance
from tests.proofs.making import certify, only, semidefinite_only

_WITH_PINS = Problem(sizes=(4, 10), pins=((2, 0), (5, 1)))

SAMPLES = {
    "enumerated": (auto.solve, random_instance(1, "signed", n=9, density=0.6, k=2), set()),
    "dense": (only("dense", 30), random_instance(2, "positive", n=15, density=0.9, k=3), {"diagonal", "square"}),
    "tilted": (
        only("dense", 30),
        replace(random_instance(3, "positive", n=14, density=0.8, k=2), problem=_WITH_PINS),
        {"diagonal", "tilt"},
    ),
    "whole": (only("whole", 30), random_instance(4, "positive", n=15, density=0.5, k=3), {"triangles"}),
    "core": (only("core", 300), random_instance(5, "positive", n=16, density=0.33, k=3), {"triangles", "eliminate"}),
    "narrow": (only("narrow", 5), random_instance(6, "positive", n=13, density=0.3, k=4), {"eliminate"}),
    "priced": (
        only("priced", 100),
        replace(random_instance(7, "positive", n=13, density=0.3, k=2), problem=Problem(minimise=True)),
        {"eliminate", "tilt"},
    ),
    "sized": (
        only("sized", 3000),
        replace(random_instance(8, "positive", n=13, density=0.3, k=3), problem=Problem(name="cover", choose=4)),
        {"sized"},
    ),
    "cycles": (only("cycles"), random_instance(9, "positive", n=14, density=0.3, k=2), {"cycles"}),
    "parts": (
        semidefinite_only,
        replace(random_instance(10, "positive", n=10, density=0.7, k=2), problem=Problem(parts=3)),
        {"pair_prices", "square"},
    ),
    "parts-enumerated": (
        auto.solve,
        replace(random_instance(11, "signed", n=8, density=0.7, k=2), problem=Problem(parts=3, pins=((0, 2),))),
        set(),
    ),
}
"""The solver, the instance, and fields that its leaves must have between them."""


def write_sample(name, file):
    solver, instance, _ = SAMPLES[name]
    certify(solver, instance, file)
    return instance
