#!/usr/bin/env bash
# Made this folder, from the root of the checkout. CI runs it into a new folder and compares the two.
set -euo pipefail
run() { mmbp run "$@" -k 1,5,20 --time-limit 60 --jobs 2 --results "${folder}"; }
folder=${1:-results/baseline}

run instances/010_040.txt instances/020_070.txt --solver enum --solver highs --solver highs:formulation=cycles
run instances/050_1000.txt instances/100_150.txt instances/100_500.txt --solver sdp --solver auto
run instances/100_500.txt instances/100_3000.txt --solver search:sweeps=100000
run instances/010_025.txt --problem cut --solver highs --solver auto
run instances/010_025.txt --problem cut --parts 3 --solver highs --solver auto
run instances/010_025.txt --problem cover --choose 2 --solver highs --solver auto
