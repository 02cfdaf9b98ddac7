"""The cache of compiled kernels, tried on a package of three modules in fresh processes."""

import os
import subprocess
import sys

import pytest

SOURCES = {
    "__init__": "",
    "constants": "STEP = 1\n",
    "inner": """
from mmbp.engine.kernels.compiled import kernel
from toy.constants import STEP

@kernel
def step(number):
    return number + STEP
""",
    "outer": """
from mmbp.engine.kernels.compiled import kernel
from toy import inner

@kernel
def twice(number):
    return inner.step(inner.step(number))
""",
    "unrelated": "",
}
CALL = "from toy.outer import twice; print(twice(0), 'loaded' if twice.stats.cache_hits else 'compiled')"
NO_ROOM = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100));"


@pytest.fixture
def toy(tmp_path):
    (tmp_path / "toy").mkdir()
    for name, source in SOURCES.items():
        (tmp_path / "toy" / f"{name}.py").write_text(source)
    return tmp_path / "toy"


def call(toy, before="", **variables):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(toy.parent / "cache")} | variables
    command = [sys.executable, "-B", "-c", before + CALL]
    return subprocess.check_output(command, cwd=toy.parent, env=environment, text=True).strip()


def cached(toy):
    return [path for path in (toy.parent / "cache").rglob("*") if path.is_file()]


def test_only_a_change_that_a_kernel_depends_on_compiles_it_again(toy):
    assert call(toy) == "2 compiled"
    (toy / "unrelated.py").write_text("CHANGED = True\n")
    assert call(toy) == "2 loaded"
    (toy / "inner.py").write_text(SOURCES["inner"].replace("+", "-"))
    assert call(toy) == "-2 compiled"
    (toy / "constants.py").write_text("STEP = 3\n")
    assert call(toy) == "-6 compiled"
    assert len(cached(toy)) == 2


@pytest.mark.parametrize("damage", [lambda code: b"", lambda code: code[:999] + bytes(50) + code[1049:]])
def test_a_damaged_file_is_replaced(toy, damage):
    call(toy)
    for path in cached(toy):
        path.write_bytes(damage(path.read_bytes()))
    assert [call(toy), call(toy)] == ["2 compiled", "2 loaded"]


def test_a_full_disk_costs_only_the_cache(toy):
    assert call(toy, NO_ROOM) == "2 compiled"
    assert not cached(toy)


def test_processors_that_share_a_folder_keep_their_code_apart(toy):
    assert [call(toy), call(toy, NUMBA_CPU_NAME="generic")] == ["2 compiled"] * 2
    assert [call(toy), call(toy, NUMBA_CPU_NAME="generic")] == ["2 loaded"] * 2
