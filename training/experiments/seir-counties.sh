#!/usr/bin/env bash
# Cumulative deaths by county, 14 days ahead, from the paper's four Tuesdays, on JHU's counts as they were published.
source "$(dirname "$0")/common.sh"

ingest_counties_2020 counties
for origin in 2020-05-19 2020-05-26 2020-06-09 2020-06-16; do
  bellwether backtest counties --model seir --target cumulative-deaths --from $origin --to $origin --out "$out" --config "$here/seir-counties.conf" "$@"
done

# The paper also scores the first seven days from two of the origins, on the release of a week later.
for dates in 2020-05-19,2020-05-26 2020-06-09,2020-06-16; do
  for date in ${dates/,/ }; do
    bellwether observations counties --signal cumulative-deaths --as-of "$date" --format csv >"$BELLWETHER_STORE/$date.csv"
  done
  echo "Seven days:"
  python3 "$here/score_totals.py" "$out/${dates%,*}-seir.csv" "$BELLWETHER_STORE/${dates%,*}.csv" "$BELLWETHER_STORE/${dates#*,}.csv" 7
done
