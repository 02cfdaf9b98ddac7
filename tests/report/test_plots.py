from xml.etree import ElementTree

import pytest

from mmbp.report.plots import profile
from mmbp.report.plots.gallery import save_plots
from mmbp.report.results import by_problem
from tests.report.runs import campaign, hostile_campaign, proof, run


def saved(records, folder, format="svg"):
    folder.mkdir()
    save_plots(records, folder, times=True, format=format)
    return {path.stem: path.read_bytes() for path in folder.iterdir()}


def texts(svg):
    return [element.text for element in ElementTree.fromstring(svg).iterfind(".//{*}text")]


@pytest.mark.parametrize(("format", "start"), [("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_the_same_records_give_the_same_files(tmp_path, format, start):
    files = saved(campaign(), tmp_path / "a", format)
    assert [file.startswith(start) for file in files.values()] == [True] * 4
    assert files == saved(campaign()[::-1], tmp_path / "b", format)


def test_the_profile_ends_at_the_share_of_cells_proved():
    records = [proof(t_tot=1.0), proof(solver="highs", t_tot=4.0), proof("h"), run("h", solver="highs")]
    enum, highs = profile.draw(*by_problem(records)).axes[0].lines
    assert enum.get_xydata().tolist() == [[1, 100], [8, 100]]
    assert highs.get_xydata().tolist() == [[1, 0], [4, 50], [8, 50]]


def test_names_are_drawn_as_text(tmp_path):
    for svg in saved(hostile_campaign(), tmp_path / "plots").values():
        assert any(r"$\nosuchcommand$" in text for text in texts(svg))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("record", "entry"),
    [
        (run(value=None), "-"),
        (proof(value=0, m=0, t=0.0, t_tot=0.0, history=[]), "opt"),
        (run(value=0, bound=1), ">999"),
        (run(value=-100, bound=-95), "5.00"),
    ],
)
def test_one_run_of_any_kind_can_be_plotted(tmp_path, record, entry):
    assert entry in texts(saved([record], tmp_path / "plots")["proofs-and-gaps"])
