"""The formulas of docs/budget.md with matrix powers, sharing no code with the product."""

import numpy as np

CHANCE = np.array([0.002, 0.01, 0.04, 0.15, 0.40])
STAY = np.array([0.5 ** (1 / 12), 0.5 ** (1 / 10), 0.5 ** (1 / 6), 0.5 ** (1 / 4), 1])
STEP = np.diag(STAY) + np.diag(1 - STAY[:4], 1)
# With 1,000 vehicles a day: 5 lakh; 25 lakh + 0.5 × 1,000 × 1,500; 1 crore + 3 × 1,000 × 1,500.
LOSS = {"low": 500_000, "medium": 3_250_000, "high": 14_500_000}


def state(condition, year):
    return np.linalg.matrix_power(STEP, year)[condition - 1]


def benefit(condition, consequence, after=1, years=20):
    avoided = [(state(condition, t) - state(after, t)) @ CHANCE / 1.08**t for t in range(years)]
    return LOSS[consequence] * sum(avoided)
