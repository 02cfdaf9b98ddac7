import pytest

from mmbp.formats.reader import read


@pytest.fixture
def notes():
    return []


@pytest.fixture
def load(tmp_path, notes):
    """Save text or bytes under a name, and read that file."""

    def load(content, name="graph.txt", **options):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read(path, note=notes.append, **options)

    return load
