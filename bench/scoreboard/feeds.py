"""The shared feeds, and the origins that each is scored on."""

import re
from dataclasses import dataclass
from pathlib import Path

from common import DATA, Bench


@dataclass(frozen=True)
class Feed:
    name: str
    family: str
    """Feeds of one family are left out together when constants are fitted."""

    config: str
    first: str
    last: str
    weeks: str = "1-2"
    """The horizons of its score."""

    scale: str = "count"
    has_beds: bool = False
    is_slow: bool = False

    def description(self) -> str:
        logarithms = ", logarithms" if self.scale == "log" else ""
        return f"{self.first} to {self.last}, weeks {self.weeks}{logarithms}"

    def configuration(self, folder: Path) -> Path:
        """A copy that can stand in any folder. Only the estimate is scored, so a menu of measures is left out."""
        source = DATA / self.config
        text = re.sub(r"source: ([^,}\s]+)", lambda match: f'source: "{source.parent / match[1]}"', source.read_text())
        if "  measures:" in text:
            text = re.sub(r"applied: .*\n", "", text.partition("policy:")[0])
        text = text.replace("    columns: {imported: imported}\n", "")
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "epinet.yaml").write_text(text)
        return folder / "epinet.yaml"

    def backtest(self, bench: Bench) -> Path:
        folder = bench.scratch / self.name
        dates = ("--from", self.first, "--to", self.last, "--every", 21 if bench.quick else 7)
        bench.run("backtest", "--config", self.configuration(folder), *dates, "--scale", self.scale, "--out", folder)
        return folder


FEEDS = (
    Feed("Italy", "covid-2020", "italy/epinet.yaml", "2020-08-01", "2021-06-12"),
    Feed("Italy with its tiers", "covid-2020", "italy/hospital.yaml", "2020-09-05", "2021-05-29", has_beds=True),
    Feed("US states", "covid-2020", "us-states/epinet.yaml", "2020-06-06", "2021-02-20"),
    Feed("Canada", "covid-2020", "canada/epinet.yaml", "2020-08-01", "2021-11-27"),
    Feed("Austria", "covid-2020", "austria/epinet.yaml", "2020-08-01", "2021-11-27"),
    Feed("Germany, spring 2020", "covid-2020", "germany/epinet.yaml", "2020-03-28", "2020-05-30"),
    Feed("European regions", "covid-2020", "europe-measures/epinet.yaml", "2020-09-05", "2021-01-09"),
    Feed("US counties", "covid-2020", "us-counties/epinet.yaml", "2020-05-02", "2020-07-11", is_slow=True),
    Feed("New Zealand", "covid-2020", "new-zealand/epinet.yaml", "2020-03-28", "2020-07-18"),
    Feed("Italy, Delta and Omicron", "omicron", "italy-later/epinet.yaml", "2021-07-10", "2022-02-12", has_beds=True),
    Feed("German COVID-19 admissions", "admissions", "germany-hospital/epinet.yaml", "2021-11-27", "2022-04-23"),
    # The hub's rounds may use the versions up to the Thursday before their Saturday.
    Feed("US COVID-19 admissions", "admissions", "us-covid/epinet.yaml", "2025-06-26", "2026-08-13", "1-4"),
    Feed("US COVID-19 admissions, with visits", "admissions", "us-covid/signals.yaml", "2025-06-26", "2026-08-13", "1-4"),
    Feed("US influenza 2023-24", "seasonal", "us-flu/epinet.yaml", "2023-10-07", "2024-04-27", "1-4", "log"),
    Feed("US influenza 2024-25", "seasonal", "us-flu/epinet.yaml", "2024-11-16", "2025-05-24", "1-4", "log"),
    Feed("German influenza", "seasonal", "germany-flu/epinet.yaml", "2022-10-09", "2026-04-26", "1-4", "log"),
    Feed("German severe infections", "seasonal", "germany-syndromes/sari.yaml", "2024-10-13", "2025-03-23", "1-4"),
    Feed("German acute infections", "seasonal", "germany-syndromes/are.yaml", "2024-10-13", "2025-03-23", "1-4"),
)

UNSEEN = (
    Feed("Austria, Omicron", "unseen", "austria/epinet.yaml", "2021-12-04", "2022-10-15"),
    Feed("Canada, Omicron", "unseen", "canada/epinet.yaml", "2021-12-04", "2022-04-02"),
    Feed("US states, spring 2020", "unseen", "us-states/epinet.yaml", "2020-04-04", "2020-05-30"),
)
"""Stretches whose scores have decided nothing. Once one does, move it to FEEDS."""
