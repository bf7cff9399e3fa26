"""The probability that a release ignites, by its rate."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qra_lib import tables
from qra_lib._arrays import Array, fraction, not_negative

__all__ = ["Band", "probability"]


@dataclass(frozen=True, kw_only=True)
class Band:
    """A range of rates. Its upper end is excluded (`below`), included (`up_to`) or open."""

    category: str
    gas: float
    oil: float
    below_kg_s: float | None = None
    up_to_kg_s: float | None = None


def probability(
    *, rate_kg_s: ArrayLike, fluid: ArrayLike, bands: Sequence[Band] | None = None
) -> Array:
    """Ignition probability of "gas" or "oil", from the first of `bands` that holds the rate.

    The default bands are those of Arcadis (2017), Table 1-16.

    >>> probability(rate_kg_s=[0.5, 1, 50, 51], fluid="oil").tolist()
    [0.01, 0.03, 0.03, 0.08]
    """
    rate, fluids = np.broadcast_arrays(not_negative("rate_kg_s", rate_kg_s), np.asarray(fluid))
    if not np.isin(fluids, ["gas", "oil"]).all():
        raise ValueError(f"fluid must be 'gas' or 'oil', not {fluid!r}")
    if bands is None:
        bands = [Band(**row) for row in tables.load("ignition")["rows"]]
    result = np.full(rate.shape, np.nan)
    for band in reversed(bands):
        holds = np.full(rate.shape, True)
        if band.below_kg_s is not None:
            holds &= rate < band.below_kg_s
        if band.up_to_kg_s is not None:
            holds &= rate <= band.up_to_kg_s
        result = np.where(holds, np.where(fluids == "gas", band.gas, band.oil), result)
    if np.isnan(result).any():
        raise ValueError(f"no ignition band holds {rate.max():g} kg/s")
    return fraction("the ignition probability", result)


def on_curve(
    *, rate_kg_s: ArrayLike, rates_kg_s: Sequence[float], probabilities: Sequence[float]
) -> Array:
    """Total ignition, by straight lines in logarithms between a curve's points. Its ends hold.

    >>> on_curve(rate_kg_s=[10, 1e4], rates_kg_s=[1, 100], probabilities=[0.001, 0.1]).round(6)
    array([0.01, 0.1 ])
    """
    logs = np.log(np.maximum(np.asarray(rate_kg_s, float), 1e-30))
    return np.asarray(np.exp(np.interp(logs, np.log(rates_kg_s), np.log(probabilities))))


def immediate(*, fluid: str, rate_kg_s: float = 0.0, mass_kg: float = 0.0) -> float:
    """Immediate ignition of a leak, or of a mass released at once. Purple Book (1999), table 4.5.

    >>> immediate(fluid="other gas", rate_kg_s=10), immediate(fluid="other gas", mass_kg=500)
    (0.5, 0.2)
    """
    table = tables.load("immediate_ignition")
    size = mass_kg or rate_kg_s
    low, high = table["bounds_kg" if mass_kg else "bounds_kg_s"]
    band = 0 if size < low else 1 if size <= high else 2
    return float(table["probability"][fluid][band])


def by_source(*, in_one_minute: float, count: ArrayLike, duration_s: float) -> Array:
    """That like sources ignite a cloud over them: 1 - exp(-n ω t). Purple Book (1999), 4.A.

    >>> float(by_source(in_one_minute=0.5, count=1, duration_s=120))
    0.75
    """
    missed = 1 - float(fraction("in_one_minute", in_one_minute))
    return np.asarray(1 - missed ** (not_negative("count", count) * duration_s / 60))
