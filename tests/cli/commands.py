"""Running `mmbp` in a bench's folder."""


def mmbp(bench, *arguments):
    return bench.finish(bench.python("-m", "mmbp", *arguments))


def assert_refused(bench, arguments, cause):
    """One line, exit code 2, and no file made or changed."""

    def files():
        return {path: path.is_file() and path.read_bytes() for path in bench.folder.rglob("*")}

    before = files()
    done = mmbp(bench, *arguments)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert cause in done.stderr
    assert files() == before
