#!/usr/bin/env bash
# The runs in this folder, from the root of the checkout. Name another folder to run them anew.
# Those with seed 1 are the same runs as in the benchmark and, for `auto` at 10 s, in results/standard.
set -euo pipefail
folder=${1:-results/best}
run() { mmbp run "$@" --results "$folder"; }

mmbp generate --out instances >/dev/null
open=(instances/300_{2k,10k,30k}.txt instances/500_*.txt instances/1k_*.txt)
run instances/0*.txt instances/100_*.txt instances/300_500.txt --solver auto --time-limit 120
run "${open[@]}" --solver auto --solver search --time-limit 10 --jobs 2
run "${open[@]}" --solver search --time-limit 20 --seeds 2
run instances/{500_1k,1k_1.5k}.txt -k 1,20 --solver auto --time-limit 120 --jobs 2
run instances/1k_{100k,350k}.txt -k 2,20 --solver search --time-limit 120 --jobs 2
# More seeds on the two cells that those runs left below the reference value.
run instances/1k_100k.txt -k 2 --solver search --time-limit 20 --seeds 3-7
run instances/1k_350k.txt -k 1 --solver search --time-limit 20 --seeds 3-7
