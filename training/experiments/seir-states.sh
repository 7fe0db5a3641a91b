#!/usr/bin/env bash
# Cumulative deaths by state, 14 days ahead, from five Tuesdays of 2020, on JHU's counts as they were published.
source "$(dirname "$0")/common.sh"

ingest_jhu_releases states state
ingest_state_inputs_2020 states
bellwether backtest states --model seir --target cumulative-deaths --from 2020-05-19 --to 2020-06-16 --out "$out" --config "$here/seir-states.conf" "$@"
