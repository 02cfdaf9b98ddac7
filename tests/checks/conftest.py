import pytest

from mmbp.formats.reader import read
from mmbp.report.finder import InstanceFinder
from tests.report.runs import STAR


@pytest.fixture
def graph(tmp_path):
    (tmp_path / "star.txt").write_text(STAR)
    return read(tmp_path / "star.txt")


@pytest.fixture
def finder(graph, tmp_path):
    return InstanceFinder(paths=[tmp_path])
