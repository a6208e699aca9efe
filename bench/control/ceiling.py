#!/usr/bin/python3
"""Runs `epinet simulate` on the hard outbreak with hospitals, on Germany's network, without tiers and with four.

Usage: bench/control/ceiling.py EPINET [SEEDS [DATA]].
"""

import csv
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean

ROOT = Path(__file__).parents[2]
TIERS = """  hold_days: 14
  levels: [{name: white, factor: 1}, {name: yellow, factor: 0.8}, {name: orange, factor: 0.6}, {name: red, factor: 0.45}]
"""


def summaries(epinet: str, scenario: str, seeds: int) -> list[dict[str, str]]:
    rows: list[dict[str, str]] = []
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "scenario.yaml").write_text(scenario)
        for seed in range(1, seeds + 1):
            command = [epinet, "simulate", "--scenario", "scenario.yaml", "--seed", str(seed)]
            subprocess.run(command, cwd=folder, check=True, capture_output=True)
            rows += csv.DictReader(Path(folder, "out/summary.csv").open())
    return rows


def main(epinet: str, seeds: int, data: Path) -> None:
    network = f'regions: {{source: "{data}/regions.csv"}}\nmobility: {{source: "{data}/mobility.csv"}}'
    scenario = (ROOT / "config/scenarios/hospital-ceiling.yaml").read_text().replace("regions: {source: ../italy-regions.csv}", network)
    print("| Policy | Controller | Region-days over | Highest | Cost | Infected |")
    for policy, text in (("free", scenario), ("tiers", scenario + TIERS)):
        rows = summaries(epinet, text, seeds)
        for controller in dict.fromkeys(row["controller"] for row in rows):
            over, peak, cost, infected = (
                [float(row[column]) for row in rows if row["controller"] == controller]
                for column in ("days_over_ceiling", "peak_over_ceiling", "realised_cost", "infections")
            )
            print(f"| {policy} | {controller} | {mean(over):.2%} | {max(peak):.2f} | {mean(cost):.1f} | {mean(infected):.1%} |", flush=True)


if __name__ == "__main__":
    seed_count = int(sys.argv[2]) if len(sys.argv) > 2 else 10
    shared = Path(sys.argv[3]) if len(sys.argv) > 3 else ROOT.parent / "shared/data"
    main(str(Path(sys.argv[1]).resolve()), seed_count, (shared / "germany").resolve())
