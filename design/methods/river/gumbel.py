"""Gumbel's frequency factor K, in x = mean + K × standard deviation."""

from math import log, pi, sqrt
from statistics import fmean, pstdev

from design.methods.frame import Sheet


def reduced_variate(years: float) -> float:
    return -log(log(years / (years - 1)))


def factor_by_moments(years: float) -> float:
    """The factor for an endless record."""
    return sqrt(6) / pi * (reduced_variate(years) - 0.5772)


def reduced_moments(count: int) -> tuple[float, float]:
    """The mean and deviation of the variates of a record of `count` years, as Gumbel tables them.

    >>> [round(value, 4) for value in reduced_moments(10)]
    [0.4952, 0.9496]
    """
    variates = [reduced_variate((count + 1) / rank) for rank in range(1, count + 1)]
    return fmean(variates), pstdev(variates)


def factor_for_record(years: float, count: int) -> float:
    """The finite-sample factor, which is the larger at all but the shortest return periods."""
    mean, deviation = reduced_moments(count)
    return (reduced_variate(years) - mean) / deviation


def write_factors(years: float, count: int, sheet: Sheet) -> tuple[float, float]:
    """Record Kg, by moments, and Kn, for the record's length. The sheet must know T."""
    mean, deviation = reduced_moments(count)
    sheet.step("Reduced variate", "yT = −ln(ln({T} / ({T} − 1)))", reduced_variate(years))
    equation = "Kg = √(6) / π × ({yT} − 0.5772)"
    by_moments = sheet.step("Gumbel's factor, by moments", equation, factor_by_moments(years))
    sheet.step("Reduced mean for this many years", "yn", mean)
    sheet.step("Reduced deviation for this many years", "Sn", deviation)
    equation, finite = "Kn = ({yT} − {yn}) / {Sn}", factor_for_record(years, count)
    return by_moments, sheet.step("Gumbel's factor, for a finite sample", equation, finite)
