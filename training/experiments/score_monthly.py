#!/usr/bin/env python3
"""Scores a monthly backtest's medians beside the mean of the same month in earlier years.

    score_monthly.py DATA_FILE FORECAST_DIR
"""
import csv
import gzip
import sys
from collections import defaultdict
from math import log1p
from pathlib import Path
from statistics import fmean


def main(data: str, folder: str) -> None:
    cases: dict[str, dict[str, float]] = defaultdict(dict)
    with gzip.open(data, "rt", encoding="utf-8") as table:
        for row in csv.DictReader(table):
            if row["disease_cases"]:
                cases[row["location"]][row["time_period"]] = float(row["disease_cases"])

    quantiles: dict[tuple[str, str, str], dict[str, float]] = defaultdict(dict)
    for path in Path(folder).glob("*.csv"):
        for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
            task = row["location"], row["reference_date"][:7], row["target_end_date"][:7]
            quantiles[task][row["output_type_id"]] = float(row["value"])

    tasks: list[tuple[float, float, dict[str, float]]] = []
    for (location, reference, month), forecast in quantiles.items():
        earlier = [value for past, value in cases[location].items() if past < reference and past[5:] == month[5:]]
        if earlier and month in cases[location]:
            tasks.append((cases[location][month], fmean(earlier), forecast))

    ours = fmean(abs(truth - forecast["0.5"]) for truth, _, forecast in tasks)
    usual = fmean(abs(truth - mean) for truth, mean, _ in tasks)
    our_log = fmean(abs(log1p(truth) - log1p(forecast["0.5"])) for truth, _, forecast in tasks)
    usual_log = fmean(abs(log1p(truth) - log1p(mean)) for truth, mean, _ in tasks)
    held = fmean(forecast["0.025"] <= truth <= forecast["0.975"] for truth, _, forecast in tasks)
    print(f"{len(tasks)} tasks. MAE {ours:.1f} against the same month's mean's {usual:.1f}; "
          f"on the log scale {our_log:.3f} against {usual_log:.3f}. 95% intervals hold {held:.1%}.")


if __name__ == "__main__":
    main(*sys.argv[1:])
