#!/usr/bin/env python3
"""Scores forecasts of a season's peak beside a naive rule: the rest of the season is as it was in an earlier year.

    score_peaks.py OBSERVATIONS FORECAST_DIR

The date's score is the ranked probability score, in periods. The size's is the weighted interval score of ln(1 + size).
Both estimate the continuous ranked probability score, which the naive rule gets from up to ten years.
"""
import csv
import sys
from collections import defaultdict
from datetime import date, timedelta
from itertools import accumulate, combinations
from math import log1p
from pathlib import Path
from statistics import fmean
from typing import Iterator, NamedTuple

Values = dict[date, float]
LEAST_KNOWN = 0.8


class Peak(NamedTuple):
    period: int
    log_size: float


class Forecast(NamedTuple):
    chances: dict[date, float]
    log_sizes: dict[float, float]


def rows(path: Path) -> Iterator[dict[str, str]]:
    return csv.DictReader(path.read_text(encoding="utf-8").splitlines())


def read_forecasts(folder: Path) -> dict[tuple[str, date], Forecast]:
    forecasts: dict[tuple[str, date], Forecast] = defaultdict(lambda: Forecast({}, {}))
    for row in (row for path in folder.rglob("*.csv") for row in rows(path)):
        task = row["location"], date.fromisoformat(row["reference_date"])
        if row["target"].endswith(" peak"):
            forecasts[task].log_sizes[float(row["output_type_id"])] = log1p(float(row["value"]))
        elif row["output_type"] == "pmf":
            forecasts[task].chances[date.fromisoformat(row["output_type_id"])] = float(row["value"])
    return forecasts


def peak_of(values: list[float | None]) -> Peak | None:
    known = [value for value in values if value is not None]
    if len(known) < LEAST_KNOWN * len(values) or max(known) <= 0:
        return None
    return Peak(values.index(max(known)), log1p(max(known)))


def years_before(values: Values, day: date, years: int) -> float | None:
    """The value of the period that ends within three days of the same time."""
    then = day - timedelta(round(365.25 * years))
    return next((values[near] for days in range(-3, 4) if (near := then + timedelta(days)) in values), None)


def fair_crps(members: list[float], truth: float) -> float:
    """What endlessly many such members would score, so that having few costs nothing."""
    return fmean(abs(x - truth) for x in members) - fmean(abs(x - y) for x, y in combinations(members, 2)) / 2


def score(forecast: Forecast, reference: date, values: Values) -> dict[str, float] | None:
    window = sorted(forecast.chances)
    truth = peak_of([values.get(day) for day in window])
    replayed = (
        peak_of([values.get(day) if day < reference else years_before(values, day, years) for day in window])
        for years in range(1, 11)
    )
    naive = [peak for peak in replayed if peak]
    if truth is None or len(naive) < 2:
        return None

    by_then = accumulate(forecast.chances[day] for day in window)
    size, sizes = truth.log_size, forecast.log_sizes
    return {
        "date": sum((chance - (period >= truth.period)) ** 2 for period, chance in enumerate(by_then)),
        "naive date": fair_crps([peak.period for peak in naive], truth.period),
        "size": fmean(2 * (level - (size < value)) * (size - value) for level, value in sizes.items()),
        "naive size": fair_crps([peak.log_size for peak in naive], size),
        "90% of sizes hold": sizes[0.05] - 1e-3 <= size <= sizes[0.95] + 1e-3,
    }


def main(observations: str, folder: str) -> None:
    values: dict[str, Values] = defaultdict(dict)
    for row in rows(Path(observations)):
        if row["value"]:
            values[row["location"]][date.fromisoformat(row["date"])] = float(row["value"])

    scores = [
        scored
        for (location, reference), forecast in read_forecasts(Path(folder)).items()
        if (scored := score(forecast, reference, values[location]))
    ]
    means = ", ".join(f"{name} {fmean(each[name] for each in scores):.3f}" for name in scores[0])
    print(f"{Path(folder).name}: {len(scores)} tasks. {means}")


if __name__ == "__main__":
    main(*sys.argv[1:])
