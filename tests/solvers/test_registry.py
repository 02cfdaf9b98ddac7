from dataclasses import replace

import pytest

from mmbp.problem.errors import InputError
from mmbp.solvers import registry


@pytest.mark.parametrize(
    ("typed", "canonical"),
    [
        ("highs:formulation=paper", "highs"),
        ("highs:formulation=cycles", "highs:formulation=cycles"),
        ("sdp:start=arbitrary, handover=08", "sdp:handover=8,start=arbitrary"),
    ],
)
def test_a_spec_has_one_spelling(typed, canonical):
    assert str(registry.parse_spec(typed)) == canonical


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("hihgs", "unknown solver 'hihgs'; choose one of enum, highs"),
        ("enum:depth=3", "no setting 'depth'"),
        ("highs:formulation=mine", "expected paper or cycles"),
        ("highs:cycles", "name=value"),
        ("search:sweeps=0", "positive"),
        ("search:sweeps=1,sweeps=2", "twice"),
        ("absent.py:solve", "cannot read the solver absent.py"),
        ("own.py", "as in own.py:solve"),
    ],
)
def test_a_bad_spec_is_refused(typed, cause):
    with pytest.raises(InputError, match=cause):
        registry.parse_spec(typed)


def test_a_missing_package_is_refused_with_the_command_that_installs_it(monkeypatch):
    monkeypatch.setitem(registry._BUILT_IN, "scip", replace(registry._BUILT_IN["scip"], package="absent"))
    with pytest.raises(InputError, match=r"not installed.*pip install absent"):
        registry.parse_spec("scip")


@pytest.mark.parametrize(
    ("typed", "libraries"),
    [
        ("auto", "numba llvmlite scipy pyomo highspy"),
        ("highs", "highspy pyomo scipy"),
        ("highs:formulation=cycles", "highspy pyomo scipy numba llvmlite"),
    ],
)
def test_the_versions_cover_every_library_that_a_result_rests_on(typed, libraries):
    assert registry.versions(registry.parse_spec(typed)).keys() == {"mmbp", "numpy", *libraries.split()}
