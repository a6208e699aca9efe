#!/usr/bin/env python3
"""Scores EpiNet by the hubs' own rules, with none of its code: run.py EPINET [germany|daemon|flu ...]."""

import csv
import functools
import gzip
import http.server
import math
import subprocess
import sys
import tempfile
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

DATA = Path(__file__).resolve().parents[2].parent / "shared" / "data"
GERMANY = DATA / "germany-hospital"
FLU = DATA / "us-flu"
GERMAN_LEVELS = (0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975)
FLU_SEASONS = (("2023-10-07", "2024-04-27"), ("2024-11-16", "2025-05-24"))

Target = tuple[str, str, str]
"""A location, a reference date and the end of a week."""

Quantiles = dict[float, float]


def rows(path: Path) -> Iterator[dict[str, str]]:
    with gzip.open(path, "rt") if path.suffix == ".gz" else path.open() as file:
        yield from csv.DictReader(file)


def forecasts(path: Path) -> dict[Target, Quantiles]:
    found: dict[Target, Quantiles] = defaultdict(dict)
    for row in rows(path):
        if row["location"] not in ("all", "US"):
            target = (row["location"], row["reference_date"], row["target_end_date"])
            found[target][float(row["output_type_id"])] = float(row["value"])
    return found


def interval_score(quantiles: Quantiles, truth: float) -> float:
    return 2 * sum((level - (truth < value)) * (truth - value) for level, value in quantiles.items()) / len(quantiles)


def run(epinet: str, *arguments: object) -> None:
    subprocess.run([epinet, *map(str, arguments)], check=True, capture_output=True)


def germany(epinet: str, folder: Path) -> None:
    dates = ("--from", "2021-11-22", "--to", "2022-04-29", "--every", 1)
    run(epinet, "backtest", "--config", GERMANY / "epinet.yaml", *dates, "--out", folder)
    truth = {(row["location"], row["date"]): row["truth"] for row in rows(GERMANY / "truth.csv")}
    excluded = {tuple(row.values()) for row in rows(GERMANY / "hub-excluded.csv")}
    weeks = [
        ({level: quantiles[level] for level in GERMAN_LEVELS}, float(truth[target[0], target[2]]))
        for target, quantiles in forecasts(folder / "nowcast.csv").items()
        if target not in excluded
    ]
    score = mean(interval_score(quantiles, final) for quantiles, final in weeks)
    covered = mean(quantiles[0.025] <= final <= quantiles[0.975] for quantiles, final in weeks)
    print(f"Germany: score {score:.2f}, in the 95% interval {covered:.3f}, {len(weeks)} nowcasts")


def daemon(epinet: str, folder: Path, first: str = "2021-09-21", last: str = "2021-12-20") -> None:
    """Serves the German versions one by one, without their column, to a daemon that keeps a day of advice."""
    changes: dict[str, list[dict[str, str]]] = defaultdict(list)
    for row in rows(GERMANY / "admissions-versions.csv.gz"):
        changes[row["as_of"]].append(row)

    class Quiet(http.server.SimpleHTTPRequestHandler):
        def log_message(self, format: str, *args: object) -> None:
            pass

        def do_GET(self) -> None:
            # Versions follow each other within a second, which a modification time cannot tell.
            del self.headers["If-Modified-Since"]
            super().do_GET()

    server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Quiet, directory=str(folder)))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    text = (GERMANY / "epinet.yaml").read_text().replace("version: as_of, ", "")
    text = text.replace("admissions-versions.csv.gz", f"http://127.0.0.1:{server.server_port}/feed.csv")
    text = text.replace("regions.csv", f"{GERMANY}/regions.csv").replace("../germany", f"{DATA}/germany")
    (folder / "daemon.yaml").write_text(text + 'schedule: {cron: "* * * * * ?"}\nretention_days: 1\n')

    places = ["--out", f"{folder}/out", "--state", f"{folder}/state", "--listen", "127.0.0.1:0"]
    process = subprocess.Popen([epinet, "serve", "--config", f"{folder}/daemon.yaml", *places], stderr=subprocess.DEVNULL)
    cells: dict[tuple[str, str], str] = {}
    try:
        for version in sorted(date for date in changes if first <= date <= last):
            cells |= {(row["date"], row["location"]): row["value"] for row in changes[version]}
            lines = [f"{date},{location},{value}\n" for (date, location), value in cells.items()]
            (folder / "next.csv").write_text("date,location,value\n" + "".join(lines))
            (folder / "next.csv").replace(folder / "feed.csv")
            deadline = time.monotonic() + 120
            while not (folder / "out/germany-hospital" / version).exists():
                if process.poll() is not None or time.monotonic() > deadline:
                    sys.exit(f"The daemon did not publish {version}.")
                time.sleep(0.05)
    finally:
        process.terminate()
        process.wait()
        server.shutdown()

    places = ["--out", f"{folder}/column", "--state", f"{folder}/column-state"]
    run(epinet, "run", "--config", GERMANY / "epinet.yaml", "--as-of", last, *places)
    fetched = forecasts(folder / "out/germany-hospital" / last / "nowcast.csv")
    by_column = forecasts(folder / "column/germany-hospital" / last / "nowcast.csv")
    apart = max(
        abs(fetched[target][level] - value) / max(1, value)
        for target, quantiles in by_column.items()
        for level, value in quantiles.items()
    )
    print(f"Daemon: on {last} its {len(fetched)} nowcasts are at most {apart:.2%} from those of the version column")


def flu(epinet: str, folder: Path) -> None:
    text = (FLU / "epinet.yaml").read_text().replace("source: ", f"source: {FLU}/")
    hub = "hub: {target: wk inc flu hosp, reference_days_after: 7, first_horizon: 0}\n"
    (folder / "flu.yaml").write_text(text + hub)
    versions = sorted(rows(FLU / "admissions-versions.csv.gz"), key=lambda row: row["as_of"])
    newest = {(row["location"], row["date"]): row["value"] for row in versions}
    truth = {week: float(value) for week, value in newest.items() if value not in ("", "NA")}
    models = {name: forecasts(FLU / f"hub-{name}.csv.gz") for name in ("baseline", "ensemble", "flusion")}

    def score(model: dict[Target, Quantiles], target: Target) -> float:
        logarithms = {level: math.log1p(value) for level, value in model[target].items()}
        return interval_score(logarithms, math.log1p(truth[target[0], target[2]]))

    for first, last in FLU_SEASONS:
        run(epinet, "backtest", "--config", folder / "flu.yaml", "--from", first, "--to", last, "--out", folder)
        models["epinet"] = forecasts(folder / "hub.csv")
        shared = [
            target
            for target in models["epinet"]
            if (target[0], target[2]) in truth and all(target in model for model in models.values())
        ]
        baseline = sum(score(models["baseline"], target) for target in shared)
        for name, model in models.items():
            relative = sum(score(model, target) for target in shared) / baseline
            covered = mean(model[key][0.05] <= truth[key[0], key[2]] <= model[key][0.95] for key in shared)
            print(f"US flu from {first}: {name} {relative:.3f}, in the 90% interval {covered:.3f}, {len(shared)} targets")


if __name__ == "__main__":
    parts = {"germany": germany, "daemon": daemon, "flu": flu}
    for part in sys.argv[2:] or parts:
        with tempfile.TemporaryDirectory() as scratch:
            parts[part](sys.argv[1], Path(scratch))
