import math
import os
import threading
import time
import traceback
from decimal import Decimal

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

import turnpike

BOX = [(0, 1), (-5, 5)]


def bowl(x):
    return (x[0] - 0.3) ** 2 + (x[1] - 2) ** 2


def test_a_closure_is_called_on_the_callers_thread_and_counted():
    threads = []

    def f(x, shift):
        threads.append(threading.current_thread())
        value = bowl(x) + shift
        x[:] = 0
        return value

    result = turnpike.minimize(f, BOX, args=(7,))
    assert result.x == pytest.approx([0.3, 2], abs=1e-6)
    assert (result.success, result.fun, result.nfev) == (True, bowl(result.x) + 7, len(threads))
    assert set(threads) == {threading.current_thread()}


def test_threads_and_processes_give_the_same_bits():
    ways = [{}, {"workers": 4}, {"workers": 3, "processes": True}]
    results = [turnpike.minimize(lambda x: bowl(x) + np.sin(5 * x[1]), BOX, **way) for way in ways]
    assert len({(r.fun, r.nfev, *r.x) for r in results}) == 1


def test_workers_evaluate_at_once():
    together = threading.Barrier(4, timeout=30)
    met = []

    def f(x):
        if len(met) < 4:
            met.append(x)
            together.wait()
        return bowl(x)

    assert turnpike.minimize(f, BOX, workers=4, method="de", evaluations=100).failures == 0


@pytest.mark.parametrize(
    "constraints",
    [
        lambda x: x[1] - 1,
        [lambda x: -math.inf, lambda x: np.array([x[1] - 1, -1])],
        {"type": "ineq", "fun": lambda x: 1 - x[1]},
        ({"type": "eq", "fun": lambda x, a: x[1] - a, "args": (1,)},),
        NonlinearConstraint(lambda x: x[1] ** 3, -np.inf, 1),
        LinearConstraint([[0, 1]], -3, 1),
    ],
)
def test_constraints_keep_their_meanings(constraints):
    assert turnpike.minimize(bowl, BOX, constraints=constraints).x == pytest.approx([0.3, 1], abs=1e-5)


def test_open_fixed_and_whole_decisions_and_residuals():
    assert turnpike.minimize(bowl, [(None, None), (1, 1)], x0=[5, 1]).x == pytest.approx([0.3, 1], abs=1e-5)
    assert turnpike.minimize(bowl, Bounds([-3, -3], 3), integrality=True).x.tolist() == [0, 2]
    fit = turnpike.minimize(lambda x: x - np.arange(12), np.array([(-1e-7, 20)] * 12), residuals=True)
    assert fit.x == pytest.approx(np.arange(12), abs=1e-6)


def test_no_feasible_point_is_no_success():
    result = turnpike.minimize(bowl, BOX, constraints=lambda x: 2 - x[0])
    assert (result.status, result.success) == ("infeasible", False)


@pytest.mark.parametrize("kind", [np.float32, np.float64, np.array, np.atleast_2d, Decimal, lambda v: np.int64(v * 1e9)])
def test_any_kind_of_number_will_do(kind):
    assert turnpike.minimize(lambda x: kind(bowl(x)), BOX, evaluations=300).x == pytest.approx([0.3, 2], abs=1e-3)


@pytest.mark.parametrize("failure", [lambda: 1 / 0, lambda: math.nan, lambda: -math.inf, lambda: None, lambda: -9 + 1j])
def test_a_point_that_raises_or_is_no_number_fails_alone(failure):
    result = turnpike.minimize(lambda x: failure() if x[1] < 1 else bowl(x), BOX)
    assert result.x == pytest.approx([0.3, 2], abs=1e-5)
    assert result.failures > 0 and "evaluations failed" in result.warnings[-1]


@pytest.mark.parametrize("workers", [1, 2])
def test_if_every_point_raises_the_first_traceback_is_raised(workers):
    def broken(x):
        raise KeyError("missing")

    with pytest.raises(KeyError) as raised:
        turnpike.minimize(broken, BOX, workers=workers)
    assert traceback.extract_tb(raised.tb)[-1].name == "broken"
    with pytest.raises(turnpike.TurnpikeError, match="(?s)in broken.*KeyError"):
        turnpike.minimize(broken, BOX, workers=workers, processes=True)


def test_if_every_point_is_nan_there_is_no_answer():
    result = turnpike.minimize(lambda x: math.nan, BOX)
    assert not result.success and math.isnan(result.fun) and np.isnan(result.x).all()


def test_a_process_that_dies_fails_its_point_and_is_replaced():
    result = turnpike.minimize(lambda x: os._exit(3) if x[1] < -2 else bowl(x), BOX, processes=True)
    assert result.failures > 0 and result.x == pytest.approx([0.3, 2], abs=1e-5)


def test_a_call_that_outlasts_the_timeout_fails():
    def f(x):
        time.sleep(0.6 if x[1] < -4 else 0)
        return bowl(x)

    result = turnpike.minimize(f, BOX, x0=[0.5, -4.5], workers=4, options={"timeout": 0.3}, evaluations=60)
    assert "running out of time" in result.warnings[-1]


def test_a_function_may_itself_run_a_model():
    def outer(x):
        return turnpike.run(text=f"variable y in [0, 1]\nminimize (y - {float(x[0])!r})^2 + (y - 0.25)^2").objective

    assert turnpike.minimize(outer, [(0, 1)], evaluations=25).x == pytest.approx([0.25], abs=1e-4)


@pytest.mark.parametrize(
    "function, keywords, error, message",
    [
        (bowl, {"bounds": [0.5, 1]}, turnpike.InputError, "pair"),
        (bowl, {"bounds": [(1, 0)]}, turnpike.InputError, r"bounds\[0\]"),
        (bowl, {"x0": [2, 0]}, turnpike.InputError, r"x0\[0\]"),
        (bowl, {"x0": [0, 0, 0]}, turnpike.InputError, "2 numbers"),
        (bowl, {"constraints": [3]}, turnpike.InputError, "constraints"),
        (bowl, {"method": "Nelder"}, turnpike.InputError, "method"),
        (bowl, {"constraints": lambda x: x[1] <= 1}, TypeError, "true or false"),
        (lambda x: x, {}, TypeError, "one number"),
    ],
)
def test_slips_are_named(function, keywords, error, message):
    with pytest.raises(error, match=message):
        turnpike.minimize(function, **{"bounds": BOX, **keywords})
