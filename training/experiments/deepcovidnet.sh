#!/usr/bin/env bash
# The class of each county's weekly rise in cases, from each day of 4 to 20 June 2020, trained only on the labels known by then.
source "$(dirname "$0")/common.sh"

ingest_surge_inputs counties
bellwether backtest counties --model deepcovidnet --target case-rise --from 2020-06-04 --to 2020-06-20 --every 1 --retrain-every 6 --out "$out" \
  --config "$here/deepcovidnet.conf" "$@"
