#!/usr/bin/env bash
# Cumulative deaths by county, 14 days ahead, from the paper's four Tuesdays, on JHU's counts as they were published.
source "$(dirname "$0")/common.sh"

ingest_jhu_releases counties county
bellwether ingest counties "$data"/covid-2020/static/{SVI2018_US_COUNTY,icu-beds-counties}.csv.gz "$data/covid-2020/jhu/UID_ISO_FIPS_LookUp_Table.csv.gz"
ingest_covariates_2020 counties
for dates in "--from 2020-05-19 --to 2020-05-26" "--from 2020-06-09 --to 2020-06-16"; do
  bellwether backtest counties --model seir --target cumulative-deaths $dates --out "$out" --config "$here/seir-counties.conf" "$@"
done
