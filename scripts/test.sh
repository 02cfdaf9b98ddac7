#!/usr/bin/env bash
# Lints, checks types and runs the tests, with every back end installed. Arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/environment.sh
use_environment .venv-test "[test]"
ruff check .
ruff format --check .
mypy
lint-imports --no-cache --no-logo
# Compiles the kernels once, so that the test processes load them instead of each compiling its own.
python -c 'from mmbp.engine import kits; kits.prepare(list(kits.KITS))'
pytest -q --numprocesses 2 "$@"
