#!/usr/bin/env bash
# Weekly deaths by state from July 2020 to April 2021, on JHU's totals and the DeepCOVID group's signals as they stood each Monday.
# $CONFIG names other settings, such as deepcovid-paper.conf.
source "$(dirname "$0")/common.sh"

ingest_weekly_2020 weekly
bellwether backtest weekly --model deepcovid --target deaths --from 2020-07-18 --to 2021-04-10 --out "$out" \
  --config "${CONFIG:-$here/deepcovid.conf}" "$@"
