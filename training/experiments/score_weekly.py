#!/usr/bin/env python3
"""The weekly scores that the DeepCOVID and SIMLR papers report.

    score_weekly.py deepcovid DATA_DIR FORECAST_DIR   the nation's MAPE and the paper's interval score, by weeks ahead
    score_weekly.py simlr DATA_DIR FORECAST_DIR       MAPE, MAE and correlation by region and weeks ahead,
                                                      and a paired t-test against the hub ensemble

The truth is the rise in JHU's totals, as last downloaded.
"""
import csv
import gzip
import math
import sys
from collections import defaultdict
from datetime import date, datetime, timedelta
from pathlib import Path
from statistics import correlation, mean, stdev

Task = tuple[str, date, int]
LEADS, WEEK = range(1, 5), timedelta(7)
PROVINCES = {
    "Alberta": "AB",
    "British Columbia": "BC",
    "Manitoba": "MB",
    "Ontario": "ON",
    "Quebec": "QC",
    "Saskatchewan": "SK",
}


def rows(path: Path) -> list[dict[str, str]]:
    with gzip.open(path, "rt", newline="") if path.suffix == ".gz" else path.open(newline="") as file:
        return list(csv.DictReader(file))


def truths(data: Path, signal: str) -> dict[tuple[str, date], float]:
    releases = rows(data / "covid-2020/weekly/jhu-states.csv.gz")
    last = max(row["as_of"] for row in releases)
    total = {
        (row["location"], date.fromisoformat(row["date"])): float(row[f"cumulative-{signal}"])
        for row in releases
        if row["as_of"] == last
    }
    for row in rows(data / "covid-2020/jhu/time_series_covid19_confirmed_global.csv.gz") if signal == "cases" else []:
        if code := PROVINCES.get(row["Province/State"]):
            total |= {
                (f"CA-{code}", datetime.strptime(day, "%m/%d/%y").date()): float(value)
                for day, value in row.items()
                if day[0].isdigit()
            }
    return {
        (place, day): value - total[place, day - WEEK]
        for (place, day), value in total.items()
        if (place, day - WEEK) in total
    }


def forecasts(folder: Path) -> dict[Task, dict[str, float]]:
    found: dict[Task, dict[str, float]] = defaultdict(dict)
    for row in (row for path in folder.glob("*.csv") for row in rows(path)):
        task = row["location"], date.fromisoformat(row["target_end_date"]), int(row["horizon"]) + 1
        found[task][row["output_type_id"]] = float(row["value"])
    return found


def two_sided_p(t: float, freedom: int) -> float:
    """Student's density, integrated from 0 to |t| by the midpoint rule."""
    height = math.exp(math.lgamma((freedom + 1) / 2) - math.lgamma(freedom / 2)) / math.sqrt(freedom * math.pi)
    area: float = (
        sum(height * (1 + ((i + 0.5) * t / 2000) ** 2 / freedom) ** (-(freedom + 1) / 2) for i in range(2000))
        * abs(t)
        / 2000
    )
    return max(0.0, 1 - 2 * area)


def deepcovid(data: Path, folder: Path) -> None:
    truth, ours = truths(data, "deaths"), forecasts(folder)
    for lead in LEADS:
        cells = [
            (quantiles, truth[place, day])
            for (place, day, ahead), quantiles in ours.items()
            if (place, ahead) == ("US", lead)
        ]
        scores = {
            alpha: mean(q[high] - q[low] + 2 / alpha * (max(0, q[low] - y) + max(0, y - q[high])) for q, y in cells)
            for alpha, low, high in ((0.7, "0.35", "0.65"), (0.3, "0.15", "0.85"))
        }
        print(
            f"{lead} weeks: MAPE {100 * mean(abs(q['0.5'] / y - 1) for q, y in cells):.1f}, "
            f"interval score {scores[0.7]:.0f} (0.7), {scores[0.3]:.0f} (0.3)"
        )


def simlr(data: Path, folder: Path) -> None:
    truth, ours = truths(data, "cases"), forecasts(folder)
    weeks = [date(2020, 9, 19) + i * WEEK for i in range(28)]

    def measures(place: str, lead: int) -> tuple[float, float, float]:
        pairs = [(ours[place, day, lead]["0.5"], truth[place, day]) for day in weeks if truth[place, day] > 0]
        return (
            100 * mean(abs(f / y - 1) for f, y in pairs),
            mean(abs(f - y) for f, y in pairs),
            correlation([f for f, _ in pairs], [y for _, y in pairs]),
        )

    states = sorted({place for place, _, _ in ours if place < "57"})
    for name, places in [*((code, [f"CA-{code}"]) for code in PROVINCES.values()), ("US", ["US"]), ("States", states)]:
        table = [[mean(measures(place, lead)[i] for place in places) for lead in LEADS] for i in range(3)]
        print(
            name,
            *(" / ".join(f"{value:.{digits}f}" for value in line) for line, digits in zip(table, (0, 0, 2))),
            sep=" | ",
        )

    hub = {}
    for row in rows(data / "covid-2020/weekly/hub-point-forecasts.csv.gz"):
        if row["target"] == "cases" and "ensemble" in row["model"]:
            end = date.fromisoformat(row["target_end_date"])
            lead = ((end - date.fromisoformat(row["forecast_date"])).days + 2) // 7
            hub[row["location"], end, lead] = float(row["value"])
    for lead in LEADS:
        # States share their weeks' surprises, so a pair is one week's mean over the states.
        shared = [
            [(place, day, lead) for place in states if (place, day, lead) in hub and truth[place, day] > 0]
            for day in weeks
        ]
        errors = [
            (
                mean(abs(ours[task]["0.5"] / truth[task[:2]] - 1) for task in tasks),
                mean(abs(hub[task] / truth[task[:2]] - 1) for task in tasks),
            )
            for tasks in shared
            if tasks
        ]
        gaps = [a - b for a, b in errors]
        t = mean(gaps) / stdev(gaps) * math.sqrt(len(gaps))
        print(
            f"{lead} weeks: MAPE {100 * mean(a for a, _ in errors):.1f}, "
            f"hub ensemble {100 * mean(b for _, b in errors):.1f}, "
            f"t {t:.2f}, p {two_sided_p(t, len(gaps) - 1):.3f}, {len(gaps)} weeks"
        )


if __name__ == "__main__":
    if len(sys.argv) != 4 or sys.argv[1] not in ("deepcovid", "simlr"):
        sys.exit(__doc__)
    (deepcovid if sys.argv[1] == "deepcovid" else simlr)(Path(sys.argv[2]), Path(sys.argv[3]))
