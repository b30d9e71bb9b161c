"""Minimizes a Python function, in the manner of SciPy."""

import math
import os
from collections.abc import Mapping, Sequence
from typing import Any, Callable, Optional

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError
from ._job import PathLike, describe
from ._local import solve
from ._programs import Request, reals
from ._result import Result

Array = NDArray[np.float64]

_USUAL_PARALLEL = 4


class MinimizeResult(Result):
    """A Result with SciPy's fields.

    Attributes:
        x: The best point. It is all NaN if every point failed.
        fun: The objective there.
        nfev: The calls of the function.
    """

    __module__ = "turnpike"

    def __init__(self, described: dict[str, Any], size: int) -> None:
        super().__init__(described)
        self.x: Array = np.array([self.decisions.get(_name(i), math.nan) for i in range(size)], dtype=float)
        self.fun: float = self.objective
        self.nfev: int = self.evaluations


def minimize(
    fun: Callable[..., Any],
    bounds: Any,
    *,
    x0: Optional[ArrayLike] = None,
    args: Sequence[Any] = (),
    constraints: Any = (),
    integrality: Optional[ArrayLike] = None,
    residuals: bool = False,
    workers: int = 1,
    processes: bool = False,
    out: Optional[PathLike] = None,
    progress: Optional[bool] = None,
    **job: Any,
) -> MinimizeResult:
    """Seeks the global minimum of a function in a box. Ctrl-C returns the best so far.

    A point at which the function raises, or gives NaN, has failed, and the search steps round it.

    Args:
        fun: Takes a NumPy array, then ``args``, and returns a number. It may be a lambda or a closure.
        bounds: A pair (lower, upper) for each decision, with None for an open side; or SciPy's Bounds.
        x0: A first guess.
        args: Further arguments of ``fun``.
        constraints: A function g, or a list of them, where every number of g(x) must be at most 0. SciPy's dicts,
            LinearConstraint and NonlinearConstraint keep the meaning that they have there.
        integrality: Whether each decision is a whole number.
        residuals: Whether ``fun`` returns an array whose sum of squares is the objective. That saves evaluations.
        workers: The calls to make at once, or -1 for one on each core. They are threads, which suits a function that
            waits or releases the GIL.
        processes: Whether the workers are forked processes instead, which suits pure Python. What the function
            changes in them is not seen here.
        out: A folder for the result's files, with every evaluation, for ``warm_start``.
        progress: Whether to show a bar. By default, one shows in a notebook or a terminal.
        **job: As for ``run``: ``method``, ``options``, ``seed``, ``evaluations``, ``seconds``, ``target`` and so on.

    Raises:
        InputError: An argument is wrong.
        Exception: The first that the function raised, if no point gave a number.
    """
    lines = _variables(bounds, x0, integrality)
    rows = [_rows(each) for each in (constraints if isinstance(constraints, (list, tuple)) else [constraints]) if each]
    names = [_name(i) for i in range(len(lines))]

    def evaluate(request: Request) -> dict[str, Any]:
        x = np.array([request["x"][name] for name in names], dtype=float)
        answer = {"residuals" if residuals else "objective": fun(x.copy(), *args)}
        if rows:
            answer["constraints"] = np.concatenate([excess(x.copy()) for excess in rows])
        return answer

    workers = (os.cpu_count() or 1) if workers == -1 else workers
    if workers > _USUAL_PARALLEL and job.get("method") in (None, "auto", "trust-region") and "compare" not in job:
        job["options"] = {"parallel": workers, **(job.get("options") or {})}
    text = "\n".join([*lines, 'minimize external("fun")'])
    arguments = describe(None, text, None, {"name": getattr(fun, "__name__", "function"), **job})
    return MinimizeResult(solve(arguments, {"fun": evaluate}, workers, processes, out, progress), len(names))


def _name(index: int) -> str:
    return f"x{index}"


def _variables(bounds: Any, x0: Optional[ArrayLike], integrality: Optional[ArrayLike]) -> list[str]:
    """The model's line for each decision."""
    try:
        pairs = zip(*np.broadcast_arrays(bounds.lb, bounds.ub)) if hasattr(bounds, "lb") else bounds
        box = [(-math.inf if lo is None else float(lo), math.inf if hi is None else float(hi)) for lo, hi in pairs]
    except (TypeError, ValueError):
        box = []
    if not box:
        raise InputError("bounds: each decision needs a pair\nWrite, for example, [(0, 1), (-5, 5)]. A guess goes in x0.")
    guesses = _each("x0", x0, len(box))
    wholes = _each("integrality", integrality, len(box))
    lines = []
    for i, ((lower, upper), guess, whole) in enumerate(zip(box, guesses, wholes)):
        if not lower <= upper:
            raise InputError(f"bounds[{i}]: ({lower}, {upper}) holds no number\nPut the lower bound first.")
        if guess is not None and not lower <= guess <= upper:
            raise InputError(f"x0[{i}]: {guess} is outside the bounds ({lower}, {upper})\nMove it, or widen them.")
        line = f"{'integer' if whole else 'variable'} {_name(i)} in [{lower!r}, {upper!r}]"
        lines.append(line if guess is None else f"{line} guess {guess!r}")
    return lines


def _each(name: str, values: Optional[ArrayLike], size: int) -> list[Optional[float]]:
    if values is None:
        return [None] * size
    try:
        return list(np.broadcast_to(np.asarray(values, dtype=float), size).tolist())
    except (TypeError, ValueError):
        raise InputError(f"{name}: it must have {size} numbers\nGive one for each pair of bounds.") from None


def _rows(constraint: Any) -> Callable[[Array], Array]:
    """A constraint as a function whose numbers must all be at most 0."""
    if callable(constraint):
        return lambda x: reals(constraint(x), "constraints")
    if isinstance(constraint, Mapping) and constraint.get("type") in ("eq", "ineq") and "fun" in constraint:
        upper = 0 if constraint["type"] == "eq" else math.inf
        return _between(lambda x: constraint["fun"](x, *constraint.get("args", ())), 0, upper)
    if hasattr(constraint, "lb") and hasattr(constraint, "fun"):
        return _between(constraint.fun, constraint.lb, constraint.ub)
    if hasattr(constraint, "lb") and hasattr(constraint, "A"):
        return _between(lambda x: constraint.A @ x, constraint.lb, constraint.ub)
    raise InputError(f"constraints: {constraint!r} is not one\nGive a function g, which holds where g(x) <= 0.")


def _between(function: Callable[[Array], Any], lower: ArrayLike, upper: ArrayLike) -> Callable[[Array], Array]:
    def excess(x: Array) -> Array:
        value, lo, hi = np.broadcast_arrays(reals(function(x), "constraints"), lower, upper)
        return np.hstack([(lo - value)[np.isfinite(lo)], (value - hi)[np.isfinite(hi)]])

    return excess
