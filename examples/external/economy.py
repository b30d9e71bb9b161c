"""Households that save out of a risky income: reads one request from a file, and writes its answer to another."""

import json
import math
import random
import statistics
import sys

HOUSEHOLDS = 400
YEARS = 50

# Made up: the deviation of log income, its autocorrelation, and wealth over income.
TARGETS = [0.5, 0.9, 3.0]


def moments(seed: int, persistence: float, volatility: float, propensity: float) -> list[float]:
    draws = random.Random(seed)
    earlier, latest, wealth = [], [], []
    for _ in range(HOUSEHOLDS):
        before = now = assets = 0.0
        for _ in range(YEARS):
            before, now = now, persistence * now + volatility * draws.gauss(0, 1)
            assets = (1 - propensity) * (1.02 * assets + math.exp(now))
        earlier.append(before)
        latest.append(now)
        wealth.append(assets)
    income = sum(map(math.exp, latest))
    return [statistics.stdev(latest), statistics.correlation(earlier, latest), sum(wealth) / income]


def main() -> None:
    with open(sys.argv[1]) as file:
        request = json.load(file)
    simulated = moments(request["seed"], **request["x"])
    with open(sys.argv[2], "w") as file:
        json.dump({"residuals": [own / target - 1 for own, target in zip(simulated, TARGETS)]}, file)


if __name__ == "__main__":
    main()
