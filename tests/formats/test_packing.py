import bz2
import gzip
import io
import lzma
import tracemalloc
import zipfile

import pytest

from mmbp.formats.packing import ALWAYS_UNPACKED_BYTES
from mmbp.problem.errors import InputError
from tests.formats.listing import edges_of
from tests.formats.tables.test_workbook import EDGES, ROWS, workbook

SIF = b"A binds B\nB binds C\n"


def archive(files):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        for name, data in files.items():
            packed.writestr(name, data)
    return file.getvalue()


PACKERS = {
    ".gz": gzip.compress,
    ".bz2": bz2.compress,
    ".xz": lambda data: lzma.compress(data, preset=0),
    ".zip": lambda data: archive({"data/": b"", "data/net.sif": data, "__MACOSX/data/._net.sif": b"\0"}),
}


@pytest.mark.parametrize("ending", PACKERS)
def test_a_packed_file_is_read_like_the_one_inside(load, ending):
    instance = load(PACKERS[ending](SIF), f"net.sif{ending}")
    assert (instance.name, instance.checksum) == ("net", load(SIF, "net.sif").checksum)


@pytest.mark.parametrize("ending", PACKERS)
def test_a_workbook_may_be_packed_too(load, ending):
    assert edges_of(load(PACKERS[ending](workbook(Edges=ROWS)), f"teams.xlsx{ending}")) == EDGES


@pytest.mark.parametrize("ending", PACKERS)
def test_a_packed_file_that_is_cut_short_is_refused(load, ending):
    with pytest.raises(InputError, match="truncated"):
        load(PACKERS[ending](SIF)[:-6], f"net.sif{ending}")


@pytest.mark.parametrize("ending", PACKERS)
def test_a_file_that_unpacks_past_the_limit_is_refused_in_little_memory(load, ending):
    data = PACKERS[ending](b" " * (ALWAYS_UNPACKED_BYTES + 1))
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="passes the limit"):
            load(data)
        assert tracemalloc.get_traced_memory()[1] < ALWAYS_UNPACKED_BYTES / 4
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (archive({"a.csv": SIF, "b.csv": SIF}), "2 files .'a.csv', 'b.csv'."),
        (archive({}), "empty"),
        (archive({"mimetype": b"", "content.xml": b""}), "OpenDocument"),
        (gzip.compress(gzip.compress(SIF)), "unpack it first"),
    ],
    ids=["two files", "none", "ods", "packed twice"],
)
def test_an_archive_that_holds_no_one_graph_is_refused(load, data, message):
    with pytest.raises(InputError, match=message):
        load(data)
