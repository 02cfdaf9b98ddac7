import highspy
import pytest

from mmbp.formats.native import encode
from tests.cli.commands import assert_refused, mmbp
from tests.oracle import brute_force, make_instance
from tests.runner.bench import GRAPH

SIGNED = make_instance(5, [(0, 1), (1, 2), (0, 2), (2, 3)], [[-15, 1], [-7, 1], [-21, 1], [4, 1]], decimals=1)


@pytest.mark.parametrize("name", ["model.lp", "model.MPS"])
@pytest.mark.parametrize("signed", [False, True])
def test_a_solver_reads_the_file_and_finds_the_optimum(bench, name, signed):
    instance = SIGNED if signed else GRAPH
    (bench.folder / "g.txt").write_bytes(encode(instance))
    done = mmbp(bench, "export", "g.txt", "-k", "2", "--output", name)
    assert (done.returncode, done.stdout) == (0, "")
    highs = highspy.Highs()
    highs.readModel(str((bench.folder / name).rename(bench.folder / name.lower())))
    highs.run()
    optimum = instance.to_decimal(brute_force(instance.leading(2)))
    assert highs.getObjectiveValue() == pytest.approx(float(optimum))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--output m.txt", ".lp or .mps"),
        ("--output no/m.lp", "cannot write"),
        ("--output m.lp -k 21", "k = 21"),
    ],
)
def test_bad_arguments_are_refused(bench, arguments, cause):
    assert_refused(bench, ["export", "g.txt", *arguments.split()], cause)
