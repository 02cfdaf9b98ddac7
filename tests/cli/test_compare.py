import pytest

from tests.cli.commands import mmbp
from tests.report.runs import run, save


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
