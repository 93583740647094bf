"""The 56-day nonlocal fit in Numba: the same parameters, priors, loss and start, with a finite-difference Jacobian.

Reads windows as float64 rows of 56 counts and 27 starting parameters. Prints milliseconds a fit and the mean loss,
first with SciPy's least_squares around the Numba model, and then with the whole optimiser in Numba.
"""
import sys
import time

import numpy as np
from numba import njit
from scipy.optimize import least_squares

DAYS, SIZE, TOLERANCE = 56, 27, 1e-3
lags = np.arange(1.0, 15)
KERNEL = 0.5977 / lags * np.exp(-1.105 * (np.log(lags) - 1.417) ** 2)
# knots, centre, spread, weekly change, lowest, highest: beta, ell, gamma, delta
CURVES = [(9, 2.2 * KERNEL.sum() / (KERNEL @ lags), 0.5, 0.08, 0.005, 3), (9, 1, 1, 0.11, 0.005, 8), (3, 0.9, 0.1, 0.02, 0.05, 1), (3, 0.005, 1.2, 0.3, 1e-7, 0.2)]
CENTRE = np.array([np.log(c[1]) for c in CURVES for _ in range(c[0])] + [0, 0, 0.5])
LOWER = np.array([np.log(c[4]) for c in CURVES for _ in range(c[0])] + [-12, -0.3, -4])
UPPER = np.array([np.log(c[5]) for c in CURVES for _ in range(c[0])] + [25, 0.5, 4])
PRIOR = np.diag(np.array([c[2] for c in CURVES for _ in range(c[0])] + [100, 0.06, 0.7]) ** -2.0)
first = 0
for knots, _, _, change, _, _ in CURVES:
    steps = np.diff(np.eye(SIZE)[first:first + knots], axis=0)
    PRIOR += steps.T @ steps * 7 / ((DAYS - 1) / (knots - 1) * change**2)
    first += knots
PRIOR_ROOT = np.ascontiguousarray(np.linalg.cholesky(PRIOR).T)


@njit(fastmath=True, inline="always")
def rate(values, first, knots, day):
    position = day * (knots - 1) / (DAYS - 1)
    left = min(int(position), knots - 2)
    return values[first + left] + (position - left) * (values[first + left + 1] - values[first + left])


@njit(fastmath=True)
def expected(x):
    values, infections, cases = np.exp(x), np.empty(14 + DAYS), np.empty(DAYS)
    hidden, quarantined = values[24], values[24] * values[26]
    earlier = values[0] * hidden
    for i in range(13, -1, -1):
        earlier /= values[25]
        infections[i] = earlier
    for day in range(DAYS):
        infected = infections[14 + day] = rate(values, 0, 9, day) * hidden
        symptomatic = 0.0
        for lag in range(14):
            symptomatic += KERNEL[lag] * infections[13 + day - lag]
        cases[day] = rate(values, 18, 3, day) * symptomatic + rate(values, 21, 3, day) * quarantined
        after = max(0.0, quarantined + rate(values, 9, 9, day) * infected - cases[day])
        hidden, quarantined = max(0.0, hidden + infected - cases[day] - after + quarantined), after
    return cases + 0.2


@njit(fastmath=True)
def loss(x, y):
    m = expected(x)
    return 2 * np.sum(y * np.log(y / m) - (y + 25) * np.log((y + 25) / (m + 25))) + (x - CENTRE) @ PRIOR @ (x - CENTRE)


@njit(fastmath=True)
def fit(counts, start):
    y, x, damping = counts + 0.2, np.minimum(np.maximum(start, LOWER), UPPER), 1e-4
    current = loss(x, y)
    for _ in range(200):
        m = expected(x)
        weight, jacobian = 1 / np.sqrt(m * (1 + m / 25)), np.empty((SIZE, DAYS))
        for i in range(SIZE):
            moved = x.copy()
            moved[i] += 1e-7
            jacobian[i] = (expected(moved) - m) * weight / 1e-7
        curvature, gradient = jacobian @ jacobian.T + PRIOR, jacobian @ ((m - y) * weight) + PRIOR @ (x - CENTRE)
        growth = 3.0
        while True:
            trial = np.minimum(np.maximum(x - np.linalg.solve(curvature + damping * np.diag(np.diag(curvature)), gradient), LOWER), UPPER)
            lower = loss(trial, y)
            if lower <= current:
                break
            damping, growth = damping * growth, growth * 2
            if damping > 1e12:
                return current
        if current - lower <= TOLERANCE * current * (1 if damping <= 1e-4 else 0.01):
            return lower
        x, current, damping = trial, lower, damping / 5
    return current


@njit(fastmath=True)
def residuals(x, y):
    m = expected(x)
    deviance = np.maximum(0.0, 2 * (y * np.log(y / m) - (y + 25) * np.log((y + 25) / (m + 25))))
    return np.concatenate((np.sign(m - y) * np.sqrt(deviance), PRIOR_ROOT @ (x - CENTRE)))


def fit_with_scipy(counts, start):
    return 2 * least_squares(residuals, np.clip(start, LOWER, UPPER), bounds=(LOWER, UPPER), ftol=TOLERANCE, args=(counts + 0.2,)).cost


windows = np.fromfile(sys.argv[1]).reshape(-1, DAYS + SIZE)
for method in (fit_with_scipy, fit):
    method(windows[0, :DAYS], windows[0, DAYS:])
    began = time.perf_counter()
    losses = [method(window[:DAYS], window[DAYS:]) for window in windows]
    print(1000 * (time.perf_counter() - began) / len(windows), np.mean(losses), end=" ")
