import csv
import io

from msgspec.structs import replace

from tests.cli.commands import mmbp
from tests.report.runs import STAR, save

FLAGS = ["", "--problem cut --parts 3", "--minimise --fix pins.csv"]


def test_a_real_campaign_on_several_problems_is_reported_verified_and_compared(bench):
    (bench.folder / "star.txt").write_text(STAR)
    (bench.folder / "pins.csv").write_text("vertex,part\n1,2\n3,1\n")
    for flags in FLAGS:
        assert bench.run(None, "--solver", "highs", "-k", "1", *flags.split(), paths=["star.txt"]).returncode == 0

    def best(*flags):
        printed = mmbp(bench, "report", "out", "--table", "best", "--format", "csv", *flags).stdout
        return [(row["problem"], row["value"], row["proven"]) for row in csv.DictReader(io.StringIO(printed))]

    _, cut, minimum = bench.records()
    assert best() == [("bisection", "7", "yes"), (minimum.problem.describe(), "6", "yes"), ("cut, 3 parts", "9", "yes")]
    assert best("--problem", "cut") == [("cut, 3 parts", "9", "yes")]
    assert mmbp(bench, "verify", "out").stdout == "Passed. Runs: 3; graphs: 1; problems: 0.\n"
    assert mmbp(bench, "compare", "out", "out").returncode == 0

    save(bench.folder / "new", [replace(cut, status="time_limit", value=None, side=None, bound=cut.bound - 3)])
    assert "lies below" in mmbp(bench, "verify", "out", "new").stdout
    compared = mmbp(bench, "compare", "out", "new")
    assert (compared.returncode, "Changes against the baseline (cut, 3 parts)" in compared.stdout) == (1, True)
