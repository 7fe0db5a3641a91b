#!/usr/bin/env bash
# Weekly RSV admissions in 2024/25, from the data as they were released. $MODEL names another model.
source "$(dirname "$0")/common.sh"

ingest_respiratory
bellwether backtest respiratory --model "${MODEL:-ensemble}" --target rsv-admissions --from 2024-11-23 --to 2025-05-31 --retrain-every 4 --out "$out" "$@"
