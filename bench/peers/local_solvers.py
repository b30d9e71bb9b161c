"""A local solver of NLopt or SciPy, restarted from uniform points for as long as its caller answers.

It reads the lower and the upper bounds, a line each. It then prints each point, and reads back the objective
and the constraints. A point that a solver asks for again costs nothing.
"""

import functools
import os
import sys
import warnings

import nlopt
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

Array = NDArray[np.float64]


def read() -> Array:
    line = sys.stdin.readline()
    if not line:
        os._exit(0)
    return np.array(line.split(), dtype=float)


@functools.lru_cache(maxsize=1000)
def ask(point: tuple[float, ...]) -> Array:
    try:
        print(*point, flush=True)
    except BrokenPipeError:
        os._exit(0)
    return read()


def main() -> None:
    solver, seed = sys.argv[1], int(sys.argv[2])
    lower, upper = read(), read()
    random = np.random.default_rng(seed)
    warnings.simplefilter("ignore")

    def values(x: Array) -> Array:
        return ask(tuple(np.clip(np.nan_to_num(x), lower, upper).tolist()))

    while True:
        start = random.uniform(lower, upper)
        rows = range(1, len(values(start)))
        if solver in ("L-BFGS-B", "SLSQP"):
            held = [{"type": "ineq", "fun": lambda x: -values(x)[1:]}] if rows else []
            minimize(lambda x: values(x)[0], start, method=solver, bounds=list(zip(lower, upper)), constraints=held,
                     tol=1e-12, options={"maxiter": 1000})
            continue
        search = nlopt.opt(getattr(nlopt, "LN_" + solver), len(start))
        search.set_lower_bounds(lower)
        search.set_upper_bounds(upper)
        search.set_min_objective(lambda x, _: values(x)[0])
        for row in rows:
            search.add_inequality_constraint(lambda x, _, row=row: values(x)[row], 1e-9)
        search.set_xtol_rel(1e-8)
        search.set_maxeval(5000)
        try:
            search.optimize(start)
        except (nlopt.RoundoffLimited, RuntimeError):
            pass


if __name__ == "__main__":
    main()
