#!/usr/bin/env bash
# Rebuilds the tables and plots from the records, from the root of the checkout. Name a folder to write there instead.
set -euo pipefail
out=${1:-results}
mkdir -p "$out/standard" "$out/best"

mmbp report results/standard --bounds --output "$out/standard/tables.md"
mmbp report results/standard --bounds --output "$out/standard/tables.tex"
mmbp report results/standard --table summary --paper --output "$out/standard/analysis.md"
mmbp report results/standard --paper --output "$out/standard/index.html" --plots "$out/standard/plots"
mmbp report results/best --table best --output "$out/best/best.csv"
