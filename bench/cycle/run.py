#!/usr/bin/env python3
"""Times whole cycles, each on an empty store, from the start of the process to the published folder.

Usage:
  run.py beside EPINET OTHER [DATA]   the real feeds, stage by stage, beside another release
  run.py growth EPINET                ten times the regions, the days, the links and the versions
"""

import csv
import json
import math
import os
import random
import sqlite3
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from pathlib import Path

REPEATS = int(os.environ.get("REPEATS", "3"))
STAGES = ["read", "model", "write", "store"]


@dataclass(order=True)
class Timing:
    seconds: float
    processor_seconds: float
    peak_megabytes: float
    published_megabytes: float
    stages: list[float]

    def row(self, label: str) -> str:
        stages = " | ".join(f"{seconds:.1f}" for seconds in self.stages)
        sizes = f"{self.peak_megabytes:.0f} MB | {self.published_megabytes:.0f} MB"
        return f"| {label} | {self.seconds:.1f} s | {self.processor_seconds:.1f} s | {sizes} | {stages} |"


def once(epinet: str, arguments: list[str]) -> Timing:
    with tempfile.TemporaryDirectory() as work:
        start = time.monotonic()
        command = [epinet, *arguments, "--out", f"{work}/out", "--state", f"{work}/state"]
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
        seconds = time.monotonic() - start
        if status != 0:
            sys.exit(f"{' '.join(command)} failed.")
        published = sum(file.stat().st_size for file in Path(work).glob("out/*/revisions/*/*"))
        stages: list[float] = []
        if arguments[0] == "run":
            (details,) = sqlite3.connect(f"{work}/state/epinet.db").execute("SELECT details FROM runs").fetchone()
            stages = [json.loads(details)["stage_seconds"][stage] for stage in STAGES]
        return Timing(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, published / 1e6, stages)


def median(epinet: str, *arguments: str) -> Timing:
    return in_turns([epinet, *arguments])[0]


def in_turns(*runs: list[str]) -> list[Timing]:
    """Each command's median. They take turns, so that a machine whose speed drifts favours none."""
    rounds = [[once(run[0], run[1:]) for run in runs] for _ in range(REPEATS)]
    return [sorted(timings)[REPEATS // 2] for timings in zip(*rounds)]


def variant(config: Path, folder: Path, name: str, text: str) -> str:
    """Another configuration of the same files."""
    for source in config.parent.iterdir():
        if not (folder / source.name).exists():
            (folder / source.name).symlink_to(source)
    (folder / name).write_text(text)
    return str(folder / name)


def with_signals(counties: Path, folder: Path) -> str:
    """The counties' configuration, with admissions and visits that are drawn from their cases."""
    draw = random.Random(1)
    with counties.with_name("confirmed.csv").open() as file:
        rows = list(csv.DictReader(file))
    days = [key for key in rows[0] if key[0].isdigit()]
    with (folder / "signals.csv").open("w") as file:
        file.write("date,region,admissions,visits\n")
        for row in (row for row in rows if row["FIPS"]):
            totals = [float(row[day]) for day in days]
            for k in range(4, len(days)):
                counts = (int(share * max(0, totals[k - lag] - totals[k - lag - 1]) + draw.random()) for share, lag in ((0.1, 3), (0.5, 0)))
                file.write(f"{datetime.strptime(days[k], '%m/%d/%y').date()},{row['FIPS']},{','.join(map(str, counts))}\n")
    feed = "feeds:\n  - {source: signals.csv, counts: new, columns: {admissions: admissions, visits: visits}}\n"
    return variant(counties, folder, "signals.yaml", counties.read_text().replace("feeds:\n", feed))


def synthetic(folder: Path, regions: int, days: int, neighbours: int = 0, versions: int = 0) -> str:
    """A wave in regions on a grid. Without neighbours there are no trips. Each version revises the week before it."""
    draw = random.Random(1)
    side = math.ceil(math.sqrt(regions))
    dates = [date(2021, 1, 1) + timedelta(day) for day in range(days)]
    with (folder / "regions.csv").open("w") as file:
        file.write("region,population,latitude,longitude\n")
        file.writelines(f"r{i},{draw.randint(50, 500)}000,{30 + i // side * 0.15},{i % side * 0.15}\n" for i in range(regions))
    with (folder / "mobility.csv").open("w") as file:
        file.write("origin,destination,trips\n")
        file.writelines(f"r{i},r{(i + k) % regions},{1000 // k}\n" for i in range(regions) for k in range(1, neighbours + 1))
    with (folder / "feed.csv").open("w") as file:
        file.write("date,region,confirmed,version\n")
        for i in range(regions):
            for day, today in enumerate(dates):
                mean = 20 * math.exp(math.sin((day - days) / 30 + i % 5 / 10))
                cases = max(0, round(draw.gauss(mean, math.sqrt(mean))))
                is_revised = days - versions <= day
                if is_revised:
                    file.write(f"{today},r{i},{cases // 2},{today}\n")
                if not is_revised or day + 1 < days:
                    file.write(f"{today},r{i},{cases},{dates[min(days - 1, max(day + 1, days - versions))]}\n")
    feed = "{source: feed.csv, counts: daily" + (", columns: {version: version}}" if versions else "}")
    mobility = "mobility: {source: mobility.csv}\n" if neighbours else ""
    text = f"name: bench\nregions: {{source: regions.csv}}\n{mobility}feeds: [{feed}]\nmodel: {{immunity_days: 270}}\n"
    (folder / "epinet.yaml").write_text(text)
    return str(folder / "epinet.yaml")


def beside(epinet: str, other: str, data: Path) -> None:
    italy = str(data / "italy/epinet.yaml")
    cases = {
        "Italy, as of 2020-10-25": ["run", "--config", italy, "--as-of", "2020-10-25"],
        "Italy's backtest": ["backtest", "--config", italy, "--from", "2020-08-01", "--to", "2021-06-12"],
    }
    for label, arguments in cases.items():
        own, of_other = in_turns([epinet, *arguments], [other, *arguments])
        print(own.row(label), of_other.row("The other release"), sep="\n", flush=True)
    counties = data / "us-counties/epinet.yaml"
    with tempfile.TemporaryDirectory() as folder:
        brief = variant(counties, Path(folder), "brief.yaml", counties.read_text() + "\npublish: {history_days: 28}\n")
        runs = {
            "US counties": [epinet, "run", "--config", str(counties)],
            "The other release": [other, "run", "--config", str(counties)],
            "US counties, with history_days: 28": [epinet, "run", "--config", brief],
            "US counties, with three signals": [epinet, "run", "--config", with_signals(counties, Path(folder))],
        }
        for label, timing in zip(runs, in_turns(*runs.values())):
            print(timing.row(label))


def growth(epinet: str) -> None:
    sizes = [(3000, 120, 0, 0), (30000, 120, 0, 0), (3000, 1200, 0, 0), (3000, 120, 5, 0), (3000, 120, 50, 0), (3000, 120, 0, 10), (3000, 120, 0, 100)]
    for regions, days, neighbours, versions in sizes:
        with tempfile.TemporaryDirectory() as folder:
            config = synthetic(Path(folder), regions, days, neighbours, versions)
            label = f"{regions} regions, {days} days, {2 * neighbours or 'assumed'} links each, {versions} versions"
            print(median(epinet, "run", "--config", config).row(label), flush=True)


if __name__ == "__main__":
    print(f"| Case | Time | Processor time | Peak memory | Published | {' | '.join(STAGES)} |")
    if sys.argv[1] == "growth":
        growth(sys.argv[2])
    else:
        beside(sys.argv[2], sys.argv[3], Path(sys.argv[4]) if len(sys.argv) > 4 else Path(__file__).parents[3] / "shared/data")
