#!/usr/bin/env bash
# Weekly flu admissions on the hub's reference dates of 2023/24, from the data as they were released. $MODEL names another model.
source "$(dirname "$0")/common.sh"

ingest_respiratory
bellwether backtest respiratory --model "${MODEL:-ensemble}" --target flu-admissions --from 2023-10-14 --to 2024-04-27 --retrain-every 4 --out "$out" "$@"
