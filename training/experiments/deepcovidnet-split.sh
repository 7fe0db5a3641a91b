#!/usr/bin/env bash
# The paper's own split: labels to 11 June 2020, tested on 12 to 28 June. The labels of its first test week postdate those forecasts' inputs.
source "$(dirname "$0")/common.sh"

ingest_surge_inputs counties >&2
bellwether train counties --model deepcovidnet --target case-rise --as-of 2020-06-28 --config "$here/deepcovidnet.conf" --set test-days=17 "$@"
mkdir -p "$out"
bellwether explain counties --target case-rise --as-of 2020-06-28 --location 04013 --format json >"$out/explanation.json"
