"""How far a release does harm, read off its saved profiles. None of it depends on frequency."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from qra_lib.frequency import scenarios
from qra_lib.frequency.wind_rose import direction_name
from qra_lib.ranges import RangeWarning, warn_outside
from qra_lib.risk.site import clouds, effects, footprints, winds
from qra_lib.risk.site._profile_rows import DISTANCES_M
from qra_lib.risk.site._profile_rows import ONE_PERCENT_PROBIT as ONE_PERCENT_PROBIT
from qra_lib.risk.site.effects import can_flash
from qra_lib.risk.site.footprints import Profile, Rose
from qra_lib.risk.site.leak import Leak, Setting, Vulnerability, Weather
from qra_lib.risk.site.sources import Release

_PROBITS = {"to_50_percent_m": 5.0, "to_1_percent_m": ONE_PERCENT_PROBIT}
_PLUME_RANGE_M = 10_000
flammable_reaches: WeakKeyDictionary[Leak, dict[tuple[object, ...], float]] = WeakKeyDictionary()
"""A plant has more clouds than can be kept, so this much of each is kept for the planning zones."""


def lethal_distances(profiles: pd.DataFrame, people: Vulnerability) -> pd.DataFrame:
    """For each release, effect and weather: how far off 50 % and 1 % of unprotected people die."""
    rows = []
    for (release, effect, weather, _), profile in winds.every(profiles):
        if profile["kind"][0] in (effects.TOXIC, effects.HEAT):
            found = [_distance(profile, "probit", probit) for probit in _PROBITS.values()]
        else:
            found = [_distance(profile, "level", people.certain_overpressure_bar)] * len(_PROBITS)
        rows.append((release, effect, weather, *found))
    keys = ["release", "effect", "weather"]
    return (
        pd.DataFrame(rows, columns=[*keys, *_PROBITS]).groupby(keys, sort=False).max().reset_index()
    )


def zones(outcomes: pd.DataFrame, profiles: pd.DataFrame, levels: pd.DataFrame) -> pd.DataFrame:
    """For each `scenario` of the `outcomes`, the distance to each level in its worst weather.

    `levels` has the columns `kind`, `gas`, `duration_s` (0 unless toxic), `column` (of the
    profiles) and its `threshold`. Any others are kept. A level that is not reached has no
    `distance_m`.
    """
    outcomes = _unlit_first(outcomes)
    wanted: dict[tuple[str, str, float], list[tuple[int, Mapping[Any, Any]]]] = {}
    for index, row in enumerate(levels.to_dict("records")):
        wanted.setdefault((row["kind"], row["gas"], row["duration_s"]), []).append((index, row))
    by_effect: dict[tuple[str, str], dict[int, float]] = {}
    for (release, effect, *_), profile in winds.every(profiles):
        farthest = by_effect.setdefault((release, effect), {})
        lasts = float(np.nan_to_num(profile["duration_s"][0]))
        for index, level in wanted.get((profile["kind"][0], profile["gas"][0], lasts), ()):
            distance = _distance(profile, level["column"], level["threshold"])
            farthest[index] = max(distance, farthest.get(index, 0))
    rows = [
        (row["scenario"], row["release"], index, distance)
        for row in outcomes.to_dict("records")
        for effect in row["effects"].split(effects.SEPARATOR)
        for index, distance in by_effect.get((row["release"], effect), {}).items()
    ]
    keys = ["scenario", "release", "index"]
    table = pd.DataFrame(rows, columns=[*keys, "distance_m"]).groupby(keys, sort=False).max()
    table = (
        table.reset_index().join(levels.reset_index(drop=True), on="index").drop(columns="index")
    )
    far = table[(table.kind == effects.TOXIC) & (table.distance_m > _PLUME_RANGE_M)]
    names = far.scenario.tolist()
    warn_outside(
        "The plume model", "a planning distance", far.distance_m, 100, _PLUME_RANGE_M, "m", names
    )
    return table.assign(distance_m=table.distance_m.where(table.distance_m > 0).astype(float))


def flammable_zones(
    leaks: Sequence[Leak],
    outcomes: pd.DataFrame,
    weathers: Sequence[Weather],
    setting: Setting,
    shares_of_limit: Mapping[str, float],
) -> pd.DataFrame:
    """How far the cloud of each `scenario` stays above each named share of its flammable limit.

    Any gas that is not lit at once makes such a cloud, whether or not it is lit later.
    """
    found: dict[tuple[str, str, str], float] = {}
    unlit: dict[str, list[Mapping[Any, Any]]] = {}
    for each in _unlit_first(outcomes[outcomes.ignition != scenarios.AT_ONCE]).to_dict("records"):
        unlit.setdefault(each["release"], []).append(each)
    for leak in leaks:
        if not (leak.gives_vapour and can_flash(leak)):
            continue
        for row in unlit.get(leak.name, []):
            vertical = row["direction"] == scenarios.VERTICAL
            reaches = _flammable_reach(leak, weathers, setting, vertical, shares_of_limit.values())
            for level, distance in zip(shares_of_limit, reaches, strict=True):
                key = row["scenario"], leak.name, level
                found[key] = max(distance, found.get(key, 0))
    rows = [(*key, distance or np.nan) for key, distance in found.items()]
    table = pd.DataFrame(rows, columns=["scenario", "release", "level", "distance_m"])
    return table.astype({"distance_m": float})


def death_curves(
    releases: Iterable[Release], rose: Rose, *, out_to_m: float = 10.0, count: int = 60
) -> pd.DataFrame:
    """The probability of death straight downwind, given the release and the wind's direction.

    It is the mean over the outcomes, and over the weathers that come with that direction.
    """
    how_often = np.sum(list(rose.probability.values()), axis=(0, 1))
    toward = (np.array(rose.sectors_deg) + 180) % 360
    order = [sector for sector in np.argsort(toward) if how_often[sector] > 0]
    tables = []
    for release in releases:
        distance = np.round(np.geomspace(1, max(release.reach_m, out_to_m, 10), count), 2)
        total = np.zeros((len(toward), len(distance)))
        for scenario in release.scenarios:
            dying = sum(added(distance, 0 * distance) for _, added in scenario.parts())
            by_sector = scenario.probability.sum(axis=0).reshape(len(toward), -1).sum(axis=1)
            total += by_sector[:, None] * dying
        curves = {
            "release": release.name,
            "toward": np.repeat(
                [direction_name(toward[sector]) for sector in order], len(distance)
            ),
            "distance_m": np.tile(distance, len(order)),
            "death_probability": (total[order] / how_often[order, None]).ravel(),
        }
        tables.append(pd.DataFrame(curves))
    return pd.concat(tables, ignore_index=True)


def _unlit_first(outcomes: pd.DataFrame) -> pd.DataFrame:
    """The first of several equal distances names a planning zone, and a cloud needs no ignition."""
    return outcomes.sort_values("ignition", key=lambda x: x != scenarios.NOT_IGNITED, kind="stable")


def _flammable_reach(
    leak: Leak,
    weathers: Sequence[Weather],
    setting: Setting,
    vertical: bool,
    shares: Iterable[float],
) -> list[float]:
    """To each share of the flammable limit, in its worst weather: the first step past the cloud."""
    known = flammable_reaches.setdefault(leak, {}) if leak.escape else {}
    keys = {share: (vertical, share, *map(setting.air, weathers)) for share in shares}
    if not all(key in known for key in keys.values()):
        found = [clouds.over_limit(leak, each, setting, vertical=vertical) for each in weathers]
        highest = np.max([ratio(DISTANCES_M, 0) for _, ratio in found], axis=0)
        for share, key in keys.items():
            past = DISTANCES_M.take(np.flatnonzero(highest > share) + 1, mode="clip")
            known[key] = float(f"{past.max(initial=0):.6g}")
    return [known[key] for key in keys.values()]


def _distance(profile: Profile, column: str, threshold: float) -> float:
    end = float(profile["distance_m"].max())
    if profile["kind"][0] == effects.FLASH:
        return end
    distance = footprints.last_crossing(profile, column, threshold)
    if np.isinf(distance):
        warnings.warn(
            f"{profile['release'][0]}: a harmful level of “{profile['effect'][0]}” reaches past "
            f"{end:,.0f} m, where the calculation ends. That distance is a lower bound.",
            RangeWarning,
            stacklevel=3,
        )
        distance = end
    return distance and distance + float(np.nan_to_num(profile["centre_m"][0]))
