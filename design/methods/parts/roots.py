"""Solving one equation in one unknown."""

from collections.abc import Callable


def rising_root(excess: Callable[[float], float], low: float) -> float:
    """Where a function that is negative just above `low`, and rises without bound, is zero.

    >>> round(rising_root(lambda x: x * x - 9, 0), 9)
    3.0
    """
    high = low + 1
    while excess(high) < 0:
        low, high = high, 2 * high
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if excess(middle) < 0 else (low, middle)
    return (low + high) / 2
