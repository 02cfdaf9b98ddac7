from contextlib import closing

import pytest

from tests.runner.bench import Bench
from tests.runner.cluster import Cluster


@pytest.fixture
def bench(tmp_path):
    with closing(Bench(tmp_path)) as bench:
        yield bench


@pytest.fixture
def cluster(bench):
    return Cluster(bench)
