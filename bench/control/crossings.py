#!/usr/bin/python3
"""Counts the crossings of 30% of Italy's intensive-care beds in spring 2021 that were foreseen two weeks ahead.

Usage: bench/control/crossings.py HOSPITAL_CSV [DATA], on the hospital.csv of a backtest from Saturdays.
A region under 30% on one Saturday crosses if it is above it two Saturdays later.
"""

import csv
import sys
from collections import Counter
from pathlib import Path

FIRST, LAST = "2021-02-06", "2021-05-29"
SHARE = 0.3


def rows(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.open(encoding="utf-8-sig")))


def main(forecasts: Path, data: Path) -> None:
    in_use = {(row["data"][:10], row["denominazione_regione"]): float(row["terapia_intensiva"]) for row in rows(data / "feed.csv")}
    ids = {name: row["region"] for row in rows(data / "regions.csv") for name in [row["region"], *row.get("aliases", "").split("|")]}
    beds = sorted((row["data"], ids[row["Regioni"]], float(row["PL in Terapia Intensiva"])) for row in rows(data / "beds.csv"))

    def ceiling(day: str, region: str) -> float:
        return SHARE * [count for since, name, count in beds if name == region and since <= day][-1]

    for level, name in (("0.5", "The median"), ("0.75", "A chance of 25%"), ("0.9", "A chance of 10%")):
        outcomes: Counter[tuple[bool, bool]] = Counter()
        for row in rows(forecasts):
            origin, end, region = row["reference_date"], row["target_end_date"], row["location"]
            if (row["horizon"], row["output_type_id"]) != ("2", level) or region == "all" or not FIRST <= origin <= LAST:
                continue
            if in_use[origin, region] <= ceiling(origin, region):
                outcomes[float(row["value"]) > ceiling(origin, region), in_use[end, region] > ceiling(end, region)] += 1
        crossed, calm = (outcomes[True, crosses] + outcomes[False, crosses] for crosses in (True, False))
        print(f"| {name} | {outcomes[True, True]} of {crossed} | {outcomes[True, False]} of {calm} |")


if __name__ == "__main__":
    main(Path(sys.argv[1]), (Path(sys.argv[2]) if len(sys.argv) > 2 else Path(__file__).parents[3] / "shared/data") / "italy")
