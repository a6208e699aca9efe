"""Forecasts and R on every shared feed."""

from pathlib import Path
from statistics import mean

import beds
import hubs
from common import Bench, Figures, Rows, rows
from feeds import FEEDS, UNSEEN, Feed


def measure(bench: Bench, only: str) -> Rows:
    for feed in FEEDS:
        if only.lower() in feed.name.lower() and not (bench.quick and feed.is_slow):
            folder = feed.backtest(bench)
            yield "forecasts", feed.name, forecast(feed, folder)
            yield from reproduction(feed, folder)
            yield from beds.measure(feed, folder)
            yield from hubs.measure(feed, folder)


def unseen(bench: Bench, only: str) -> Rows:
    for feed in UNSEEN:
        if only.lower() in feed.name.lower():
            yield "unseen", feed.name, forecast(feed, feed.backtest(bench))


def forecast(feed: Feed, folder: Path) -> Figures:
    pooled = {row["horizon"]: row for row in rows(folder / "scores.csv") if (row["model"], row["location"]) == ("epinet", "")}
    figures = {"score": float(pooled[feed.weeks]["relative_wis"]), "score_1_4": float(pooled["1-4"]["relative_wis"])}
    for name, weeks in (("near", "12"), ("far", "34")):
        counts = [float(pooled[week]["forecasts"]) for week in weeks]
        for level in ("50", "90"):
            held = [float(pooled[week][f"coverage_{level}"]) * count for week, count in zip(weeks, counts)]
            figures[f"{name}_{level}"] = mean(held) / mean(counts)
    return figures


def reproduction(feed: Feed, folder: Path) -> Rows:
    for row in rows(folder / "reproduction_scores.csv"):
        if row["location"] == "" and int(row["estimates"]) >= 10:
            columns = {"score": "error", "torn": "torn", "held": "coverage_90", "held_with_noise": "coverage_90_with_noise"}
            yield "reproduction", feed.name, {name: float(row[column]) for name, column in columns.items() if column in row}
