from importlib import metadata

from click.testing import CliRunner

from mmbp.cli.solvers import command
from mmbp.solvers import registry
from tests.cli.commands import mmbp


def test_lists_every_solver_with_its_version_and_settings(bench):
    listing = mmbp(bench, "solvers").stdout
    names = [line.split()[0] for line in listing.splitlines()[2:] if not line.startswith(" ")]
    assert names == ["enum", "highs", "scip", "cplex", "gurobi", "search", "sdp", "auto"]
    assert f"highspy {metadata.version('highspy')}" in listing
    assert "formulation=paper|cycles" in listing


def test_a_missing_solver_comes_with_the_command_that_installs_it(monkeypatch):
    monkeypatch.setattr(registry, "catalogue", lambda: [registry.Entry("absent", "", "absent-package")])
    assert "not installed: pip install absent-package" in CliRunner().invoke(command).output
