from decimal import Decimal

import pytest

from mmbp.checks.comparison import Gate, compare
from tests.report.runs import campaign, proof, run


def outcome(baseline, new, **gate):
    tables, passed = compare(baseline, new, Gate(**gate))
    return [row[4] for table in tables for row in table.rows], passed


def test_the_same_runs_pass():
    assert outcome(campaign(), campaign()[::-1], max_slowdown=1) == ([], True)


@pytest.mark.parametrize(
    ("old", "new", "change"),
    [
        (proof(), proof(value=11), "changed optimum"),
        (proof(), proof(value=9), "changed optimum"),
        (proof(), run(), "lost proof"),
        (proof(t_tot=6.0), run(time_limit=600.0), "lost proof"),
        (proof(t_tot=9.0), run(status="finished"), "lost proof"),
        (run(), run(value=9), "worse value"),
        (run(value=-10), run(value=-11), "worse value"),
        (run(), run(value=None), "worse value"),
        (run(bound=12), run(value=13), "value above the baseline's bound"),
        (run(), run(value=8, bound=9), "bound below the baseline's value"),
        (run(), run(status="error"), "new error"),
        (run(), run(status="memory_limit"), "new error"),
        (run(), run(status="interrupted"), "missing run"),
        (run(), run(checksum="f" * 64), "different graph"),
    ],
)
def test_a_regression_fails(old, new, change):
    assert outcome([old], [new]) == ([change], False)


@pytest.mark.parametrize(
    ("old", "new", "changes"),
    [
        (run(), run(value=11), ["better value"]),
        (run(), proof(), ["new proof"]),
        (proof(t_tot=6.0), run(), ["lost proof, near the limit"]),
        (proof(t=9.5, t_tot=9.8), run(value=9), ["lost proof, near the limit", "worse value, near the limit"]),
        (proof(), proof(t_tot=9.0), []),
        (proof(), proof(time_limit=60.0), []),
        (proof(), proof("renamed", checksum=proof().checksum), []),
        (run(status="error"), run(status="error"), []),
    ],
)
def test_a_harmless_change_passes(old, new, changes):
    assert outcome([old], [new]) == (changes, True)


def test_a_missing_run_fails_and_an_added_run_only_if_it_is_an_error():
    assert outcome([run(), run(k=2)], [run()]) == (["missing run"], False)
    assert outcome([run()], [run(), run(k=2)]) == (["new run"], True)
    assert outcome([run()], [run(), run(k=2, status="error")]) == (["new error"], False)


def test_runs_under_several_limits_pair_by_limit_and_none_may_be_missing():
    short, long = run(value=9), run(value=10, time_limit=60.0)
    assert outcome([short, long], [long, short]) == ([], True)
    assert outcome([short, long], [long]) == (["missing run"], False)


@pytest.mark.parametrize(
    ("old", "new", "passes"), [(100, 99, True), (100, "98.999", False), (-100, -101, True), (0, -1, False)]
)
def test_the_tolerance_is_a_share_of_the_baselines_size(old, new, passes):
    assert outcome([run(value=old)], [run(value=new)], tolerance=Decimal("0.01"))[1] == passes


@pytest.mark.parametrize(("old", "new", "passes"), [(1.0, 2.0, True), (1.0, 2.1, False), (0.001, 0.1, True)])
def test_a_slowdown_counts_when_asked_for_and_above_the_noise(old, new, passes):
    assert outcome([proof(t_tot=old)], [proof(t_tot=new)], max_slowdown=2)[1] == passes
