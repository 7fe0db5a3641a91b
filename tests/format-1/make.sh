#!/usr/bin/env bash
# Makes store.zip, a small store of format 1, from simulated values. Give it a build of commit 378a3cc.
set -euo pipefail
bellwether=$(realpath "$1")
archive=$(realpath "$(dirname "$0")")/store.zip
cd "$(mktemp -d)"
export BELLWETHER_STORE=$PWD/store

python3 - <<'PYTHON'
from datetime import date, timedelta
from math import cos, sin, tau

with open("weeks.csv", "w") as file:
    print("location,date,flu-admissions,flu-ed-share", file=file)
    for state in (1, 2):
        for week in range(90):
            wave = 1.1 + cos(tau * (week - 90) / 52) + 0.05 * sin(week * week + state)
            day = date(2025, 12, 13) - timedelta(weeks=89 - week)
            print(f"0{state},{day},{round(200 * wave / state)},{wave / 100:.4f}", file=file)

with open("days.csv", "w") as file:
    print("location,date,population,cases,deaths,new_tests,rainfall", file=file)
    for day in range(80):
        wave = 2 + sin(day / 20) + 0.1 * sin(day * day)
        values = f"{round(100 * wave)},{round(2 * wave)},{round(900 * wave)},{day % 5}"
        print(f"A,{date(2025, 12, 16) - timedelta(days=79 - day)},900000,{values}", file=file)
PYTHON

on=(--as-of 2025-12-17)
seir=(--model seir --set steps=60 --set fine-tune-steps=25)
"$bellwether" ingest simulated-weeks weeks.csv "${on[@]}"
"$bellwether" ingest simulated-days days.csv "${on[@]}"
"$bellwether" train simulated-weeks --target flu-admissions "${on[@]}" "${seir[@]}"
"$bellwether" train simulated-weeks --target flu-admissions "${on[@]}" --model pooled \
  --set networks=2 --set hidden=8 --set batches=100 --set tree-weight=0
"$bellwether" train simulated-days --target deaths "${on[@]}" "${seir[@]}" --set covariates=none
"$bellwether" forecast simulated-weeks --target flu-admissions "${on[@]}" --model seir
"$bellwether" forecast simulated-weeks --target flu-admissions "${on[@]}" --model pooled
"$bellwether" forecast simulated-days --target deaths "${on[@]}"
rm -f "$archive"
python3 -m zipfile --create "$archive" store
