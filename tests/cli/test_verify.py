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
