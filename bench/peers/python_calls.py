"""Times the Python package, and prints the seconds that PythonBench reads."""

import statistics
import time
from typing import Any, Callable

import numpy as np

import turnpike

BOX = [(-5, 4)] * 10
CALLS = 10_000


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def cheap(x: Any) -> float:
    return float(np.sum(x * x - np.cos(6 * x)))


def sleeping(x: Any) -> float:
    time.sleep(0.02)
    return cheap(x)


def minimize(function: Callable[[Any], float], evaluations: int, **keywords: Any) -> None:
    assert turnpike.minimize(function, BOX, evaluations=evaluations, **keywords).nfev == evaluations


runs = [seconds(lambda: turnpike.run("dice-1994")) for _ in range(12)]
print(runs[0], runs[1], statistics.median(runs[2:]))
print(seconds(lambda: minimize(cheap, CALLS, method="de")) / CALLS)
print(seconds(lambda: [cheap(x) for x in np.ones((CALLS, len(BOX)))]) / CALLS)
jobs: list[dict[str, Any]] = [{"method": "de", "options": {"population": 40}}, {}]
for job in jobs:
    for workers in (1, 4):
        print(seconds(lambda: minimize(sleeping, 400, workers=workers, **job)))
