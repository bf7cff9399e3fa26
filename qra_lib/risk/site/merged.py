"""The many releases of one item of plant as a single source, which needs only one polar table."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from qra_lib._arrays import Array
from qra_lib.risk.site import exceedance
from qra_lib.risk.site.sources import Footprint, Release, Scenario, Site, Source

__all__: list[str] = []

_OFF_WIND_DEG = np.concatenate([[0], np.geomspace(0.05, 20, 150), np.arange(20.5, 180.1, 0.5)])

_kept: WeakKeyDictionary[Site, dict[tuple[int, ...], tuple[Sequence[Site], Site]]] = (
    WeakKeyDictionary()
)


def merged(sources: Iterable[Source]) -> list[Source]:
    """The same risk from fewer sources. Only a facility's cases at one place are merged."""
    found: list[Source] = []
    groups: dict[tuple[object, ...], list[Site]] = {}
    for source in sources:
        if not (isinstance(source, Site) and source.is_case):
            found.append(source)
        elif source.release.scenarios:
            sectors = source.release.scenarios[0].probability.shape[1]
            place = source.name, source.east_m, source.north_m, sectors
            groups.setdefault(place, []).append(source)
        elif not found and not groups:  # A map needs some source, even one that harms nobody.
            found.append(replace(source, is_case=False))
    return found + [_as_one(group) for group in groups.values()]


def _as_one(sites: Sequence[Site]) -> Site:
    known, key = _kept.setdefault(sites[0], {}), tuple(map(id, sites))
    if key not in known:
        total = sum(site.frequency_per_year for site in sites)
        by_footprints: dict[tuple[Footprint, ...], Array] = {}
        for site in sites:
            for each in site.release.scenarios:
                added = each.probability * (site.frequency_per_year / (total or 1))
                by_footprints[each.footprints] = by_footprints.get(each.footprints, 0) + added
        first_deg = sites[0].release.scenarios[0].first_sector_deg
        scenarios = tuple(
            Scenario(
                outcome="",
                footprints=prints,
                probability=np.minimum(chance, 1),
                first_sector_deg=first_deg,
            )
            for prints, chance in by_footprints.items()
        )
        release = Release(sites[0].name, scenarios, is_merged=True)
        # The others are kept, so that no later site can have one of their identities.
        known[key] = (
            sites[1:],
            replace(sites[0], release=release, frequency_per_year=total, is_case=False),
        )
    return known[key][1]


def by_outcome(site: Site, east_m: Array, north_m: Array) -> Iterator[tuple[str, Array]]:
    """Each outcome's risk at a few places, summed over the winds directly and with no table."""
    east, north = east_m - site.east_m, north_m - site.north_m
    distance = np.maximum(np.hypot(east, north), 1e-3)
    near = np.flatnonzero(distance <= site.release.reach_m)
    if not len(near):
        return
    middles = np.radians(_OFF_WIND_DEG[1:] + _OFF_WIND_DEG[:-1]) / 2
    x, y = np.outer(distance[near], np.cos(middles)), np.outer(distance[near], np.sin(middles))
    bearing = np.degrees(np.arctan2(east, north))[near, None] - site.true_north_deg
    dying: dict[Footprint, Array] = {}
    risks: dict[str, Array] = {}
    for each in site.release.scenarios:
        reaching = [one for one in each.footprints if one.reach_m >= distance[near].min()]
        if not reaching:
            continue
        for footprint in reaching:
            if footprint not in dying:
                dying[footprint] = footprint.lethality(x, y) * (
                    distance[near, None] <= footprint.reach_m
                )
        deaths = -np.expm1(
            np.sum([np.log1p(-np.minimum(dying[one], 1 - 1e-15)) for one in reaching], axis=0)
        )
        within = exceedance.wind_toward(
            probability=each.probability.sum(axis=0),
            first_sector_deg=each.first_sector_deg,
            bearing_deg=bearing,
            half_angle_deg=_OFF_WIND_DEG,
        )
        risk = risks.setdefault(each.outcome, np.zeros(len(distance)))
        risk[near] += site.frequency_per_year * (deaths * np.diff(within).clip(0)).sum(axis=1)
    yield from risks.items()
