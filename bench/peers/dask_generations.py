"""Generations of 10 ms evaluations on Dask, with eight one-thread worker processes.

Usage: dask_generations.py POPULATION GENERATIONS CHUNK... Prints the seconds for each chunk size.
"""

import random
import sys
import time

from distributed import Client, LocalCluster


def evaluate(points: list[tuple[float, float]]) -> list[float]:
    objectives = []
    for a, b in points:
        time.sleep(0.01)
        objectives.append(a * a + b * b)
    return objectives


def seconds_for(client: Client, population: int, generations: int, chunk: int) -> float:
    start = time.perf_counter()
    for _ in range(generations):
        points = [(random.random(), random.random()) for _ in range(population)]
        chunks = [points[first:first + chunk] for first in range(0, population, chunk)]
        client.gather(client.map(evaluate, chunks))
    return time.perf_counter() - start


def main() -> None:
    population, generations, *chunks = map(int, sys.argv[1:])
    cluster = LocalCluster(
        n_workers=8, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, Client(cluster) as client:
        seconds_for(client, population, generations, 1)
        print(*(seconds_for(client, population, generations, chunk) for chunk in chunks))


if __name__ == "__main__":
    main()
