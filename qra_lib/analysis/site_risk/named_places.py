"""The effects at named places, such as a control room, and how often a level is exceeded there."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from qra_lib._arrays import Array
from qra_lib._text import number
from qra_lib.analysis.consequences.site_releases import harm_levels
from qra_lib.analysis.site_risk.frequencies import Sources, saved_effects
from qra_lib.risk.site import effects, exceedance, individual, people, winds
from qra_lib.risk.site.exceedance import ReleasePoints
from qra_lib.risk.site.footprints import Profile
from qra_lib.risk.site.sources import Source
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.releases import Consequences

_FLASH_FIRE = "in_flash_fire"
_KPA_A_BAR = 100.0
_OWN_LEVELS = {
    effects.HEAT: ("heat_kw_m2", "Heat radiation", "kW/m²", 1.0),
    effects.BLAST: ("overpressure_kpa", "Overpressure", "kPa", _KPA_A_BAR),
    effects.TOXIC: ("concentration_ppm", "Toxic gas", "ppm", 1.0),
}
"""By kind of profile: a place's key, the effect, its unit, and that unit in the profile's."""


@dataclass(frozen=True)
class Exposure:
    """An outcome of a release in one weather, and with imported concentrations in one sector."""

    scenario: str
    sources: list[Source]
    points: ReleasePoints
    profiles: list[Profile]
    probability: Array
    """Of the outcome and the weather together, for each sector that the wind blows from."""
    first_sector_deg: float
    applies: np.typing.NDArray[np.bool_]
    """The points from which this case's wind can blow straight at their place."""


def risk_at_places(study: Study, sources: Sources) -> pd.DataFrame:
    """Each `place`, with its `distance_m` from the nearest source and its `risk_per_year`."""
    if study.site_risk is None or not study.site_risk.places:
        return pd.DataFrame()
    places = study.site_risk.place_table()
    return places.assign(
        distance_m=people.distances_from(sources.mean, places.assign(radius_m=0.0)),
        risk_per_year=individual.at(sources.mean, east_m=places.east_m, north_m=places.north_m),
    )


def effects_at_places(
    study: Study, results: Results, sources: Sources, places: pd.DataFrame
) -> pd.DataFrame:
    """For each `place`, `source` and `scenario`: the highest level of each effect.

    That is outdoors, in the worst weather, with the wind toward the place. The columns are
    `heat_kw_m2`, `overpressure_kpa`, `in_flash_fire`, and one such as `h2s_ppm` for each toxic
    gas. An effect that a scenario does not have is missing.
    """
    if study.consequences is None or places.empty:
        return pd.DataFrame()
    highest: dict[tuple[object, str], Array] = {}
    labels: dict[object, pd.DataFrame] = {}
    for case in exposures(study, results, sources.mean, places):
        points, names = case.points, tuple(source.name for source in case.sources)
        if (group := (case.scenario, names, len(points.place))) not in labels:
            at = {"place": places.place.to_numpy()[points.place]}
            labels[group] = pd.DataFrame(at | {"source": np.array(names)[points.source]}).assign(
                scenario=case.scenario, distance_m=points.distance_m
            )
        for profile in case.profiles if case.applies.any() else ():
            level = _field(study.consequences, profile)(points.distance_m, 0 * points.distance_m)
            key = group, _column(profile)
            highest[key] = np.maximum(highest.get(key, 0.0), level * case.applies)
    for (label, column), level in highest.items():
        labels[label][column] = np.where(level > 1e-12, level, 0)
    if not labels:
        return pd.DataFrame()
    grouped = pd.concat(labels.values()).groupby(["place", "source", "scenario"], sort=False)
    table = grouped.max().assign(distance_m=grouped.distance_m.min()).reset_index()
    if "overpressure_kpa" in table:
        table["overpressure_kpa"] *= _KPA_A_BAR
    if _FLASH_FIRE in table:
        table[_FLASH_FIRE] = table[_FLASH_FIRE] > 0
    return _in_order_of(places, table)


def exceedance_at_places(
    study: Study, results: Results, sources: Sources, places: pd.DataFrame
) -> pd.DataFrame:
    """The `frequency_per_year` with which each `effect` reaches each `level` at each `place`."""
    if study.consequences is None or places.empty:
        return pd.DataFrame()
    cases = study.consequences
    profiles = results.load("03_consequence", "effect_profiles")
    shared = [level for level, _ in harm_levels(cases, profiles)]
    half_angles: dict[int, dict[tuple[str, str], Array]] = {}
    yearly: dict[tuple[str, str], Array] = {}
    for case in exposures(study, results, sources.mean, places):
        widest: dict[tuple[str, str], Array] = {}
        for profile in case.profiles:
            if id(profile) not in half_angles:
                half_angles[id(profile)] = _half_angles(cases, profile, shared, places, case.points)
            # A fireball and the jet fire after it are one event, so the wider one counts.
            for name, half in half_angles[id(profile)].items():
                widest[name] = np.maximum(widest.get(name, 0.0), half)
        for name, half in widest.items():
            chance = exceedance.wind_toward(
                probability=case.probability,
                first_sector_deg=case.first_sector_deg,
                bearing_deg=case.points.bearing_deg,
                half_angle_deg=half,
            )
            frequency = chance * case.points.frequency_per_year
            by_place = np.bincount(case.points.place, frequency, len(places))
            yearly[name] = np.add(yearly.get(name, 0.0), by_place)
    rows = [
        (place, *name, frequencies[index])
        for name, frequencies in sorted(yearly.items(), key=lambda item: item[0][0])
        for index, place in enumerate(places.place)
    ]
    table = pd.DataFrame(rows, columns=["place", "effect", "level", "frequency_per_year"])
    return _in_order_of(places, table)


def exposures(
    study: Study,
    results: Results,
    sources: Sequence[Source],
    places: pd.DataFrame,
    *,
    flat: bool = False,
) -> Iterator[Exposure]:
    """`places` has the columns `east_m` and `north_m`. `flat` leaves out what terrain adds."""
    outcomes, profiles, rose, _, by_wind = saved_effects(study, results)
    own = () if flat else winds.on_hills(profiles)
    groups: dict[str, list[Source]] = {}
    for source in sources:
        groups.setdefault(source.name if source.name in own else "", []).append(source)
    # All are kept to the end, as callers know a profile by its identity.
    saved = {name: winds.split(profiles, name) for name in groups}
    for name, group in groups.items():
        yield from _exposures(outcomes, saved[name], rose, by_wind, group, places)


def _exposures(
    outcomes: pd.DataFrame,
    saved: Mapping[winds.Key, Profile],
    rose: winds.Rose,
    by_wind: pd.DataFrame | None,
    sources: Sequence[Source],
    places: pd.DataFrame,
) -> Iterator[Exposure]:
    sharing: dict[str, list[Source]] = {}
    for source in sources:
        sharing.setdefault(source.release.name, []).append(source)
    east, north = places.east_m.to_numpy(float), places.north_m.to_numpy(float)
    name, points = "", None
    for each in winds.situations(outcomes[outcomes.release.isin(sharing)], saved, rose, by_wind):
        if points is None or each.outcome["release"] != name:
            name = each.outcome["release"]
            points = exceedance.release_points(sharing[name], east_m=east, north_m=north)
        turns = (points.bearing_deg + 180 - each.first_sector_deg) / 360
        upwind = np.rint(turns * len(each.sectors)).astype(int) % len(each.sectors)
        yield Exposure(
            scenario=each.outcome["scenario"],
            sources=sharing[name],
            points=points,
            profiles=[saved[key] for key in each.profiles],
            probability=each.probability.sum(axis=0),
            first_sector_deg=each.first_sector_deg,
            applies=each.sectors[upwind],
        )


def _half_angles(
    cases: Consequences,
    profile: Profile,
    shared: list[dict[str, object]],
    places: pd.DataFrame,
    points: ReleasePoints,
) -> dict[tuple[str, str], Array]:
    """For each effect and level that the profile can give, its half-angle at each point."""
    kind, gas = profile["kind"][0], profile["gas"][0]
    wanted: dict[tuple[str, str], tuple[str, float]] = {}
    if kind == effects.FLASH:
        wanted["Flammable cloud", "Flash fire"] = "level", 1.0
    for level in shared:
        own = (level.get("gas"), level.get("duration_s")) == (gas, profile["duration_s"][0])
        if level["kind"] == kind and (own or kind != effects.TOXIC):
            name = str(level["effect"]), str(level["level"])
            wanted[name] = str(level.get("column", "level")), float(str(level["threshold"]))
    if kind in _OWN_LEVELS:
        key, effect, unit, scale = _OWN_LEVELS[kind]
        for value in places[key].dropna().unique():
            label = f"{effects.gas_name(gas)} {number(value)} {unit}".strip()
            wanted[effect, label] = "level", value / scale
    return {
        name: exceedance.half_angle_deg(
            _field(cases, profile, column), distance_m=points.distance_m, threshold=threshold
        )
        for name, (column, threshold) in wanted.items()
    }


def _field(cases: Consequences, profile: Profile, column: str = "level") -> exceedance.Field:
    if profile["kind"][0] != effects.TOXIC or not profile["level"].any():
        return exceedance.field(profile)
    probit = cases.probit(profile["gas"][0])
    return exceedance.field(profile, column, probit_slope=probit.b * probit.n)


def _column(profile: Profile) -> str:
    kind = profile["kind"][0]
    if kind == effects.TOXIC:
        return f"{profile['gas'][0]}_ppm"
    return _FLASH_FIRE if kind == effects.FLASH else _OWN_LEVELS[kind][0]


def _in_order_of(places: pd.DataFrame, table: pd.DataFrame) -> pd.DataFrame:
    return places[["place"]].merge(table)
