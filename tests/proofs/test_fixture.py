"""Certificates of format 1, as they were first written, hold in every later release."""

import shutil
from pathlib import Path

import pytest

import mmbp
from tests.proofs.making import verdict_on
from tests.proofs.samples import SAMPLES

FOLDER = Path(__file__).with_name("certificates_v1")
CLAIMS = {line.split()[0]: tuple(map(int, line.split()[1:])) for line in (FOLDER / "claims").read_text().splitlines()}


@pytest.mark.parametrize("name", SAMPLES)
def test_each_kind_of_leaf_still_holds(name):
    verdict = verdict_on(mmbp.read(FOLDER / f"{name}.txt"), FOLDER / f"{name}.jsonl.gz")
    assert (verdict.value, verdict.bound) == CLAIMS[name]


def test_an_unfinished_proof_is_carried_to_its_end(tmp_path):
    graph, file, notes = mmbp.read(FOLDER / "dense.txt"), tmp_path / "c", []
    shutil.copy(FOLDER / "unfinished.jsonl.gz", file)
    assert verdict_on(graph, file).bound > CLAIMS["dense"][1]
    assert mmbp.solve(graph, certificate=file, note=notes.append).status == "optimal"
    assert verdict_on(graph, file)[1:3] == CLAIMS["dense"]
    assert "open leaves: 0" not in notes[-1]
