#!/usr/bin/env python3
"""Scores daily forecasts of a running total beside a straight line, which extends the last seven days' mean rise.

    score_totals.py FORECASTS KNOWN.csv [LATER.csv [DAYS]]

FORECASTS is a file that `backtest` wrote, or a folder of them. The others are what `observations --format csv` prints.
The truth is the total in KNOWN on the origin plus the rise since then in LATER, so that restated history is nobody's
error. The 50 states and DC, or their counties, are scored on every day of the horizon, or on its first DAYS.
"""
import csv
import json
import sys
from collections import defaultdict
from datetime import date, timedelta
from pathlib import Path
from statistics import mean

Cell = tuple[float, float, bool]


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def totals(path: str) -> dict[tuple[str, date], float]:
    return {(row["location"], date.fromisoformat(row["date"])): float(row["value"]) for row in rows(Path(path))}


def summary(cells: list[Cell]) -> str:
    return json.dumps(
        {name: round(mean(cell[i] for cell in cells), 3) for i, name in enumerate(("mae", "line_mae", "coverage_80"))}
    )


def main(source: str, known_path: str, later_path: str = "", days: str = "999") -> None:
    known, later = totals(known_path), totals(later_path or known_path)
    forecasts: dict[tuple[date, str, int], dict[str, float]] = defaultdict(dict)
    for path in sorted(Path(source).glob("*.csv")) if Path(source).is_dir() else [Path(source)]:
        for row in (row for row in rows(path) if row["location"] < "57" and int(row["horizon"]) <= int(days)):
            task = date.fromisoformat(row["reference_date"]), row["location"], int(row["horizon"])
            forecasts[task][row["output_type_id"]] = float(row["value"])

    scores: dict[date, list[Cell]] = defaultdict(list)
    for (origin, location, lead), quantiles in forecasts.items():
        now = known[location, origin]
        truth = now + later[location, origin + timedelta(lead)] - later[location, origin]
        line = now + lead * max(0, now - known[location, origin - timedelta(7)]) / 7
        scores[origin].append(
            (abs(quantiles["0.5"] - truth), abs(line - truth), quantiles["0.1"] <= truth <= quantiles["0.9"])
        )

    for origin, cells in sorted(scores.items()):
        print(origin, summary(cells))
    print(summary([cell for cells in scores.values() for cell in cells]))


if __name__ == "__main__":
    if not 3 <= len(sys.argv) <= 5:
        sys.exit(__doc__)
    main(*sys.argv[1:])
