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

if [ -s results/related/records.jsonl ]; then
    mkdir -p "$out/related"
    mmbp report results/related --bounds --output "$out/related/tables.md"
    mmbp report results/related --bounds --output "$out/related/tables.tex"
    mmbp report results/related --table summary --paper --output "$out/related/analysis.md"
fi
