#!/usr/bin/env bash
# Where weekly seir's interval for R_e is clear of 1, how often the count two weeks on is on that side of the newest.
source "$(dirname "$0")/common.sh"

ingest_respiratory >&2
mkdir -p "$out"
for season in flu-2023:2023-10-13 flu-2024:2024-11-22 covid-2024:2024-11-22; do
  name=${season%:*} first=${season#*:}
  target=${name%-*}-admissions
  for round in $(seq 0 25); do
    model=(respiratory --model seir --target "$target" --as-of "$(date -I -d "$first $round weeks")")
    [ $((round % 4)) != 0 ] || bellwether train "${model[@]}" "$@" >&2
    bellwether explain "${model[@]}" --format json >"$out/$name-$round.json" 2>/dev/null
  done
  bellwether observations respiratory --signal "$target" --format csv >"$out/$name.csv"
done

python3 - "$out" <<'PYTHON'
import csv, json, sys
from datetime import date, timedelta
from pathlib import Path

for table in sorted(Path(sys.argv[1]).glob("*.csv")):
    truth = {(row["location"], row["date"]): float(row["value"]) for row in csv.DictReader(table.open())}
    agreed, forecasts = [], 0
    for run in table.parent.glob(f"{table.stem}-*.json"):
        for explanation in json.load(run.open())["explanations"]:
            r, origin = explanation["figures"]["reproduction"], explanation["figures"]["origin"]
            later = str(date.fromisoformat(origin) + timedelta(14))
            now, then = (truth.get((explanation["location"], day)) for day in (origin, later))
            forecasts += 1
            if (r["lower"] > 1 or r["upper"] < 1) and now is not None and then is not None:
                agreed.append(then > now if r["lower"] > 1 else then < now)
    print(f"{table.stem}: sure in {len(agreed)} of {forecasts}, and right in {sum(agreed)}")
PYTHON
