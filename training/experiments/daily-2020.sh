#!/usr/bin/env bash
# Daily cases and deaths by state, 14 days ahead, from four dates of 2020 on JHU's releases.
source "$(dirname "$0")/common.sh"

ingest_jhu_releases states state
ingest_state_inputs_2020 states
for target in cases deaths; do
  for model in ensemble seir; do
    bellwether backtest states --model $model --target $target --step day --horizon 14 \
      --from 2020-05-26 --to 2020-06-16 --retrain-every 2 --out "$out/$target-$model" "$@"
  done
done
