def test_the_quick_preset_prints_both_kinds_of_table_and_resumes(bench):
    command = ("-m", "mmbp", "reproduce", "--time-limit", "0.05")
    first = bench.finish(bench.python(*command))
    assert first.returncode == 0, first.stderr
    assert {"opt", "best", "t_tot", "sol", "010_015", "300_2k"} <= set(first.stdout.split())
    records = bench.records("mmbp-results/quick")
    assert len(records) == 13 * 3 * 3
    assert records[0].source.startswith("instances/")

    again = bench.finish(bench.python(*command))
    assert "0 runs to do" in again.stderr
    assert again.stdout == first.stdout


def test_a_folder_that_cannot_be_written_is_refused(bench):
    refused = bench.finish(bench.python("-m", "mmbp", "reproduce", "--results", "g.txt"))
    assert refused.returncode == 2
    assert refused.stderr == "mmbp: cannot write to the results folder g.txt: Not a directory\n"
