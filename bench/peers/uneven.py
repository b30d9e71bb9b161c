"""Rosenbrock's function as an external program that takes from 0.1 to 1 s, by its seed."""

import json
import random
import sys
import time

for line in sys.stdin:
    request = json.loads(line)
    x = list(request["x"].values())
    time.sleep(0.1 * 10 ** random.Random(request["seed"]).random())
    value = sum(100 * (b - a * a) ** 2 + (1 - a) ** 2 for a, b in zip(x, x[1:]))
    print(json.dumps({"id": request["id"], "objective": value}), flush=True)
