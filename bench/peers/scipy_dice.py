"""DICE-2016R in NumPy, solved by SciPy's L-BFGS-B. Prints the seconds and the welfare.

With the argument "batched", the forward differences of a gradient are one vectorized call.
"""

import sys
import time

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

Array = NDArray[np.float64]

N = 100
t = np.arange(N)
L, A, sigma = np.empty(N), np.empty(N), np.empty(N)
L[0], A[0], sigma[0] = 7403, 5.115, 35.85 / (105.5 * 0.97)
for i in range(N - 1):
    L[i + 1] = L[i] * (11500 / L[i]) ** 0.134
    A[i + 1] = A[i] / (1 - 0.076 * np.exp(-0.025 * i))
    sigma[i + 1] = sigma[i] * np.exp(-5 * 0.0152 * 0.999 ** (5 * i))
PRODUCTIVITY = A * (L / 1000) ** 0.7
COST = 550 * 0.975**t * sigma / 2600
LAND = 2.6 * 0.885**t
OTHER = 0.5 + 0.5 * np.minimum(t + 1, 17) / 17
WEIGHT = 1.015 ** (-5.0 * t) * L
LATE_SAVING = 0.3 * 0.104 / (0.1 + 0.004 * 1.45 + 0.015)
B21, B32 = 0.12 * 588 / 360, 0.007 * 360 / 1720


def loss(x: Array) -> Array:
    """Minus welfare, for a point or for one in each column."""
    K, M, upper, lower, T, ocean, total = 223.0, 851.0, 460.0, 1740.0, 0.85, 0.0068, 0.0
    for i in range(N):
        mu = x[i - 1] if i > 0 else 0.03
        s = x[N - 1 + i] if i < 90 else LATE_SAVING
        Q = PRODUCTIVITY[i] * K**0.3
        Y = Q * (1 - 0.00236 * T * T - COST[i] * mu**2.6)
        total = total + WEIGHT[i] * (((1000 / L[i] * (1 - s) * Y) ** -0.45 - 1) / -0.45 - 1)
        K = 0.9**5 * K + 5 * s * Y
        M, upper, lower = (
            0.88 * M + B21 * upper + 5 / 3.666 * (sigma[i] * Q * (1 - mu) + LAND[i]),
            0.12 * M + (0.993 - B21) * upper + B32 * lower,
            0.007 * upper + (1 - B32) * lower,
        )
        F = 3.6813 * np.log2(np.maximum(M, 10) / 588) + OTHER[i]
        T, ocean = T + 0.1005 * (F - 3.6813 / 3.1 * T - 0.088 * (T - ocean)), ocean + 0.025 * (T - ocean)
    return np.asarray(10993.704 - 5 * 0.0302455265681763 * total)


def loss_and_gradient(x: Array) -> tuple[float, Array]:
    step = 1e-6
    values = loss(np.column_stack([x, x[:, None] + step * np.eye(len(x))]))
    return values[0], (values[1:] - values[0]) / step


batched = sys.argv[1:] == ["batched"]
bounds = [(0, 1 if i < 29 else 1.2) for i in range(1, N)] + [(0, 0.9)] * 90
start = time.perf_counter()
result = minimize(
    loss_and_gradient if batched else loss,
    np.array([0.5] * (N - 1) + [0.25] * 90),
    jac=batched or None,
    method="L-BFGS-B",
    bounds=bounds,
    options={"ftol": 1e-14, "gtol": 1e-9, "maxfun": 10**6, "maxiter": 2000},
)
print(time.perf_counter() - start, -result.fun)
