from dataclasses import replace

import pytest

from mmbp.formats.native import encode
from mmbp.problem.errors import InputError
from mmbp.runner import inputs, plan
from mmbp.runner.inputs import Inputs
from mmbp.runner.presets import PRESETS
from mmbp.suite.generator import generate


def read(folder, notes=None, **graphs):
    for name, graph in graphs.items():
        (folder / f"{name}.txt").write_bytes(encode(graph))
    return Inputs([folder], {}, pytest.fail if notes is None else notes.append)


def grid(*solvers, **options):
    return plan.Grid(specs=plan.distinct_specs(solvers), time_limit=1, **options)


def test_the_default_ks_are_the_papers_that_the_instance_has(tmp_path):
    sources = read(tmp_path, a=generate(6, 5, dimension=12)).sources
    assert [run.k for run in grid("enum").runs(sources)] == [1, 2, 3, 4, 5, 10]


def test_one_solver_spelt_twice_runs_once():
    assert [str(spec) for spec in grid("highs", "highs:formulation=paper").specs] == ["highs"]


def test_two_solver_files_of_one_name_are_refused(tmp_path):
    for folder in "ab":
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "own.py").write_text(f"# {folder}")
    with pytest.raises(InputError, match="rename one"):
        grid(f"{tmp_path}/a/own.py:solve", f"{tmp_path}/b/own.py:solve")


def test_shards_divide_the_runs_evenly_whatever_their_order(tmp_path):
    runs = grid("enum", "highs", seeds=(1, 2)).runs(read(tmp_path, a=generate(6, 5)).sources)
    parts = [plan.shard(runs, index, 3) for index in (1, 2, 3)]
    assert [len(part) for part in parts] == [11, 11, 10]
    assert set().union(*parts) == set(runs)
    assert set(plan.shard(runs[::-1], 2, 3)) == set(parts[1])


def test_one_graph_under_two_names_counts_once(tmp_path):
    notes = []
    sources = read(tmp_path, notes, a=generate(6, 5), b=generate(6, 5)).sources
    assert [source.name for source in sources.values()] == ["a"]
    assert "same graph" in notes[0]


def test_two_graphs_of_one_name_both_count(tmp_path):
    notes = []
    (tmp_path / "a").write_bytes(encode(generate(6, 6)))
    assert [source.name for source in read(tmp_path, notes, a=generate(6, 5)).sources.values()] == ["a", "a"]
    assert "different graphs of one name" in notes[0]


def test_a_graph_that_was_not_held_is_read_again_and_must_not_have_changed(tmp_path, monkeypatch):
    monkeypatch.setattr(inputs, "_BYTES_HELD", 0)
    first, second = generate(6, 5), generate(6, 6)
    folder = read(tmp_path, a=first, b=second)
    assert folder.load(second.checksum).m == 6
    (tmp_path / "a.txt").write_bytes(encode(replace(first, weights=first.weights + 1)))
    with pytest.raises(InputError, match="changed during the campaign"):
        folder.load(first.checksum)


def test_the_presets_have_the_promised_cells():
    cells = {name: len(preset.graphs) * len(preset.ks) for name, preset in PRESETS.items()}
    assert cells == {"quick": 39, "standard": 216, "paper": 216, "related": 81}
    assert PRESETS["paper"].solvers() == ["enum", "highs", "scip", "cplex", "gurobi"]
