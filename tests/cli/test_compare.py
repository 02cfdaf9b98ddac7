import pytest

from tests.cli.commands import mmbp
from tests.report.runs import proof, run, save


@pytest.mark.parametrize(
    ("flags", "code", "words"),
    [
        (["--format", "markdown"], 1, "| worse value |"),
        (["--tolerance", "1%"], 0, "within tolerance"),
        (["--tolerance", "0.009"], 1, "FAILED"),
        (["--tolerance", "nan"], 2, "not a share"),
        (["--max-slowdown", "0.5"], 2, "not a factor"),
    ],
)
def test_the_exit_code_is_the_verdict(bench, flags, code, words):
    save(bench.folder / "old", [run(value=100)])
    save(bench.folder / "new", [run(value=99)])
    done = mmbp(bench, "compare", "old", "new", *flags)
    assert done.returncode == code
    assert words in done.stdout + done.stderr


@pytest.mark.parametrize(
    ("old", "new", "code", "words"),
    [(None, None, 1, "slower"), (0.5, None, 0, "1.000 s, resumed"), (None, 4.0, 0, "speed not judged")],
)
def test_speed_is_not_judged_by_a_resumed_run(bench, old, new, code, words):
    save(bench.folder / "old", [proof(t_tot=1.0, resumed_at=old)])
    save(bench.folder / "new", [proof(t_tot=9.0, resumed_at=new)])
    done = mmbp(bench, "compare", "old", "new", "--max-slowdown", "2")
    assert done.returncode == code
    assert words in done.stdout
