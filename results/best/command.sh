#!/usr/bin/env bash
# The runs in this folder, from the root of the checkout. It repeats those whose certificates are omitted here.
# Name another folder to run them all anew.
set -euo pipefail
folder=${1:-results/best}
run() { mmbp run "$@" --results "$folder"; }
certify() { run "$@" --solver auto --certificates; }

mmbp generate --out instances >/dev/null
open=(instances/300_{2k,10k,30k}.txt instances/500_*.txt instances/1k_*.txt)
certify instances/0*.txt instances/100_*.txt instances/300_500.txt --time-limit 120
certify "${open[@]}" --time-limit 10
certify instances/500_1k.txt --time-limit 2h
certify instances/1k_1.5k.txt -k 1,2,3 --time-limit 2h
certify instances/1k_1.5k.txt -k 4,5,10,15,20 --time-limit 30m

run "${open[@]}" --solver search --time-limit 10 --jobs 2
run "${open[@]}" --solver search --time-limit 20 --seeds 2
run instances/1k_{100k,350k}.txt -k 2,20 --solver search --time-limit 120 --jobs 2
# More seeds on two hard cells.
run instances/1k_100k.txt -k 2 --solver search --time-limit 20 --seeds 3-7
run instances/1k_350k.txt -k 1 --solver search --time-limit 20 --seeds 3-7
