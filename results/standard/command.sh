#!/usr/bin/env bash
# Made this folder, from the root of the checkout: all 216 cells at 10 s. Name another folder to run it anew.
set -euo pipefail
folder=${1:-results/standard}
run() { mmbp run "$@" --time-limit 10 --jobs 2 --results "$folder"; }

mmbp generate --out instances >/dev/null
run instances --solver auto --solver enum --solver highs
# SCIP on the graphs of up to 100 vertices, and CPLEX on those that its free licence admits.
run instances/0*.txt instances/100_*.txt --solver scip
run instances/0[123]0_*.txt instances/050_{080,300}.txt instances/100_150.txt --solver cplex
