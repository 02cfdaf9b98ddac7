#!/usr/bin/env bash
# Makes this folder, from the root of the checkout: the runs of `mmbp reproduce --preset related`, with the graphs
# kept outside it. Name another folder to run it anew.
set -euo pipefail
folder=${1:-results/related}
run() { mmbp run "$@" --solver enum --solver highs --solver auto -k 1,5,20 --time-limit 10 --jobs 2 --results "$folder"; }

mmbp generate --out instances >/dev/null
run instances --problem cut
run instances --problem cut --parts 3
# A quarter of the vertices, rounded down.
run instances/010_*.txt --problem cover --choose 2
run instances/020_*.txt --problem cover --choose 5
run instances/030_*.txt --problem cover --choose 7
run instances/050_*.txt --problem cover --choose 12
run instances/100_*.txt --problem cover --choose 25
run instances/300_*.txt --problem cover --choose 75
run instances/500_*.txt --problem cover --choose 125
run instances/1k_*.txt --problem cover --choose 250
