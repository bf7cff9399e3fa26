"""Risk along the line, year by year, as surveys age, people move in and work is done."""

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from qra_lib._arrays import Array
from qra_lib.pipeline import completeness, impact, likelihood
from qra_lib.pipeline.actions import Action, carry_out
from qra_lib.pipeline.questions import day_count, years_after
from qra_lib.pipeline.scheme import Scheme
from qra_lib.pipeline.segmentation import Line, km
from qra_lib.ranges import RangeWarning

__all__ = ["Model", "Projection", "project", "years_above"]


@dataclass(frozen=True, kw_only=True)
class Model:
    """All that is needed to score a line on its base date and on each anniversary."""

    line: Line
    scheme: Scheme
    base_date: date
    years: int
    population_growth_per_year: float
    contents_kg_m: float
    radius_m: float

    @property
    def dates(self) -> list[date]:
        return [years_after(self.base_date, years) for years in range(self.years + 1)]

    def factor_scores(self) -> dict[str, Array]:
        """The eight factors' scores for each segment on the base date."""
        today = np.array(day_count(self.base_date))
        return self._by_segment(_factors(self.line, self.scheme, today))

    def impact_scores(self) -> dict[str, Array]:
        """The four scores of the leak impact factor for each segment on the base date."""
        today = np.array(day_count(self.base_date))
        return self._by_segment(_impacts(self, self.line, today, np.array(0.0)))

    def _by_segment(self, scores: dict[str, Array]) -> dict[str, Array]:
        return {name: np.full(len(self.line.from_m), score) for name, score in scores.items()}


@dataclass(frozen=True)
class Projection:
    """Each array has one row a year, from the base year on, and one column a segment."""

    years: list[int]
    survival: Array
    frequency_per_km_year: Array
    impact: Array
    risk: Array
    """Frequency per km-year times the leak impact factor: an index, not a count of deaths."""


def project(
    model: Model, *, scale_per_km_year: float, actions: Sequence[Action] = ()
) -> Projection:
    """Risk R = k T L for each year and segment, with the scale k held fixed.

    T is the threat index and L the leak impact factor. An action counts from the first
    anniversary of the base date that falls on or after it. Gupta and Agarwal, section V.
    """
    line = carry_out(model.line, actions, model.dates)
    todays = np.array([[day_count(day)] for day in model.dates])
    elapsed = np.arange(model.years + 1.0)[:, np.newaxis]
    shape = (model.years + 1, len(line.from_m))
    scores = _factors(line, model.scheme, todays)
    survival = np.broadcast_to(likelihood.survival(scores=scores, scheme=model.scheme), shape)
    threat = np.broadcast_to(likelihood.threat(scores=scores, scheme=model.scheme), shape)
    leak_impact = np.broadcast_to(math.prod(_impacts(model, line, todays, elapsed).values()), shape)
    frequency = scale_per_km_year * threat
    years = [day.year for day in model.dates]
    return Projection(years, survival, frequency, leak_impact, frequency * leak_impact)


def warn_at_limits(model: Model, cases: Mapping[str, Projection]) -> None:
    """Say where the survival product reaches 0 or 1, as the frequency there rests on no score."""
    least = f"{100 * model.scheme.constants.least_share:g} %"
    for limit, event, meaning in [
        (
            0,
            "One of the pipeline's safeguards scores no points at all",
            f"The formula would give no finite frequency there, so it counts as {least} of its "
            f"points",
        ),
        (
            1,
            "The pipeline has full marks in every factor",
            "The scaled frequency is then 0, which no real line achieves",
        ),
    ]:
        places = []
        for name, case in cases.items():
            reached_m = ((case.survival == limit) @ model.line.length_m).round(3)
            if reached_m.any():
                extents = [
                    f"{km(reached_m[year])} in {case.years[year]}"
                    for year in dict.fromkeys([(reached_m > 0).argmax(), reached_m.argmax()])
                ]
                places.append(f"on {', rising to '.join(extents)} ({name.lower()})")
        if places:
            warnings.warn(f"{event} {'; '.join(places)}. {meaning}.", RangeWarning, stacklevel=2)


def years_above(projection: Projection, level: float) -> NDArray[np.str_]:
    """For each segment, the years with risk above `level`, such as "2018–2020, 2026 on"."""
    above = projection.risk > level
    patterns = (1 << np.arange(len(above), dtype=np.uint64)) @ above.astype(np.uint64)
    _, examples, positions = np.unique(patterns, return_index=True, return_inverse=True)
    return np.array([_periods(above[:, i], projection.years) for i in examples])[positions]


def matrix_km(model: Model, projection: Projection, year: int) -> Array:
    """Length in km by likelihood class (rows) and consequence class (columns), lowest first.

    The axes are those of Gupta and Agarwal, Figure 9. The impact is relative to the line's
    length-weighted mean in the base year.
    """
    rows, columns = matrix_classes(model, projection, year)
    length_km = np.zeros((len(model.scheme.classes),) * 2)
    np.add.at(length_km, (rows, columns), model.line.length_m / 1000)
    return length_km


def matrix_classes(
    model: Model, projection: Projection, year: int
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    row = projection.years.index(year)
    relative = projection.impact[row] / model.line.mean(projection.impact[0])
    return (
        np.digitize(projection.survival[row].round(9), model.scheme.survival_bounds, right=True),
        np.digitize(relative.round(9), model.scheme.impact_bounds),
    )


def _factors(line: Line, scheme: Scheme, today: Array) -> dict[str, Array]:
    scores = likelihood.factor_scores(line.answers, scheme, today)
    completeness.require_scores(scores, line, scheme)
    return scores


def _impacts(model: Model, line: Line, today: Array, elapsed: Array) -> dict[str, Array]:
    scores = impact.impact_scores(
        line.answers,
        model.scheme,
        today,
        inventory_kg=model.contents_kg_m * line.between_valves_m,
        radius_m=model.radius_m,
        population_ratio=(1 + model.population_growth_per_year) ** elapsed,
    )
    completeness.require_scores(scores, line, model.scheme)
    return scores


def _periods(above: NDArray[np.bool_], years: list[int]) -> str:
    changes = np.flatnonzero(np.diff(above, prepend=False, append=False))
    periods = []
    for first, stop in changes.reshape(-1, 2):
        if stop == len(years):
            periods.append(f"{years[first]} on")
        elif stop == first + 1:
            periods.append(f"{years[first]}")
        else:
            periods.append(f"{years[first]}–{years[stop - 1]}")
    return ", ".join(periods) or "none"
