"""Societal risk: how many die in each event, and how often.

An event is a release point, an outcome, a weather, day or night, and a wind direction. The F-N
curve and the potential loss of life (PLL) are both read off the one table of events.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from qra_lib._arrays import Array, not_negative
from qra_lib.risk.criteria import Criteria
from qra_lib.risk.site import _events, people
from qra_lib.risk.site._census import Census
from qra_lib.risk.site._geometry import Indices, Singles
from qra_lib.risk.site.sources import Route, Source, by_release

_KILOMETRE_M = 1000.0
# A whole village's sum, such as 49.9999, belongs in the class of 50.
_NUDGE = 1 + 1e-5
_FIGURES = np.concatenate([np.arange(100, 300, 5), np.arange(300, 1000, 10)])
_CLASSES = np.concatenate(
    [
        [0],
        *(np.arange(1, 10) / 10.0**power for power in range(4, 0, -1)),
        *(_FIGURES * 10.0**power / 100 for power in range(8)),
    ]
)
"""The deaths at which each class of events begins."""


@dataclass(frozen=True)
class Fatalities:
    """The deaths among one population."""

    events: pd.DataFrame
    """`source`, `release`, `outcome`, `deaths`, `frequency_per_year` and `most_deaths`.

    Events whose deaths are within 5 % of each other, or agree to one figure below one death, share
    a row. It holds their frequency-weighted mean, so the PLL is unchanged, and their highest.
    """
    by_receptor: pd.DataFrame
    """`receptor`, `pll_per_year`, and `unprotected_pll_per_year`: that with no credit for clothing
    or buildings. They are summed from the risk at each place, and not from the events."""
    along_routes: pd.DataFrame
    """The events of each piece of a route: `source`, `from_m`, `to_m`, `deaths` and
    `frequency_per_year`."""
    rounding_per_year: float
    """How far rounding alone may have moved the PLL."""


@dataclass(frozen=True)
class SocietalRisk:
    everyone: Fatalities
    public: Fatalities


@dataclass(frozen=True)
class Kilometre:
    from_m: float
    to_m: float
    pll_per_year: float
    curve: pd.DataFrame
    """As `fn_curve` gives it."""


def assess(
    sources: Sequence[Source],
    receptors: pd.DataFrame,
    public: ArrayLike = True,
    thresholds: Iterable[float] = (),
) -> SocietalRisk:
    """The deaths in every event: N = ∫ (people outdoors × P_out + people indoors × P_in) dA.

    `receptors` is as the module `people` describes it, and `public` says which of its rows are the
    public. Events on either side of one of the `thresholds` of deaths never share a row.
    """
    is_public = np.broadcast_to(np.asarray(public, bool), len(receptors))
    classes = np.union1d(_CLASSES, not_negative("thresholds", list(thresholds)))
    everyone, the_public = _Tally(classes), _Tally(classes)
    expected = np.zeros((len(receptors), 2))
    heads = people.head_counts(receptors) if len(receptors) else np.zeros(0)
    for sweep, source, points in _sweeps(sources, receptors):
        for batch in sweep.batches(points, heads, is_public):
            expected += batch.expected
            if not batch.deaths:
                continue
            merged = everyone.merge(_together(batch.deaths.values()), sweep, points, batch.points)
            everyone.add(source, merged)
            if True in batch.deaths:
                if False in batch.deaths:
                    merged = the_public.merge(batch.deaths[True], sweep, points, batch.points)
                the_public.add(source, merged)
    by_row = pd.DataFrame(expected, columns=["pll_per_year", "unprotected_pll_per_year"])
    by_row.insert(0, "receptor", receptors.receptor.to_numpy() if len(receptors) else [])
    return SocietalRisk(everyone.fatalities(by_row), the_public.fatalities(by_row[is_public]))


def fn_curve(events: pd.DataFrame) -> pd.DataFrame:
    """The yearly frequency of `deaths` or more, at each step of the curve from one death up.

    >>> events = pd.DataFrame({"deaths": [0.5, 2, 30], "frequency_per_year": [0.5, 0.25, 0.125]})
    >>> fn_curve(events).to_numpy().tolist()
    [[2.0, 0.375], [30.0, 0.125]]
    """
    fatal = events[events.deaths * _NUDGE >= 1]
    classes = _CLASSES[_class_of(fatal.deaths.to_numpy(float), _CLASSES)]
    steps = fatal.groupby(classes).agg({"deaths": "max", "frequency_per_year": "sum"})
    # Ten people who all die must meet a criterion that starts at ten, whatever the rounding.
    steps["deaths"] = np.maximum(steps.deaths, steps.index)
    steps["frequency_per_year"] = steps.frequency_per_year[::-1].cumsum()
    return steps.reset_index(drop=True)


def loss_of_life(events: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    """PLL = Σ f N, in deaths a year, and the most deaths in one event, by the columns `by`."""
    groups = events.assign(
        pll_per_year=events.deaths * events.frequency_per_year,
        most_deaths=np.fmax(events.deaths, events.get("most_deaths", 0)),
    ).groupby(list(by))
    table = groups.agg({"pll_per_year": "sum", "most_deaths": "max"})
    return table.sort_values("pll_per_year", ascending=False, kind="stable").reset_index()


def worst_kilometre(
    along_routes: pd.DataFrame, route: Route, criteria: Criteria | None = None
) -> Kilometre:
    """The kilometre of a route whose F-N curve comes nearest to the `criteria`'s line.

    With no line, or no event that reaches it, it is the kilometre with the highest PLL. It may
    begin anywhere. A shorter route is taken whole.
    """
    pieces = along_routes[along_routes.source == route.name]
    start, end = route.chainage_m[[0, -1]]
    length = min(_KILOMETRE_M, end - start)
    from_m, to_m, deaths, frequency = (
        pieces[key].to_numpy(float) for key in ("from_m", "to_m", "deaths", "frequency_per_year")
    )
    cuts = np.unique(np.concatenate([[start, end], from_m, to_m]))
    starts = np.unique(np.append(cuts, cuts - length).clip(start, end - length))

    def in_each_kilometre(chosen: Indices, amounts: Array) -> Array:
        per_m = amounts / (to_m - from_m)[chosen]
        rises, falls = (
            np.bincount(cuts.searchsorted(each[chosen]), per_m, len(cuts))
            for each in (from_m, to_m)
        )
        so_far = np.append(0, np.cumsum(np.cumsum(rises - falls)[:-1] * np.diff(cuts)))
        return np.asarray(
            np.interp(starts + length, cuts, so_far) - np.interp(starts, cuts, so_far)
        )

    pll = in_each_kilometre(np.arange(len(pieces)), deaths * frequency)
    nearness = np.zeros(len(starts))
    if criteria and criteria.line_from_deaths:
        classes, or_more = _class_of(deaths, _CLASSES), np.zeros(len(starts))
        for each in np.unique(classes[deaths * _NUDGE >= criteria.line_from_deaths])[::-1]:
            chosen = np.flatnonzero(classes == each)
            or_more += in_each_kilometre(chosen, frequency[chosen])
            nearness = np.maximum(nearness, or_more / criteria.line(deaths[chosen].max()))
    first = starts[np.argmax(np.where(nearness >= (1 - 1e-6) * nearness.max(), pll, -1))]
    overlap = np.minimum(to_m, first + length) - np.maximum(from_m, first)
    events = pieces.assign(frequency_per_year=frequency * overlap / (to_m - from_m))[overlap > 0]
    lost = float((events.deaths * events.frequency_per_year).sum())
    return Kilometre(float(first), float(first + length), lost, fn_curve(events))


def _sweeps(
    sources: Sequence[Source], receptors: pd.DataFrame
) -> Iterable[tuple[_events.Sweep, Source, _events.ReleasePoints]]:
    """Each source that can reach anyone. The sites of a release share a sweep, as its routes do."""
    if not len(receptors):
        return
    census = Census.of(people.shapes(receptors))
    for release, sharing in by_release(sources).items():
        scenarios = [each for each in release.scenarios if each.reach_m and each.probability.any()]
        for on_route in (False, True) if scenarios else ():
            alike = [each for each in sharing if isinstance(each, Route) == on_route]
            points = [_events.release_points(each, census) for each in alike]
            places = np.concatenate([np.zeros(0, complex), *(each.places for each in points)])
            nearest_m = census.nearest_m(places).min() if len(places) else np.inf
            if reaching := [each for each in scenarios if each.reach_m >= nearest_m]:
                for sweep in _events.sweeps(reaching, census, places, on_route=on_route):
                    yield from ((sweep, *pair) for pair in zip(alike, points, strict=True))


def _together(deaths: Iterable[Singles]) -> Singles:
    """The sum of deaths by direction and scenario, where some list fewer scenarios."""
    longest, *others = sorted(deaths, key=lambda each: -each.shape[1])
    total = longest.copy() if others else longest
    for other in others:
        total[:, : other.shape[1]] += other
    return total


def _class_of(deaths: Array, classes: Array) -> Indices:
    return classes.searchsorted(deaths * _NUDGE, "right") - 1


@dataclass(frozen=True)
class _Merged:
    """A batch of events, merged by class of deaths."""

    by_outcome: dict[str, Array]
    """Σ f, Σ f N and the most deaths, by class."""
    by_piece: Array
    """Rows of from, to, mean deaths and Σ f."""
    rounding_per_year: float


class _Tally:
    """The events among one population, as they come in."""

    def __init__(self, classes: Array) -> None:
        self._classes = classes
        self._sums: dict[tuple[str, str, str], Array] = {}
        self._pieces: list[tuple[str, Array]] = []
        self._rounding_per_year = 0.0

    def merge(
        self, deaths: Singles, sweep: _events.Sweep, points: _events.ReleasePoints, some: slice
    ) -> _Merged:
        _, scenarios, count, periods = deaths.shape
        at_point, classes = points.frequency_per_year[some], len(self._classes)
        least = np.maximum(_events.ROUNDING * deaths.max(axis=0), 1e-12)
        fatal = np.flatnonzero((deaths > least) & (sweep.chances[:, :scenarios, None] > 0))
        direction, column = np.divmod(fatal, scenarios * count * periods)
        scenario, point, period = np.indices(deaths.shape[1:]).reshape(3, -1)
        chance = direction * sweep.chances[0].size + (scenario * periods + period).take(column)
        yearly = sweep.chances.take(chance) * at_point[point].take(column)
        dead = deaths.take(fatal).astype(float)

        names = list(dict.fromkeys(each.outcome for each in sweep.scenarios))
        outcome = np.array([names.index(each.outcome) for each in sweep.scenarios])
        key = ((outcome[scenario] * count + point) * classes).take(column)
        key += _class_of(dead, self._classes)
        sums = np.zeros((3, len(names) * count * classes))
        sums[:2] = [np.bincount(key, each, sums.shape[1]) for each in (yearly, yearly * dead)]
        np.maximum.at(sums[2], key, dead)
        sums = sums.reshape(3, len(names), count, classes)

        by_outcome = np.concatenate([sums[:2].sum(axis=2), sums[2:].max(axis=2)]).swapaxes(0, 1)
        frequency, lost = sums[:2].sum(axis=1)
        piece, of = np.nonzero(frequency)
        ends = points.from_m[some][piece], points.to_m[some][piece]
        by_piece = np.column_stack(
            [*ends, lost[piece, of] / frequency[piece, of], frequency[piece, of]]
        )
        chances = sweep.chances[:, :scenarios, None].sum(axis=0)
        rounding = float((least * chances * at_point[:, None]).sum())
        return _Merged(dict(zip(names, by_outcome, strict=True)), by_piece, rounding)

    def add(self, source: Source, merged: _Merged) -> None:
        for outcome, added in merged.by_outcome.items():
            key = source.name, source.release.name, outcome
            sums = self._sums.setdefault(key, np.zeros_like(added))
            sums[:2] += added[:2]
            np.maximum(sums[2], added[2], out=sums[2])
        if isinstance(source, Route):
            self._pieces.append((source.name, merged.by_piece))
        self._rounding_per_year += merged.rounding_per_year

    def fatalities(self, by_row: pd.DataFrame) -> Fatalities:
        rows = [
            (*key, _rounded(lost / frequency, least), frequency, _rounded(most, least))
            for key, sums in sorted(self._sums.items())
            for least, frequency, lost, most in np.vstack([self._classes, sums])
            .T[sums[0] > 0]
            .tolist()
        ]
        numbers = ["deaths", "frequency_per_year", "most_deaths"]
        events = pd.DataFrame(rows, columns=["source", "release", "outcome", *numbers])
        pieces = np.concatenate([np.zeros((0, 4)), *(each for _, each in self._pieces)])
        along = pd.DataFrame(pieces, columns=["from_m", "to_m", "deaths", "frequency_per_year"])
        names = np.array([name for name, _ in self._pieces], object)
        along.insert(0, "source", names.repeat([len(each) for _, each in self._pieces] or 0))
        return Fatalities(
            events.astype(dict.fromkeys(numbers, float)),
            by_row.groupby("receptor", sort=False).sum().reset_index(),
            along,
            self._rounding_per_year,
        )


def _rounded(deaths: float, least: float) -> float:
    """To the six figures that single precision holds, and not out of its class."""
    return max(float(f"{deaths:.6g}"), least)
