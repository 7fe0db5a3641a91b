#!/usr/bin/env bash
# The paper's Table 4: the model with one part taken away, from three Mondays. Like the paper, it trains and scores on revised data.
source "$(dirname "$0")/common.sh"

bellwether ingest states "$data"/covid-2020/jhu/vintages/2020-06-30/*.csv.gz --backdate 0 >&2
ingest_state_inputs_2020 states >&2
bellwether observations states --signal cumulative-deaths --as-of 2020-06-30 --format csv >"$BELLWETHER_STORE/truth.csv"
while read -r name settings; do
  read -ra options <<<"$settings"
  bellwether backtest states --model seir --target cumulative-deaths --from 2020-05-25 --to 2020-06-08 --out "$out/$name" \
    --config "$here/seir-states.conf" "${options[@]}" "$@" >&2 </dev/null
  echo "$name"
  python3 "$here/score_totals.py" "$out/$name" "$BELLWETHER_STORE/truth.csv"
done <<'ABLATIONS'
plain-fixed-rates --set compartments=plain --set encoders=false
plain-encoders --set compartments=plain
full-fixed-rates --set encoders=false
no-fine-tuning --set fine-tune-steps=0
no-teacher-forcing --set forcing=0
full
ABLATIONS
