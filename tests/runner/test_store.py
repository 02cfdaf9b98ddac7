import json
import shutil
from decimal import Decimal
from pathlib import Path

import msgspec
import pytest

from mmbp.problem.definition import Problem
from mmbp.problem.errors import InputError
from mmbp.runner.record import Record
from mmbp.runner.store import RECORDS_FILE, Store, encode, load_records

VERSION_1 = Path(__file__).with_name("records_v1")
VERSION_2 = Path(__file__).with_name("records_v2")


@pytest.fixture
def file(tmp_path):
    return Path(shutil.copy(VERSION_1 / RECORDS_FILE, tmp_path))


def append(folder, **changes):
    record = msgspec.structs.replace(load_records(VERSION_1)[0], **changes)
    store = Store(folder, print)
    with store.writing():
        return store.append(record)


def test_version_1_records_open():
    """Every release must pass this on the same bytes: never make the fixture anew."""
    assert [(record.solver, record.k, record.status, record.value) for record in load_records(VERSION_1)] == [
        ("enum", 5, "optimal", Decimal("64.499")),
        ("highs", 5, "optimal", Decimal("64.499")),
        ("subjects.py:unbalanced", 5, "error", Decimal("40.649")),
    ]


def test_version_2_records_open():
    """As for version 1: never make the fixture anew."""
    assert [(record.problem, record.value) for record in load_records(VERSION_2)] == [
        (Problem(name="cut"), Decimal("64.499")),
        (Problem(name="cover", choose=3), Decimal("63.948")),
        (Problem(sizes=(3, 7), minimise=True, pins=((0, 1), (3, 0))), Decimal("22.996")),
        (Problem(parts=3, imbalance=Decimal("2.5")), Decimal("80.036")),
    ]


def test_plain_bisections_keep_the_bytes_and_digests_of_version_1():
    records = load_records(VERSION_1)
    assert b"".join(map(encode, records)) == (VERSION_1 / RECORDS_FILE).read_bytes()
    assert [record.identity.digest for record in records] == ["3aec18d96e3e", "bfcfb08f89b6", "a9ee27d75aeb"]


def test_every_field_is_documented():
    page = (Path(__file__).parents[2] / "docs" / "records.md").read_text()
    assert [field for field in Record.__struct_fields__ if f"`{field}`" not in page] == []


def test_a_newer_version_is_refused_by_its_number_and_left_alone(file):
    file.write_bytes(content := file.read_bytes() + b'{"format": 7, "k": "all"}\n')
    for use in (load_records, append):
        with pytest.raises(InputError, match="format version 7"):
            use(file.parent)
    assert file.read_bytes() == content


@pytest.mark.parametrize("text", ["4611686018427387903", "-0.000000000001", "2305843009213693.951"])
def test_values_are_exact_json_numbers(tmp_path, text):
    record = append(tmp_path, value=Decimal(text))
    assert json.loads(encode(record), parse_float=Decimal)["value"] == Decimal(text)
    assert load_records(tmp_path) == [record]


def test_the_latest_record_of_a_run_counts(file):
    retried = append(file.parent, t_tot=9.0)
    assert load_records(file.parent) == [retried, *load_records(VERSION_1)[1:]]


@pytest.mark.parametrize(("lost_bytes", "whole"), [(1, 3), (2, 2), (200, 2)])
def test_a_half_written_end_is_skipped_and_then_mended(file, lost_bytes, whole):
    file.write_bytes(file.read_bytes()[:-lost_bytes])
    assert len(load_records(file.parent, pytest.fail)) == whole
    append(file.parent, seed=2)
    assert len(load_records(file.parent, pytest.fail)) == whole + 1


def test_a_damaged_line_is_reported_and_costs_only_itself(file):
    file.write_bytes(b"\0\xff" + file.read_bytes())
    notes = []
    assert load_records(file.parent, notes.append) == load_records(VERSION_1)[1:]
    assert "line 1" in notes[0]


def test_a_folder_without_records_is_refused(tmp_path):
    with pytest.raises(InputError, match="no records"):
        load_records(tmp_path)
    with pytest.raises(InputError, match="no such folder"):
        load_records(tmp_path / "absent")


def test_an_interruption_does_not_hide_a_finished_run(file):
    append(file.parent, status="interrupted")
    assert load_records(file.parent) == load_records(VERSION_1)
