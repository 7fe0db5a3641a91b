#!/usr/bin/env python3
"""Scores daily forecasts of a running total beside a straight line, which extends the last seven days' mean rise.

    score_totals.py OBSERVATIONS.csv FORECAST_DIR

OBSERVATIONS.csv is what `bellwether observations --format csv` prints. The 50 states and DC are scored, over every day of the horizon.
"""
import csv
import json
import sys
from collections import defaultdict
from datetime import date, timedelta
from pathlib import Path
from statistics import mean


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def main(observations: Path, folder: Path) -> None:
    total = {(row["location"], date.fromisoformat(row["date"])): float(row["value"]) for row in rows(observations)}
    forecasts: dict[tuple[date, str, int], dict[str, float]] = defaultdict(dict)
    for row in (row for path in sorted(folder.glob("*.csv")) for row in rows(path) if row["location"] < "60"):
        forecasts[date.fromisoformat(row["reference_date"]), row["location"], int(row["horizon"])][row["output_type_id"]] = float(row["value"])

    scores: dict[date, list[tuple[float, float, bool]]] = defaultdict(list)
    for (origin, location, lead), quantiles in forecasts.items():
        now, truth = total[location, origin], total[location, origin + timedelta(lead)]
        line = now + lead * max(0, now - total[location, origin - timedelta(7)]) / 7
        scores[origin].append((abs(quantiles["0.5"] - truth), abs(line - truth), quantiles["0.1"] <= truth <= quantiles["0.9"]))

    def summary(cells: list[tuple[float, float, bool]]) -> str:
        return json.dumps({name: round(mean(cell[i] for cell in cells), 3) for i, name in enumerate(("mae", "line_mae", "coverage_80"))})

    for origin, cells in sorted(scores.items()):
        print(origin, summary(cells))
    print(summary([cell for cells in scores.values() for cell in cells]))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]))
