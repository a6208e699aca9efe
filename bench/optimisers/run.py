#!/usr/bin/python3
"""Times `epinet solve` beside CVXOPT and Ipopt on the same min-cost problems, and checks that the optima agree.

Needs the Debian packages python3-cvxopt, python3-scipy, coinor-libipopt-dev and gcc. Exits 1 if an optimum differs.
"""
import argparse
import json
import math
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import cvxopt
import cvxopt.solvers
import numpy as np
from scipy.spatial import cKDTree

HERE = Path(__file__).resolve().parent
LIMIT = 0.99
AGREEMENT = 1e-5

# Regions, and the nearest neighbours that each is linked to. The last two differ tenfold in links only.
SIZES = [(21, 10), (100, 10), (400, 20), (1000, 30), (3000, 5), (3000, 57)]


class Term(NamedTuple):
    """size * exp(v) in row `row`, with floor <= v <= 0, at a cost of price * (exp(-v) - 1)."""

    row: int
    column: int
    size: float
    floor: float
    price: float


def generate(regions: int, neighbours: int) -> dict:
    """Towns on a plane, mixing by a gravity law, with R from 0.9 to 1.7 and costs weighted by people."""
    random = np.random.default_rng(regions)
    places, people = random.random((regions, 2)), random.lognormal(10, 1, regions)
    nearest = cKDTree(places).query(places, neighbours + 1)[1][:, 1:]
    linked: list[set[int]] = [set() for _ in range(regions)]
    for i in range(regions):
        for j in map(int, nearest[i]):
            linked[i].add(j)
            linked[j].add(i)

    links, shares = [], people / people.sum()
    for i, others in enumerate(map(sorted, linked)):
        pull = people[others] / (((places[others] - places[i]) ** 2).sum(axis=1) + 0.1 / regions)
        away, level = random.uniform(0.02, 0.2), 0.2 * random.uniform(0.9, 1.7)
        for j, mixing in [(i, 1 - away), *zip(others, away * pull / pull.sum())]:
            floor = 0.3 if i == j else 0.05
            links.append({"from": f"R{j}", "to": f"R{i}", "rate_min": floor * level * mixing, "rate_max": level * mixing, "weight": shares[i] * mixing})

    return {
        "problem": "min-cost",
        "max_growth": LIMIT,
        "regions": [
            {"id": f"R{i}", "susceptible": random.uniform(0.9, 1), "recovery_min": 0.2, "recovery_max": 0.25, "weight": shares[i]}
            for i in range(regions)
        ],
        "links": links,
    }


def terms_of(problem: dict) -> list[Term]:
    def term(row: int, column: int, scale: float, low: float, high: float, weight: float) -> Term:
        return Term(row, column, scale * high, math.log(low / high), weight * low / (high - low))

    regions = problem["regions"]
    terms = [term(i, i, 1, 1 - r["recovery_max"], 1 - r["recovery_min"], r["weight"]) for i, r in enumerate(regions)]
    for link in problem["links"]:
        i, j = int(link["to"][1:]), int(link["from"][1:])
        terms.append(term(i, j, regions[i]["susceptible"], link["rate_min"], link["rate_max"], link["weight"]))
    return sorted(terms)


def with_epinet(program: Path, problem: dict, folder: Path) -> tuple[float, float]:
    """The median of five new processes, so compilation at start is counted."""
    path = folder / "problem.json"
    path.write_text(json.dumps(problem))
    answers = [json.loads(subprocess.run([program, "solve", path], check=True, capture_output=True).stdout) for _ in range(5)]
    if answers[0]["status"] != "optimal":
        sys.exit(f"EpiNet ended {answers[0]['status']}")
    return answers[0]["cost"], statistics.median(answer["seconds"] for answer in answers)


def with_cvxopt(terms: list[Term], regions: int) -> tuple[float, float]:
    count, width = len(terms), len(terms) + regions - 1
    exponents = np.zeros((2 * count, width + 1))
    for e, term in enumerate(terms):
        exponents[e, e], exponents[count + e, e] = -1, 1
        exponents[count + e, count + term.column] += 1
        exponents[count + e, count + term.row] -= 1
    bounds = cvxopt.spmatrix([1.0] * count + [-1.0] * count, range(2 * count), [*range(count)] * 2, (2 * count, width))
    start = time.perf_counter()
    # Dropping the last column holds the last log w at zero.
    answer = cvxopt.solvers.gp(
        [count, *np.bincount([term.row for term in terms]).tolist()],
        cvxopt.matrix(exponents[:, :width]),
        cvxopt.matrix([math.log(term.price) for term in terms] + [math.log(term.size / LIMIT) for term in terms]),
        bounds,
        cvxopt.matrix([0.0] * count + [-term.floor for term in terms]),
        options={"show_progress": False, "maxiters": 200},
    )
    seconds = time.perf_counter() - start
    return sum(term.price * math.expm1(-v) for term, v in zip(terms, answer["x"])), seconds


def with_ipopt(program: Path, terms: list[Term], regions: int) -> tuple[float, float]:
    text = "\n".join([f"{regions} {len(terms)} {LIMIT}", *(" ".join(map(repr, term)) for term in terms)])
    _, cost, seconds = subprocess.run([program], input=text, text=True, check=True, capture_output=True).stdout.split()
    return float(cost), float(seconds)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--epinet", type=Path, help="the program to time; by default a ReadyToRun build is made")
    parser.add_argument("--cvxopt-up-to", type=int, default=100, metavar="REGIONS")
    parser.add_argument("--ipopt-up-to", type=int, default=3000, metavar="REGIONS")
    options = parser.parse_args()
    agreed = True
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run(["gcc", "-O2", HERE / "ipopt_allocation.c", "-o", folder / "ipopt", "-lipopt", "-lm"], check=True)
        if options.epinet is None:
            publish = ["dotnet", "publish", HERE.parents[1] / "src/Worker", "--use-current-runtime", "-p:PublishReadyToRun=true", "-o", folder]
            subprocess.run(publish, check=True, stdout=sys.stderr)

        print("| Regions | Links | EpiNet | CVXOPT | Ipopt | Costs differ by |\n|---|---|---|---|---|---|")
        for regions, neighbours in SIZES:
            problem = generate(regions, neighbours)
            terms = terms_of(problem)
            cost, seconds = with_epinet(options.epinet or folder / "epinet", problem, folder)
            peers = [
                with_cvxopt(terms, regions) if regions <= options.cvxopt_up_to else None,
                with_ipopt(folder / "ipopt", terms, regions) if regions <= options.ipopt_up_to else None,
            ]
            difference = max((abs(peer[0] / cost - 1) for peer in peers if peer), default=0)
            agreed &= difference <= AGREEMENT
            cells = [f"{peer[1]:.3g} s ({peer[1] / seconds:.3g}x)" if peer else "" for peer in peers]
            print(f"| {regions:,} | {len(problem['links']):,} | {seconds:.3f} s | {' | '.join(cells)} | {difference:.0e} |", flush=True)
    return 0 if agreed else 1


if __name__ == "__main__":
    sys.exit(main())
