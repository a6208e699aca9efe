#!/usr/bin/python3
"""Scores an EpiNet on every shared feed and in the closed loops, beside the last release and the peers.

Needs ../shared, NumPy and SciPy. It ends with status 1 if a row misses what a release must meet.
"""

import argparse
import json
import sys
import tempfile
from pathlib import Path
from statistics import mean

import backtests
import christmas
import hubs
import loops
import manual
import outside
import outside_beds
import peers
import upsets
from common import Bench, Figures
from manual import Board

LAST_RELEASE = "0.2.0"
RESULTS = Path(__file__).with_name("results")
PARTS = {
    "backtests": backtests.measure,
    "unseen": backtests.unseen,
    "nowcasts": hubs.nowcasts,
    "loops": loops.measure,
    "surprises": loops.surprises,
    "upsets": upsets.measure,
    "christmas": christmas.measure,
    "outside": outside.measure,
    "outside-beds": outside_beds.measure,
    "peers": peers.measure,
}
QUICK_PARTS = ["backtests", "nowcasts", "loops"]
FULL_PARTS = [*QUICK_PARTS, "unseen", "surprises", "upsets", "outside", "outside-beds"]

MOST_LOSS = 0.02
COVERAGE = {"near_50": (0.42, 0.58), "near_90": (0.85, 0.95), "far_50": (0.42, 0.58), "far_90": (0.85, 0.95)}


def load(name: str) -> Board:
    path = RESULTS / f"{name}.json"
    return json.loads(path.read_text()) if path.exists() else {}


def misses(table: str, figures: Figures, before: Figures) -> list[str]:
    found = [name for name, (low, high) in COVERAGE.items() if not low <= figures.get(name, low) <= high]
    if table in ("forecasts", "unseen", "beds") and figures["score"] > 1:
        found.append("loses to the plain guess")
    if "score" in before.keys() & figures.keys() and figures["score"] > before["score"] + MOST_LOSS:
        found.append(f"loses to {LAST_RELEASE}")
    return found


def line(table: str, name: str, figures: Figures, before: Figures) -> str:
    cells = (f"{key} {value:.3g}" + (f" ({before[key]:.3g})" if key in before else "") for key, value in figures.items())
    missed = misses(table, figures, before)
    return f"{table}, {name}: {', '.join(cells)}" + (f"  MISS: {', '.join(missed)}" if missed else "")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("epinet", type=Path)
    parser.add_argument("--quick", action="store_true", help="every third origin and two seeds, without the slowest rows")
    parser.add_argument("--part", action="append", choices=PARTS, help="by default all but christmas and peers")
    parser.add_argument("--only", default="", metavar="TEXT", help="the feeds and scenarios with this in their name")
    parser.add_argument("--save", metavar="NAME", help="keep the figures in results/: a release's number, peers, or current, which also writes the manual's tables")
    options = parser.parse_args()

    form = "-quick" if options.quick else ""
    release, saved = load(LAST_RELEASE + form), load(f"{options.save}{form}")
    changes: dict[str, float] = {}
    missed = 0
    print(f"In brackets: release {LAST_RELEASE}. A lower score is better.")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(str(options.epinet.resolve()), options.quick, Path(scratch))
        for part in options.part or (QUICK_PARTS if options.quick else FULL_PARTS):
            for table, name, figures in PARTS[part](bench, options.only):
                before = release.get(table, {}).get(name, {})
                print(line(table, name, figures, before), flush=True)
                saved.setdefault(table, {})[name] = {key: round(value, 4) for key, value in figures.items()}
                missed += bool(misses(table, figures, before))
                if "score" in before and "score" in figures:
                    changes[f"{table}, {name}"] = figures["score"] - before["score"]

    if changes:
        worst = max(changes, key=lambda row: changes[row])
        print(f"Scores changed by {mean(changes.values()):+.3f} on average. The worst row is {worst}: {changes[worst]:+.3f}.")
    print(f"{missed} rows have a miss.")
    if options.save:
        (RESULTS / f"{options.save}{form}.json").write_text(json.dumps(saved, indent=1) + "\n")
    if options.save == "current" and not options.quick:
        manual.write(saved, release, load("peers"), LAST_RELEASE)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
