"""Python functions as the external programs of a model."""

from __future__ import annotations

import contextlib
import inspect
import json
import sys
import traceback
from collections.abc import KeysView, Mapping
from typing import Any, Callable, Optional

import numpy as np
from numpy.typing import NDArray

Request = dict[str, Any]
Answer = dict[str, Any]

_FIELDS = ("objective", "objectives", "constraints", "residuals")


class Point(np.ndarray):  # type: ignore[type-arg]
    """The decisions in the order declared, as one array that also takes names: ``x[0]``, ``x["a"]`` or ``f(**x)``."""

    __module__ = "turnpike"
    _places: dict[str, Any] = {}

    def __new__(cls, decisions: Mapping[str, Any]) -> Point:
        point = np.hstack([np.empty(0), *decisions.values()]).view(cls)
        point._places, start = {}, 0
        for name, value in decisions.items():
            point._places[name] = slice(start, start + len(value)) if isinstance(value, list) else start
            start += np.size(value)
        return point

    def keys(self) -> KeysView[str]:
        """The names of the decisions."""
        return self._places.keys()

    def __getitem__(self, key: Any) -> Any:
        return self.view(np.ndarray)[self._places[key] if isinstance(key, str) else key]

    def __array_wrap__(self, array: Any, *context: Any) -> Any:
        return array.view(np.ndarray)[()]


def serve(function: Callable[..., Any]) -> None:
    """Makes this script a program for ``--program``, and answers requests until there are no more.

    Args:
        function: Takes a Point, and also ``seed`` if it has a parameter of that name. It returns the objective, or a
            dict with ``objective`` or ``residuals``, and perhaps ``constraints``. An exception fails that point.
    """
    evaluate = by_point(function)
    for line in filter(str.strip, sys.stdin):
        request = json.loads(line)
        with contextlib.redirect_stdout(sys.stderr):
            answer, error = attempt(evaluate, request)
        if error is not None:
            traceback.print_exception(type(error), error, error.__traceback__)
        print(json.dumps({"id": request["id"], **answer}), flush=True)


def by_point(function: Callable[..., Any]) -> Callable[[Request], Any]:
    try:
        takes_seed = "seed" in inspect.signature(function).parameters
    except ValueError:
        takes_seed = False
    return lambda request: function(Point(request["x"]), **({"seed": request["seed"]} if takes_seed else {}))


def attempt(evaluate: Callable[[Request], Any], request: Request) -> tuple[Answer, Optional[Exception]]:
    """A program's answer to a request, and what was raised, if anything."""
    try:
        return _answer(evaluate(request)), None
    except Exception as error:
        return {"error": f"{type(error).__name__}: {error}"}, error


def reals(value: Any, what: str) -> NDArray[np.float64]:
    array = np.asarray(value)
    if array.dtype.kind == "b":
        raise TypeError(f"the {what} must be numbers, not true or false. For a <= b, return a - b")
    if array.dtype.kind not in "fiu" and not all(hasattr(type(each), "as_integer_ratio") for each in array.flat):
        raise TypeError(f"the {what} must be real numbers, not {value!r}")
    return array.astype(float).ravel()


def _answer(returned: Any) -> Answer:
    fields = returned if isinstance(returned, Mapping) else {"objective": returned}
    for unknown in fields.keys() - _FIELDS:
        raise TypeError(f"an answer has no field '{unknown}', only {', '.join(_FIELDS)}")
    answer: Answer = {}
    for name, value in fields.items():
        numbers = reals(value, name)
        if name == "objective" and numbers.size != 1:
            raise TypeError(f"the objective must be one number, not {numbers.size}. For a sum of squares, give residuals")
        if name == "constraints":
            numbers = np.maximum(numbers, -sys.float_info.max)
        if not np.isfinite(numbers).all():
            return {"error": f"{name} {numbers[~np.isfinite(numbers)][0]}"}
        answer[name] = numbers.item() if name == "objective" else numbers.tolist()
    return answer
