"""Writes the saved figures into the manual, between the lines `<!-- scoreboard: TABLE -->` and `<!-- end -->`."""

import re
from collections.abc import Callable

from common import ROOT, Figures
from feeds import FEEDS, UNSEEN

Board = dict[str, dict[str, Figures]]
"""By table and row."""

Cell = Callable[[Figures], str]
"""From a row's figures. The last release's score is `released`."""


def number(key: str, form: str = ".2f") -> Cell:
    return lambda row: format(row[key], form) if key in row else ""


def held(weeks: str) -> Cell:
    return lambda row: f"{row[f'{weeks}_50']:.0%}, {row[f'{weeks}_90']:.0%}"


def out_of(part: str, whole: str) -> Cell:
    return lambda row: f"{row[part]:.0f} of {row[whole]:.0f}"


def tables(release: str) -> dict[str, dict[str, Cell]]:
    """By table: its headers and cells. The first header is over the rows' names."""

    def scored(name: str, score: str, form: str = ".3f") -> dict[str, Cell]:
        return {name: lambda _: "", score: number("score", form), release: number("released", form)}

    coverage = {"In 50% and 90%, weeks 1-2": held("near"), "Weeks 3-4": held("far")}
    return {
        "forecasts": scored("Feed", "Score") | coverage,
        "unseen": scored("Stretch", "Score") | coverage,
        "hubs": scored("Over the hub's ensemble", "EpiNet", ".2f")
        | {"The hub's baseline": number("baseline"), "Flusion or PyRenew": number("team"), "Rounds": number("rounds", ".0f")},
        "hhh4": scored("Over hhh4 of the R package surveillance", "EpiNet", ".2f"),
        "reproduction": scored("Feed", "Error")
        | {"EpiEstim's": number("epiestim", ".3f"), "Torn": number("torn", ".0%"), "In 90%": number("held", ".0%"), "With its noise": number("held_with_noise", ".0%")},
        "upsets": {"Trials": lambda _: "", "`ok` and right": number("right", ".1%"), "`degraded`": number("degraded", ".1%"), "`ok` and wrong": number("score", ".1%")},
        "surprises": {"Surprise": lambda _: "", "Error of R": number("score", ".3f"), "Region-days above it": number("over", ".2%"), "Highest, over it": number("highest")},
        "beds": scored("Feed", "Weeks 1-2", ".2f")
        | {"Weeks 1 to 4": lambda row: ", ".join(f"{row[f'week_{week}']:.2f}" for week in (1, 2, 3, 4))}
        | coverage,
        "crossings": {
            "Warn when the two-week forecast is above it with": lambda _: "",
            "Crossings foreseen": out_of("foreseen", "crossings"),
            "False alarms": out_of("false_alarms", "calm"),
        },
        "nowcasts": scored("Over the hub's ensemble", "EpiNet", ".2f")
        | {"The best team": number("team"), "As reported": number("baseline"), "In 95%": number("held", ".0%")},
        "loops": scored("Scenario", "Cost over all-seeing", ".2f")
        | {"Days in decline": number("in_decline", ".0%"), "Infected": number("infected", ".1%"), "Rebound": number("rebound", ".0%")},
        "hard": scored("Run by", "Infections", ".2f") | {"Cost": number("cost"), "Error of R": number("error", ".3f"), "In 90%": number("held", ".0%")},
        "ceiling": scored("Run by", "Cost over all-seeing", ".2f")
        | {
            "Over holding R": number("of_holding"),
            "Region-days above it": number("over", ".2%"),
            "Highest, over it": number("highest"),
            "Infected": number("infected", ".0%"),
        },
    }


def write(current: Board, released: Board, peers: Board, release: str) -> None:
    origins = {feed.name: feed.description() for feed in FEEDS + UNSEEN}

    def table(match: re.Match[str]) -> str:
        name = match[1]
        if name not in current:
            return match[0]
        columns = tables(release)[name]
        lines = [list(columns), ["---"] * len(columns)]
        for row, figures in current[name].items():
            before = released.get(name, {}).get(row, {})
            known = figures | peers.get(name, {}).get(row, {}) | ({"released": before["score"]} if "score" in before else {})
            label = f"{row}: {origins[row]}" if name in ("forecasts", "unseen") else row
            lines.append([label, *(cell(known) for cell in list(columns.values())[1:])])
        body = "".join(f"| {' | '.join(cells)} |\n" for cells in lines)
        return f"<!-- scoreboard: {name} -->\n\n{body}\n<!-- end -->"

    for page in (ROOT / "docs").glob("*.md"):
        page.write_text(re.sub(r"<!-- scoreboard: (\w+) -->.*?<!-- end -->", table, page.read_text(), flags=re.DOTALL))
