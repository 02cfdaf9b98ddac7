#!/usr/bin/env bash
# Generates the graphs, solves them and prints the paper's tables. Arguments go to `mmbp reproduce`.
set -euo pipefail
source "$(dirname "$0")/environment.sh"
use_environment .venv ""
exec mmbp reproduce "$@"
