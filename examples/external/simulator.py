"""An external objective for Turnpike: one JSON request in and one answer out, a line each."""

import json
import math
import sys


def simulate(a: float, b: float) -> tuple[float, list[float]]:
    """The objective, and constraints that hold when they are at most 0."""
    ripples = 0.1 * (1 - math.cos(40 * (a - 0.3)))
    return (a - 0.3) ** 2 + (b - 0.6) ** 2 + ripples, [a + b - 1]


def main() -> None:
    for line in sys.stdin:
        request = json.loads(line)
        # A noisy simulation should draw from request["seed"], so that a retry gives the same.
        try:
            objective, constraints = simulate(**request["x"])
            answer = {"objective": objective, "constraints": constraints}
        except (ArithmeticError, ValueError) as error:
            answer = {"error": str(error)}
        print(json.dumps({"id": request["id"], **answer}), flush=True)


if __name__ == "__main__":
    main()
