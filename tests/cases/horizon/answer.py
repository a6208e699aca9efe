#!/usr/bin/env python3
"""Writes cases.json: small plans over weeks, answered by CVXOPT.

The whole network is one geometric program here, with a variable for every region's infections on every day, and nothing of
EpiNet's method in it. The susceptible shares are held on a path, which is updated until it settles.
"""

import json
import math
from pathlib import Path
from typing import Any

import numpy as np
from cvxopt import matrix, solvers, spmatrix

Case = dict[str, Any]
Monomial = tuple[float, dict[int, float]]
FLOORS = (0.3, 0.05)


def problem(seed: int, regions: int, weeks: int, coupling: float, infection_price: float) -> Case:
    """Beds fill 3 days after infection and empty at a fifth a day. Each ceiling is 1.6 times today's beds."""
    random = np.random.default_rng(seed)
    mixing = random.uniform(0.3, 1, (regions, regions))
    np.fill_diagonal(mixing, 0)
    mixing *= coupling / np.maximum(mixing.sum(axis=1, keepdims=True), 1e-9)
    np.fill_diagonal(mixing, 1 - mixing.sum(axis=1))
    people = random.dirichlet(np.full(regions, 3.0))
    infected = random.uniform(0.002, 0.008, regions)
    return {
        "weeks": weeks,
        "days": 7 * weeks + 5,
        "recovery": 0.2,
        "delay": 3,
        "stay": 5,
        "rates": (0.2 * random.uniform(1.4, 2, (regions, 1)) * mixing).round(6).tolist(),
        "susceptible": random.uniform(0.8, 0.95, regions).round(4).tolist(),
        "infected": infected.round(6).tolist(),
        "ceiling": (1.6 * infected).round(6).tolist(),
        "contact_price": (people * (1 - coupling)).round(6).tolist(),
        "travel_price": (people * coupling).round(6).tolist(),
        "infection_price": (people * infection_price).round(6).tolist(),
    }


def susceptibles(case: Case, factors: np.ndarray) -> np.ndarray:
    """By day and region, from the SIR model itself. Factors are by region, lever and week."""
    rates = np.array(case["rates"])
    own = np.diag(np.diag(rates))
    susceptible, infected = np.array(case["susceptible"]), np.array(case["infected"])
    path = []
    for day in range(case["days"]):
        week = min(day // 7, case["weeks"] - 1)
        path.append(susceptible)
        force = factors[:, 0, week] * (own @ infected) + factors[:, 1, week] * ((rates - own) @ infected)
        susceptible, infected = susceptible * (1 - force), (1 - case["recovery"]) * infected + susceptible * force
    return np.array(path)


def solve(case: Case, path: np.ndarray) -> tuple[float, np.ndarray]:
    """The least objective with the susceptibles on a path, and its factors."""
    rates, weeks, days = case["rates"], case["weeks"], case["days"]
    regions = len(rates)
    factor = np.arange(regions * 2 * weeks).reshape(regions, 2, weeks)
    new, infected = (factor.size + np.arange(2 * days * regions)).reshape(2, days, regions)
    objective: list[Monomial] = []
    constraints: list[list[Monomial]] = []
    for i in range(regions):
        for lever, price in enumerate((case["contact_price"][i], case["travel_price"][i])):
            for week in range(weeks):
                variable = factor[i, lever, week]
                objective.append((price * (7 if week < weeks - 1 else days - 7 * week), {variable: -1}))
                constraints += [[(1, {variable: 1})], [(FLOORS[lever], {variable: -1})]]
    at_no_measures = sum(size for size, _ in objective)
    for i in range(regions):
        constraints.append([(case["infected"][i], {infected[0, i]: -1})])
        for day in range(days):
            week = min(day // 7, weeks - 1)
            constraints.append([
                (path[day, i] * rates[i][j], {factor[i, int(i != j), week]: 1, infected[day, j]: 1, new[day, i]: -1})
                for j in range(regions)
            ])
            constraints += [[(1, {new[day, i]: 1})], [(1, {infected[day, i]: 1})]]
            if day > 0:
                constraints.append([
                    (1 - case["recovery"], {infected[day - 1, i]: 1, infected[day, i]: -1}),
                    (1, {new[day - 1, i]: 1, infected[day, i]: -1}),
                ])
            if day < 7 * weeks:
                objective.append((case["infection_price"][i], {new[day, i]: 1}))
            if day >= 7:
                staying = 1 - 1 / case["stay"]
                beds = [(staying ** (day - case["delay"] - k), {new[k, i]: 1}) for k in range(day - case["delay"] + 1)]
                beds.append((case["infected"][i] * staying ** (day + 1), {}))
                constraints.append([(size / case["ceiling"][i], powers) for size, powers in beds])
        last = path[7 * (weeks - 1), i] / case["recovery"]
        constraints.append([(last * rates[i][j], {factor[i, int(i != j), -1]: 1}) for j in range(regions)])

    posynomials = [[term for term in terms if term[0] > 0] for terms in [objective, *constraints]]
    terms = [term for posynomial in posynomials for term in posynomial]
    entries = [(float(power), row, int(k)) for row, (_, powers) in enumerate(terms) for k, power in powers.items()]
    values, rows, columns = zip(*entries)
    answer = solvers.gp(
        [len(posynomial) for posynomial in posynomials],
        spmatrix(values, rows, columns, (len(terms), int(infected.max()) + 1)),
        matrix([math.log(size) for size, _ in terms]),
        options={"show_progress": False, "abstol": 1e-8, "reltol": 1e-8, "feastol": 1e-8, "maxiters": 200},
    )
    assert answer["status"] == "optimal", answer["status"]
    return math.exp(answer["primal objective"]) - at_no_measures, np.exp(np.array(answer["x"]).ravel()[factor])


def answered(case: Case) -> Case:
    path = susceptibles(case, np.full((len(case["rates"]), 2, case["weeks"]), 0.7))
    while True:
        objective, factors = solve(case, path)
        before, path = path, susceptibles(case, factors)
        if np.abs(path - before).max() < 2e-7:
            return case | {"objective": objective, "contact": factors[:, 0].round(5).tolist()}


if __name__ == "__main__":
    cases = {
        "weak-coupling": problem(1, regions=2, weeks=4, coupling=0.02, infection_price=0),
        "strong-coupling": problem(2, regions=3, weeks=3, coupling=0.35, infection_price=0),
        "priced-infections": problem(3, regions=3, weeks=3, coupling=0.1, infection_price=250),
    }
    lines = [f"{json.dumps(name)}: {json.dumps(answered(case))}" for name, case in cases.items()]
    Path(__file__).with_name("cases.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
