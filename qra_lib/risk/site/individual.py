"""Individual risk: the yearly probability of death of someone who stays, unprotected, at a place.

IR(x, y) = Σ fᵢ Pᵢ(x, y), with fᵢ = F Pₒ,ᵢ. Xu and Fan (2014), equations 1 and 2.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from qra_lib._arrays import Array, finite
from qra_lib.risk.site import _geometry, _polar
from qra_lib.risk.site._geometry import Places
from qra_lib.risk.site.merged import by_outcome, merged
from qra_lib.risk.site.sources import Route, Site, Source, by_release

LEVELS_PER_YEAR = (1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8)

FINE, QUICK = 128, 24
"""A route is cut into lengths of 1 / this of their distance from the place: fine for a risk that
is printed, and quick for the many places that a search tries."""

_PLACES_AT_ONCE = 16_000
_OFFSETS_A_SIDE = 120


def at(sources: Iterable[Source], *, east_m: ArrayLike, north_m: ArrayLike) -> Array:
    """Individual risk a year at any places. Each costs one look-up for each site within reach.

    A fire that kills within 100 m, once in 10,000 years:

    >>> from qra_lib.risk.site.sources import Footprint, Release, Scenario
    >>> fire = Footprint(lethality=lambda x, y: 1.0 * (np.hypot(x, y) < 100), reach_m=100)
    >>> any_wind = np.full((2, 8), 1 / 16)
    >>> scenario = Scenario(outcome="Fire", footprints=(fire,), probability=any_wind)
    >>> release = Release("Rupture", (scenario,))
    >>> tank = Site(name="Tank", release=release, east_m=0, north_m=0, frequency_per_year=1e-4)
    >>> at([tank], east_m=[50, 150], north_m=0).round(7).tolist()
    [0.0001, 0.0]
    """
    places = np.asarray(finite("east_m", east_m) + 1j * finite("north_m", north_m))
    return at_places(sources, places.ravel(), FINE).reshape(places.shape)


def at_places(sources: Iterable[Source], places: Places, fineness: float) -> Array:
    """As `at`, for places given as east + i north."""
    risk = np.zeros(len(places))
    east, north = places.real.copy(), places.imag.copy()
    for source in merged(sources):
        if isinstance(source, Site):
            _add_site(risk, source, east, north)
        else:
            _add_route(risk, source, places, fineness)
    return risk


def shares(sources: Iterable[Source], places: pd.DataFrame) -> pd.DataFrame:
    """What each source, release and outcome adds to the risk at each of `places`.

    `places` has the columns `receptor`, `east_m` and `north_m`. Nil shares are left out.
    """
    rows, others = [], []
    east, north = places.east_m.to_numpy(float), places.north_m.to_numpy(float)
    for source in sources:
        if not (isinstance(source, Site) and source.is_case):
            others.append(source)
            continue
        for outcome, risks in by_outcome(source, east, north):
            rows += [
                (receptor, source.name, source.release.name, outcome, risk)
                for receptor, risk in zip(places.receptor, risks, strict=True)
                if risk > 1e-20
            ]
    for release, sharing in by_release(others).items():
        for outcome in dict.fromkeys(scenario.outcome for scenario in release.scenarios):
            part = release.only(outcome)
            for source in sharing:
                alone = replace(source, release=part)
                risks = at([alone], east_m=places.east_m, north_m=places.north_m)
                rows += [
                    (receptor, source.name, release.name, outcome, risk)
                    for receptor, risk in zip(places.receptor, risks, strict=True)
                    if risk > 0
                ]
    table = pd.DataFrame(
        rows, columns=["receptor", "source", "release", "outcome", "risk_per_year"]
    )
    table["risk_per_year"] = table.risk_per_year.astype(float)
    table["share"] = table.risk_per_year / table.groupby("receptor").risk_per_year.transform("sum")
    return table


def transect(
    sources: Sequence[Source], route: Route, chainage_m: float | None = None
) -> pd.DataFrame:
    """The risk of all the `sources` along a line square to a `route`, out to the lowest contour.

    Left out, the chainage is that at which the route's own risk is highest. The columns are
    `chainage_m`, `offset_m` (negative on the left, looking up the chainage), `east_m`, `north_m`
    and `risk_per_year`.
    """
    own = [each for each in sources if isinstance(each, Route) and each.name == route.name]
    own = own or [route]
    if chainage_m is None:
        chainage_m = _worst_chainage(own)
    start, end = route.chainage_m[[0, -1]]
    if not start <= chainage_m <= end:
        raise ValueError(f"chainage_m must be from {start:g} to {end:g} on {route.name!r}")
    east, north = route.at(chainage_m + np.array([-0.01, 0, 0.01]))
    behind, here, ahead = east + 1j * north
    reach = max(reach_of(each, LEVELS_PER_YEAR[-1] / len(own)) for each in own)
    side = max(reach, 1) * np.linspace(0, 1, _OFFSETS_A_SIDE + 1) ** 2
    offsets = np.concatenate([-side[:0:-1], side])
    places = here - 1j * np.exp(1j * np.angle(ahead - behind)) * offsets
    return pd.DataFrame(
        {
            "chainage_m": chainage_m,
            "offset_m": offsets,
            "east_m": places.real,
            "north_m": places.imag,
            "risk_per_year": at_places(sources, places, FINE),
        }
    )


def reach_of(source: Source, risk_per_year: float) -> float:
    """A distance in m from a source past which its risk is below `risk_per_year`."""
    table = _polar.table(source.release)
    return table.distance_to(risk_per_year / max(source.frequency_per_year, 1e-30))


def _worst_chainage(own: Sequence[Route]) -> float:
    ends = np.unique(np.concatenate([[*each.stretch_ends_m, *each.chainage_m] for each in own]))
    # The middles come first, and so win where the risk is level along a stretch.
    tried = np.concatenate([(ends[:-1] + ends[1:]) / 2, ends, np.linspace(ends[0], ends[-1], 201)])
    east, north = own[0].at(tried)
    risk = at(own, east_m=east, north_m=north)
    return float(tried[np.argmax(risk >= 0.99 * risk.max())])


def _add_site(risk: Array, site: Site, east_m: Array, north_m: Array) -> None:
    table = _polar.table(site.release)
    reach = table.distance_to(0)
    for first in range(0, len(risk), _PLACES_AT_ONCE):
        some = slice(first, first + _PLACES_AT_ONCE)
        east = (east_m[some] - site.east_m).astype(np.float32)
        north = (north_m[some] - site.north_m).astype(np.float32)
        near = np.flatnonzero(east * east + north * north < reach**2)
        if len(near):
            probability = table.at(east.take(near), north.take(near), site.true_north_deg)
            risk[some][near] += site.frequency_per_year * probability.astype(float)


def _add_route(risk: Array, route: Route, places: Places, fineness: float) -> None:
    """IR = ∫ f(s) P(place − route(s)) ds, along each straight piece of one frequency."""
    table = _polar.table(route.release)
    cuts = np.union1d(route.chainage_m, route.stretch_ends_m[1:-1])
    east, north = route.at(cuts)
    corners = east + 1j * north
    frequency = np.diff(route.frequency_up_to(cuts))
    used = (frequency > 0) & (np.diff(corners) != 0)
    start, end = corners[:-1][used], corners[1:][used]
    per_m = frequency[used] / np.abs(end - start)
    reach = table.distance_to(0)
    for lot in _geometry.along_lines(start, end, places, reach_m=reach, fineness=fineness):
        deaths = table.at(-lot.east_m, -lot.north_m, route.true_north_deg) * lot.length_m
        by_pair = np.add.reduceat(deaths, np.cumsum(lot.counts) - lot.counts)
        np.add.at(risk, lot.viewpoint, by_pair * per_m[lot.line])
