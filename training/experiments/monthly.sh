#!/usr/bin/env bash
# Monthly dengue by province, to horizon 5, from 31 reference dates that end where the last can still be scored.
# The files hold only final figures, so each month is backdated to the day after it ends.
source "$(dirname "$0")/common.sh"

for country in laos:2010 vietnam:2010 thailand:2022; do
  name=${country%:*} last_year=${country#*:}
  bellwether ingest "$name" "$data/monthly/$name.csv.gz" --backdate 1
  bellwether backtest "$name" --model "${MODEL:-ensemble}" --target disease-cases --horizon 5 --retrain-every 6 \
    --from "$((last_year - 2))-01-31" --to "$last_year-07-31" --out "$out/$name" "$@"
  python3 "$here/score_monthly.py" "$data/monthly/$name.csv.gz" "$out/$name"
done
