# shellcheck shell=bash disable=SC2034
# Sourced by each experiment: checks its arguments, builds the command unless $BELLWETHER names one, and makes a store of its own.
set -euo pipefail
if [ $# -lt 2 ]; then
  echo "usage: $(basename "$0") DATA_DIR OUT_DIR [more options for backtest]" >&2
  exit 2
fi
data=$1 out=$2
shift 2
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
if [ -z "${BELLWETHER:-}" ]; then
  DOTNET_CLI_TELEMETRY_OPTOUT=1 dotnet build "$here/../../cli" -c Release --nologo -v quiet >&2
  BELLWETHER=$here/../../cli/bin/Release/net10.0/bellwether
fi
BELLWETHER_STORE=$(mktemp -d)
export BELLWETHER_STORE
trap 'rm -rf "$BELLWETHER_STORE"' EXIT

# $BELLWETHER is a path, or a command with arguments such as "dotnet bellwether.dll".
bellwether() {
  # shellcheck disable=SC2086
  if [ -f "$BELLWETHER" ]; then "$BELLWETHER" "$@"; else command $BELLWETHER "$@"; fi
}

# The 2020 covariates exist only in their final versions, so they are backdated by their usual delays.
ingest_covariates_2020() {
  bellwether ingest "$1" "$data"/covid-2020/oxcgrt/{c1m,c2m,c3m,c4m,c6m,h6m}_*.csv.gz --backdate 1
  bellwether ingest "$1" "$data/covid-2020/descartes/DL-us-m50_index.csv.gz" --backdate 3
}

ingest_state_inputs_2020() {
  bellwether ingest "$1" "$data/covid-2020/jhu/UID_ISO_FIPS_LookUp_Table.csv.gz" "$data"/covid-2020/static/{states,SVI2018_US_COUNTY,icu-beds-counties}.csv.gz
  bellwether ingest "$1" "$data/covid-2020/covidtracking/all-states-history.csv.gz" --backdate 1
  ingest_covariates_2020 "$1"
}

ingest_jhu_releases() {
  for release in "$data"/covid-2020/jhu/vintages/2020-0*; do
    bellwether ingest "$1" "$release"/*.csv.gz --as-of "$(basename "$release")" --level "$2"
  done
}

ingest_counties_2020() {
  ingest_jhu_releases "$1" county
  bellwether ingest "$1" "$data"/covid-2020/static/{SVI2018_US_COUNTY,icu-beds-counties}.csv.gz "$data/covid-2020/jhu/UID_ISO_FIPS_LookUp_Table.csv.gz"
  ingest_covariates_2020 "$1"
}

# Like the DeepCOVIDNet paper, one late download of the counts.
ingest_surge_inputs() {
  bellwether ingest "$1" "$data"/covid-2020/jhu/vintages/2020-06-30/*.csv.gz --backdate 0 --level county
  bellwether ingest "$1" "$data"/covid-2020/static/{SVI2018_US_COUNTY,CCVI_raw}.csv.gz "$data/covid-2020/flows/commuters.csv.gz"
  bellwether ingest "$1" "$data/covid-2020/descartes/DL-us-m50_index.csv.gz" "$data/covid-2020/mobility/facebook-counties.csv.gz" --backdate 3
}

ingest_weekly_2020() {
  bellwether ingest "$1" "$data"/covid-2020/weekly/{jhu-states,deepcovid-signals}.csv.gz
}

ingest_respiratory() {
  bellwether ingest respiratory "$data"/respiratory/{admissions,ed-visits,ili-history}.csv.gz
}
