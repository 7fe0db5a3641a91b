#!/usr/bin/env bash
# The season's peak in five weekly series and one monthly, forecast by `pooled`. Final values are backdated.
source "$(dirname "$0")/common.sh"

# Takes a name, a signal, a file and its options for ingest. Of several releases, the last counts.
ingest_final() {
  local name=$1 signal=$2 file=$3
  shift 3
  bellwether ingest "$name-released" "$data/$file" "$@" >&2
  bellwether observations "$name-released" --signal "$signal" --format csv >"$out/$name.csv"
  bellwether ingest "$name" "$out/$name.csv" --signal "$signal" --places own --week-dates end --backdate 4 >&2
}

# The rounds and the window are each two days of the year, with the second in the next year unless it is later.
seasons() {
  local name=$1 signal=$2 every=$3 rounds=$4 window=$5 year
  shift 5
  for year in "$@"; do
    bellwether backtest "$name" --model pooled --target "$signal" --every "$every" --retrain-every 99 --with peak \
      --from "$year-${rounds%:*}" --to "$(end_of "$year" "$rounds")" \
      --peak-from "$year-${window%:*}" --peak-to "$(end_of "$year" "$window")" --out "$out/$name/$year" >&2
  done
  python3 "$here/score_peaks.py" "$out/$name.csv" "$out/$name"
}

end_of() { if [[ ${2#*:} > ${2%:*} ]]; then echo "$1-${2#*:}"; else echo "$(($1 + 1))-${2#*:}"; fi; }

mkdir -p "$out"
ingest_final us-ili ili respiratory/ili-history.csv.gz
seasons us-ili ili 14 11-15:02-28 11-01:05-15 {2013..2018}
ingest_final europe-ili ili-rate world/europe-ili-2024/data.csv.gz --places own
seasons europe-ili ili-rate 14 11-15:02-28 11-01:04-30 2017 2018 {2022..2024}
ingest_final norovirus norovirus diseases/germany.csv.gz --places own
seasons norovirus norovirus 14 11-01:02-28 10-01:05-31 {2013..2017}
ingest_final rotavirus rotavirus diseases/germany.csv.gz --places own
seasons rotavirus rotavirus 14 12-15:04-15 11-01:07-15 {2013..2017}
ingest_final chickenpox chickenpox diseases/hungary-chickenpox.csv.gz --places own
seasons chickenpox chickenpox 14 12-01:04-15 11-01:07-15 {2009..2013}
ingest_final dengue disease-cases monthly/thailand.csv.gz
seasons dengue disease-cases 1 02-01:07-31 02-01:12-31 {2015..2019}
