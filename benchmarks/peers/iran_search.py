"""Three capped chains on Iran with SciPy and Numba: a least-squares fit for each of 384 triples of start days."""
import csv
import itertools
import sys

import numpy as np
from numba import njit
from scipy.optimize import least_squares

DAYS = 63  # 2020-02-19 to 2020-04-21
lags = np.arange(1.0, 43)
ONSET = np.where(lags <= 21, np.exp(-1.105 * (np.log(lags) - 1.417) ** 2) / lags, 0)
HOSPITAL = 0.06244 * np.exp(-(((lags - 10.87) / 5.378) ** 2)) + 0.03322 * np.exp(-(((lags - 15.97) / 6.9) ** 2))
ONSET, HOSPITAL = ONSET / ONSET.sum(), HOSPITAL / HOSPITAL.sum()


@njit(fastmath=True)
def residuals(rates, starts, observed):
    """rates holds three betas and a shared ell; starts are days from 2020-02-19."""
    result = -observed
    for chain in range(3):
        beta, ell, length = rates[chain], rates[3], DAYS - starts[chain]
        infectious = np.zeros(length + 1)
        infectious[0] = 1.0
        confirmed = 0.0
        for age in range(length):
            if age + starts[chain] >= 0:
                result[age + starts[chain]] += confirmed
            ill = admitted = 0.0
            for lag in range(1, min(age, 42) + 1):
                ill += infectious[age - lag] * ONSET[lag - 1]
                admitted += infectious[age - lag] * HOSPITAL[lag - 1]
            confirmed += beta * admitted
            if infectious[age] > 0:
                isolated = ell * ill - min(beta, ell) * admitted
                infectious[age + 1] = max(0.0, infectious[age] * (1 + beta) - beta * admitted - isolated)
    return result


def main(path):
    with open(path, encoding="utf-8-sig") as file:
        row = next(row for row in csv.reader(file) if row[1] == "Iran")
    observed = np.array(row[4 + 28:4 + 28 + DAYS], dtype=float)
    fits = (
        (least_squares(residuals, [0.91, 0.92, 0.91, 2.04], bounds=(0, 5), args=(np.array(starts), observed)).cost, starts)
        for starts in itertools.product(range(-12, -4, 2), range(-2, 14, 2), range(12, 36, 2))
    )
    cost, starts = min(fits)
    print(f"misfit {np.sqrt(2 * cost):.0f} with start days {starts}")


if __name__ == "__main__":
    main(sys.argv[1])
