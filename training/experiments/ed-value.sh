#!/usr/bin/env bash
# What ED shares are worth as an input: each season with and without them. They are the settled values, backdated, which no team had.
source "$(dirname "$0")/common.sh"

bellwether ingest respiratory "$data"/respiratory/{admissions,ili-history}.csv.gz
bellwether ingest respiratory "$data/respiratory/ed-visits-settled.csv.gz" --backdate 4
for season in flu,2023-10-14,2024-04-27 flu,2024-11-23,2025-05-31 covid,2024-11-23,2025-08-30; do
  IFS=, read -r disease from to <<<"$season"
  for companion in true false; do
    bellwether backtest respiratory --model ensemble --target "$disease-admissions" --from "$from" --to "$to" --retrain-every 4 \
      --set pooled.companion=$companion --out "$out/$disease-${from%%-*}-companion-$companion" "$@"
  done
done
