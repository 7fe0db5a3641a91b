#!/usr/bin/env bash
# The paper's Table 2: retrospective t statistics for removing each group of signals, from the eight origins to early August 2020.
source "$(dirname "$0")/common.sh"

ingest_weekly_2020 weekly >&2
bellwether train weekly --model deepcovid --target deaths --as-of 2020-08-31 --set locations=US,CA,GA,TX --set explain-origins=8 --set explain-bootstraps=100 "$@" >&2
mkdir -p "$out"
bellwether explain weekly --model deepcovid --target deaths --as-of 2020-08-31 --format json >"$out/explanations.json" 2>/dev/null
python3 - "$out/explanations.json" <<'PYTHON'
import json, sys
for explanation in json.load(open(sys.argv[1]))["explanations"]:
    print(explanation["location"], {effect["group"]: effect["t"] for effect in explanation["figures"]["ablations"]["retrospective"]})
PYTHON
