#!/usr/bin/env bash
# Each county's weekly level of flu visits to emergency departments. Only final values survive, so they are backdated.
source "$(dirname "$0")/common.sh"

bellwether ingest counties "$data/respiratory/ed-visits-local.csv.gz" --level county --backdate 4
bellwether ingest counties "$data/formats/cdc-activity-thresholds.tsv"
bellwether backtest counties --model deepcovidnet --target flu-ed-share --from 2024-11-23 --to 2025-04-26 \
  --out "$out" "$@"
