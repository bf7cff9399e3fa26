"""A flow that changes in time, and the steady flows that stand for it."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from qra_lib._arrays import Array

ENDLESS_S = 1e7
"""The duration of a release that nothing stops."""

_PEAK_S = 20.0
_EXPOSURE_S = 1800.0


class Steady(NamedTuple):
    rate_kg_s: float
    duration_s: float


@dataclass(frozen=True)
class History:
    """The mass that has escaped by each time. Both start at 0, and the rate is even between."""

    time_s: tuple[float, ...]
    mass_kg: tuple[float, ...]

    @classmethod
    def of(cls, time_s: ArrayLike, mass_kg: ArrayLike) -> "History":
        times, first = np.unique(np.asarray(time_s, float), return_index=True)
        return cls(tuple(times.tolist()), tuple(np.asarray(mass_kg, float)[first].tolist()))

    @classmethod
    def steady(cls, rate_kg_s: float, duration_s: float | None) -> "History":
        duration = duration_s or ENDLESS_S
        return cls((0.0, duration), (0.0, rate_kg_s * duration))

    @property
    def total_kg(self) -> float:
        return self.mass_kg[-1]

    @property
    def is_steady(self) -> bool:
        return len(self.time_s) == 2

    @property
    def duration_s(self) -> float:
        """Until all but the last hundredth of a falling flow has left."""
        if self.is_steady:
            return self.time_s[-1]
        return float(np.interp(0.99 * self.total_kg, self.mass_kg, self.time_s))

    def by(self, time_s: ArrayLike) -> Array:
        """The mass in kg that has escaped."""
        return np.asarray(np.interp(np.asarray(time_s, float), self.time_s, self.mass_kg))

    def rate_kg_s(self, time_s: ArrayLike) -> Array:
        rates = np.append(np.diff(self.mass_kg) / np.diff(self.time_s), 0)
        return np.asarray(rates[np.searchsorted(self.time_s, np.asarray(time_s), "right") - 1])

    def until(self, end_s: float) -> "History":
        times = [time for time in self.time_s if time < end_s] + [min(end_s, self.time_s[-1])]
        return History.of(times, self.by(times))

    def scaled(self, factor: float) -> "History":
        return History(self.time_s, tuple(factor * mass for mass in self.mass_kg))

    def __hash__(self) -> int:
        return hash((len(self.time_s), self.time_s[-1], self.total_kg))

    @lru_cache(maxsize=256)  # noqa: B019
    def for_dose(self) -> Steady:
        """The rate at which the average kilogram leaves, ∫ Q² dt / ∫ Q dt, over the 30 minutes in
        which most does. It lasts until the whole mass is out.

        So the mass is kept, and so is the toxic load of a gas whose exponent is 2.

        >>> History((0, 10, 30), (0, 40, 60)).for_dose()  # 40 kg at 4 kg/s, and 20 kg at 1 kg/s
        Steady(rate_kg_s=3.0, duration_s=20.0)
        """
        start = self._best_start_s(_EXPOSURE_S)
        masses = np.diff(self.by(np.clip(self.time_s, start, start + _EXPOSURE_S)))
        if not masses.sum() > 0:
            return Steady(0.0, self.time_s[-1])
        rate = float(np.average(self.rate_kg_s(self.time_s[:-1]), weights=masses))
        return Steady(rate, self.total_kg / rate)

    @lru_cache(maxsize=256)  # noqa: B019
    def for_fire(self) -> Steady:
        """The highest mean over 20 s, or the rate `for_dose` if that is more, until all is out.

        It feeds a fire and a flammable cloud, both of which do their harm in about that time.

        >>> History((0, 20, 120), (0, 200, 300)).for_fire()
        Steady(rate_kg_s=10.0, duration_s=30.0)
        """
        start = self._best_start_s(_PEAK_S)
        peak = float(self.by(start + _PEAK_S) - self.by(start)) / _PEAK_S
        dose = self.for_dose()
        return Steady(peak, self.total_kg / peak) if peak > dose.rate_kg_s * (1 + 1e-9) else dose

    def _best_start_s(self, span_s: float) -> float:
        starts = np.sort(np.append(self.time_s, np.subtract(self.time_s, span_s)).clip(0))
        masses = self.by(starts + span_s) - self.by(starts)
        return float(starts[np.argmax(masses >= (1 - 1e-9) * masses.max())])
