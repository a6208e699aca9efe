#!/usr/bin/python3
"""Fits the coefficients of SeasonalForecast.cs, and scores each season by a fit that left it out. Needs NumPy."""

import csv
import datetime
import gzip
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

DATA = Path(__file__).resolve().parents[2].parent / "shared" / "data"
TERMS = ("Growth", "Season", "Holiday", "Lead", "OwnGrowth", "Chance")
WEEKS = (1, 2, 3, 4)


@dataclass(frozen=True)
class Feed:
    first: datetime.date
    counts: Array
    """By region and week."""

    @staticmethod
    def of(cells: dict[tuple[str, datetime.date], float]) -> "Feed":
        regions = sorted({region for region, _ in cells})
        first = min(date for _, date in cells)
        counts = np.full((len(regions), (max(date for _, date in cells) - first).days // 7 + 1), np.nan)
        for (region, date), count in cells.items():
            counts[regions.index(region), (date - first).days // 7] = count
        return Feed(first, counts)

    def weeks(self, start: str, count: int) -> range:
        week = (datetime.date.fromisoformat(start) - self.first).days // 7
        return range(week, week + count)


def united_states() -> Feed:
    with gzip.open(DATA / "us-flu/admissions-versions.csv.gz", "rt") as file:
        rows = sorted(csv.DictReader(file), key=lambda row: row["as_of"])
    known = (row for row in rows if row["location"] != "US" and row["value"] not in ("", "NA"))
    return Feed.of({(row["location"], datetime.date.fromisoformat(row["date"])): float(row["value"]) for row in known})


def germany() -> Feed:
    with (DATA / "germany-flu/feed.tsv").open(encoding="utf-8-sig") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["Altersgruppe"] == "00+"]
    states = (row for row in rows if row["Region_Id"] not in ("00", "NA"))
    return Feed.of({(row["Region"], end_of(row["Meldewoche"])): float(row["Fallzahl"]) for row in states})


def end_of(week: str) -> datetime.date:
    return datetime.date.fromisocalendar(int(week[:4]), int(week[6:]), 7)


def weighted(values: Array, weights: Array, axis: int) -> Array:
    """The mean of the known values."""
    return np.nansum(values * weights, axis) / np.nansum(np.isfinite(values) * weights, axis)


def smoothed(curve: Array, week: int, deviation: float) -> float:
    reach = int(2.5 * deviation)
    near = np.arange(max(0, week - reach), min(len(curve), week + reach + 1))
    return float(weighted(curve[near], np.exp(-(((near - week) / deviation) ** 2) / 2), 0))


def terms(counts: Array, ahead: int) -> Array:
    """By region and term, from the counts up to an origin."""
    logarithms = np.log1p(counts)
    size = np.nanmean(counts, 1, keepdims=True)
    common = weighted(logarithms - np.log1p(size), size / (size + 10), 0)
    peak = np.nanmax(common)
    lead = logarithms - common
    lead -= weighted(lead, np.exp((common - peak) / 2), 1)[:, None]

    years = [week for k in range(1, 6) if (week := len(common) - 1 - round(k * 365.25 / 7)) >= 3]
    heights = np.array([np.exp(np.nanmax(common[max(0, week - 26) : week + 27]) - peak) for week in years])
    shares = heights / (heights.sum() + 0.2)
    gaps = [smoothed(common, week + ahead, 2) - common[-1] for week in years]
    dips = [[common[k] - smoothed(common, k, 1.2) for k in (week, week + ahead)] for week in years]
    growth = 0.6 * (common[-1] - common[-2]) + 0.4 * (common[-2] - common[-3])
    season = np.clip(shares @ np.nan_to_num(gaps), -1, 1)
    holiday = shares @ np.nan_to_num([later - now for now, later in dips])

    recent = np.nan_to_num(counts[:, -2:].mean(1))
    signal = recent / (recent + 10)
    before = np.nan_to_num(lead[:, -2] - lead[:, -4]) / 2
    chance = (1 - signal) * (np.nan_to_num(lead[:, -1] - lead[:, -2]) + 0.8 * before)
    return np.nan_to_num(np.stack(np.broadcast_arrays(growth, season, holiday, lead[:, -1], signal * before, chance), 1))


@dataclass(frozen=True)
class Sample:
    """One season's forecasts for one week ahead."""

    terms: Array
    changes: Array
    weight: float

    @staticmethod
    def of(feed: Feed, origins: range, ahead: int, weight: float) -> "Sample":
        found = np.concatenate([terms(feed.counts[:, : origin + 1], ahead) for origin in origins])
        logarithms = np.log1p(feed.counts)
        changes = np.concatenate([logarithms[:, origin + ahead] - logarithms[:, origin] for origin in origins])
        known = np.isfinite(changes)
        return Sample(found[known], changes[known], weight)


def fit(samples: list[Sample]) -> Array:
    """Least absolute errors, by reweighted least squares with a slight ridge."""
    design = np.concatenate([sample.terms for sample in samples])
    changes = np.concatenate([sample.changes for sample in samples])
    prior = np.concatenate([np.full(len(sample.changes), sample.weight / len(sample.changes)) for sample in samples])
    weights = prior
    for _ in range(5):
        scaled = design.T * weights
        coefficients: Array = np.linalg.solve(scaled @ design + 0.02 * np.eye(len(TERMS)), scaled @ changes)
        weights = prior / np.maximum(0.2, np.abs(changes - design @ coefficients))
    return coefficients


def relative_error(samples: list[Sample], by_week: list[Array]) -> float:
    """The mean absolute error of the logarithm, over that of "same as last week"."""
    errors = sum(np.abs(one.changes - one.terms @ by).sum() for one, by in zip(samples, by_week))
    return float(errors / sum(np.abs(one.changes).sum() for one in samples))


def main() -> None:
    us = united_states()
    de = germany()

    # A US season has three times the regions of a German one, and weighs double. Summers matter little.
    periods = {
        "US 2022-23": (us, us.weeks("2022-10-15", 30), 1),
        "US 2023-24": (us, us.weeks("2023-10-07", 30), 2),
        "US 2024-25": (us, us.weeks("2024-11-16", 28), 2),
        **{f"Germany {y}-{y - 1999}": (de, de.weeks(f"{y}-10-05", 30), 1) for y in range(2022, 2026)},
        "US summer 2023": (us, us.weeks("2023-05-27", 18), 0.3),
        "German summer 2024": (de, de.weeks("2024-05-05", 20), 0.3),
    }
    samples = {
        name: [Sample.of(feed, origins, ahead, weight) for ahead in WEEKS]
        for name, (feed, origins, weight) in periods.items()
    }

    def without(left_out: str) -> list[Array]:
        return [fit([weeks[k] for name, weeks in samples.items() if name != left_out]) for k in range(len(WEEKS))]

    overall = without("")
    for coefficients in overall:
        print(", ".join(f"{term}: {value:.2f}" for term, value in zip(TERMS, coefficients)))
    for name, weeks in samples.items():
        print(f"{name}: {relative_error(weeks, overall):.3f} in the fit, {relative_error(weeks, without(name)):.3f} left out")


if __name__ == "__main__":
    with np.errstate(invalid="ignore"):
        main()
