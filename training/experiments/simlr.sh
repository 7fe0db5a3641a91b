#!/usr/bin/env bash
# Weekly cases in the US, its states and Canada's provinces, for target weeks from September 2020 to March 2021. The counts are revised data.
source "$(dirname "$0")/common.sh"

bellwether ingest cases "$data/covid-2020/jhu/UID_ISO_FIPS_LookUp_Table.csv.gz"
bellwether ingest cases "$data/covid-2020/nyt/us-states.csv.gz" "$data/covid-2020/jhu/time_series_covid19_confirmed_global.csv.gz" \
  "$data"/covid-2020/oxcgrt/*.csv.gz --backdate 1
bellwether backtest cases --model simlr --target cases --from 2020-08-29 --to 2021-03-27 --out "$out" "$@"
