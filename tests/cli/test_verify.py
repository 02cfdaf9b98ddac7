from msgspec.structs import replace

from tests.cli.commands import mmbp
from tests.report.runs import save


def test_a_real_campaign_passes_until_its_instance_is_lost_or_a_record_is_altered(bench):
    (bench.folder / "team.csv").write_text("a,b,x,y\nAnn,Bo,1.5,-2\nBo,Cy,3,4\nCy,Di,0,1\n")
    bench.run(None, "--solver", "enum", paths=["team.csv"])
    assert mmbp(bench, "verify", "out").returncode == 0

    (bench.folder / "team.csv").rename(bench.folder / "moved.csv")
    lost = mmbp(bench, "verify", "out")
    assert (lost.returncode, "not found" in lost.stdout) == (1, True)
    assert mmbp(bench, "verify", "out", "--instances", "moved.csv").returncode == 0

    save(bench.folder / "out", [replace(record, value=record.value - 1) for record in bench.records()])
    altered = mmbp(bench, "verify", "out", "--instances", "moved.csv")
    assert (altered.returncode, altered.stdout.count("but the bisection is worth")) == (1, 2)


def test_a_damaged_line_fails_and_a_folder_that_awaits_its_first_record_does_not(bench):
    (bench.folder / "team.csv").write_text("a,b,x,y\nAnn,Bo,1.5,-2\nBo,Cy,3,4\n")
    bench.run(None, "--solver", "enum", paths=["team.csv"])
    (bench.folder / "waiting").mkdir()
    (bench.folder / "waiting" / "records.jsonl").touch()
    assert mmbp(bench, "verify", "out", "waiting").returncode == 0
    assert mmbp(bench, "verify", "waiting").returncode == 2

    file = bench.folder / "out" / "records.jsonl"
    file.write_text(file.read_text().replace('"value":', '"value":x', 1))
    damaged = mmbp(bench, "verify", "out")
    assert (damaged.returncode, "line 1" in damaged.stdout) == (1, True)
