"""Programs that pip cannot install."""

import os
import shutil

import pytest


def program(name):
    """Its path. Where it is missing the test is skipped, but never in CI."""
    path = shutil.which(name)
    if path is None and not os.environ.get("CI"):
        pytest.skip(f"{name} is not installed")
    assert path, f"{name} is not installed"
    return path
