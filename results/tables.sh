#!/usr/bin/env bash
# Rebuilds the tables and plots from the records, from the root of the checkout. Name a folder to write there instead.
set -euo pipefail
out=${1:-results}
mkdir -p "$out/standard" "$out/related" "$out/best"

for folder in standard related; do
    mmbp report "results/$folder" --bounds --output "$out/$folder/tables.md"
    mmbp report "results/$folder" --bounds --output "$out/$folder/tables.tex"
    mmbp report "results/$folder" --table summary --paper --output "$out/$folder/analysis.md"
done
mmbp report results/standard --paper --output "$out/standard/index.html" --plots "$out/standard/plots"
mmbp report results/best --table best --output "$out/best/best.csv"
