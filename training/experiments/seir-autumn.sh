#!/usr/bin/env bash
# Cumulative deaths by state from every Tuesday of August to December 2020. No releases of those weeks are at hand, so the counts are revised data.
source "$(dirname "$0")/common.sh"

bellwether ingest states "$data"/covid-2020/jhu/time_series_covid19_{confirmed,deaths}_US.csv.gz --backdate 0
ingest_state_inputs_2020 states
bellwether backtest states --model seir --target cumulative-deaths --from 2020-08-04 --to 2020-12-29 --out "$out" --config "$here/seir-states.conf" "$@"
bellwether observations states --signal cumulative-deaths --format csv >"$BELLWETHER_STORE/truth.csv"
python3 "$here/score_totals.py" "$out" "$BELLWETHER_STORE/truth.csv"
