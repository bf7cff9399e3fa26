"""The tanks and vessels that each fire or blast reaches above a threshold, and how often."""

import numpy as np
import pandas as pd

from qra_lib._arrays import Array
from qra_lib.analysis.plant import whole
from qra_lib.analysis.plant.failures import escalated_failure
from qra_lib.analysis.site_risk.frequencies import in_place, rated
from qra_lib.analysis.site_risk.named_places import Exposure, exposures
from qra_lib.risk.site import effects, exceedance
from qra_lib.risk.site.sources import Release
from qra_lib.risk.site.winds import Profile
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.facility import Facility
from qra_lib.study.sections.facility_items import Tank, Vessel

FIRE, BLAST = "Fire", "Blast"
_KEYS = ["target", "source", "release", "effect"]
_NUMBERS = ["heat_kw_m2", "overpressure_kpa", "duration_min"]
_FREQUENCIES = ["frequency_per_year", "failures_per_year"]


def escalation(study: Study, results: Results, frequencies: pd.DataFrame) -> pd.DataFrame:
    """Each `target`, `source` and `release` whose fire or blast passes the target's threshold.

    It has the highest `heat_kw_m2` or `overpressure_kpa` at the shell, the fire's `duration_min`,
    the `frequency_per_year` of that, and the `failures_per_year` that the study adds for it.
    """
    if study.facility is None or (targets := _targets(study, study.facility)).empty:
        return pd.DataFrame()
    bare = {row.name: Release(row.name, ()) for row in whole.releases(study)}
    sources = in_place(study, rated(study, results, bare), frequencies).mean
    # A vessel that has already lost its contents cannot fail again.
    emptied = {
        case.release.name: case.item.name
        for case in whole.plant(study).cases
        if case.release.mass_kg or case.release.duration_min
    }
    rows: list[tuple[object, ...]] = []
    reached: dict[int, tuple[Array, Array]] = {}
    for each in exposures(study, results, sources, targets, flat=True):
        others = targets.target.to_numpy() != emptied.get(each.sources[0].release.name)
        rows += _rows(study.facility, each, targets, others, reached)
    table = pd.DataFrame(rows, columns=[*_KEYS, *_NUMBERS, *_FREQUENCIES])
    totals = dict.fromkeys(_NUMBERS, "max") | dict.fromkeys(_FREQUENCIES, "sum")
    table = table.astype(dict.fromkeys(totals, float)).groupby(_KEYS).agg(totals).reset_index()
    return table.sort_values("frequency_per_year", ascending=False, kind="stable")


def escalation_by_target(escalation: pd.DataFrame) -> pd.DataFrame:
    """As `escalation`, with each source's releases together. The worst level and the longest fire
    may be those of different releases."""
    if escalation.empty:
        return pd.DataFrame()
    totals = dict.fromkeys(_NUMBERS, "max") | dict.fromkeys(_FREQUENCIES, "sum")
    table = escalation.groupby(["target", "source", "effect"]).agg(totals).reset_index()
    return table.sort_values("frequency_per_year", ascending=False, kind="stable")


def with_escalation(
    study: Study, frequencies: pd.DataFrame, escalation: pd.DataFrame
) -> pd.DataFrame:
    """The sources' `frequencies`, with the `failures_per_year` added to each target's failure."""
    if escalation.empty or not escalation.failures_per_year.any():
        return frequencies
    by_target = escalation.groupby("target").failures_per_year.sum()
    added = {
        case.release.name: by_target.get(case.item.name, 0.0)
        for case in whole.plant(study).cases
        if case.failure.kind == escalated_failure(case.item)
    }
    more = frequencies.release.map(added).astype(float).fillna(0.0)
    return frequencies.assign(
        frequency_per_year=frequencies.frequency_per_year + more, by_escalation_per_year=more
    )


def _targets(study: Study, facility: Facility) -> pd.DataFrame:
    shapes = whole.source_shapes(study)
    thresholds = {row.target: row for row in facility.escalation.thresholds}
    exposed: list[Tank | Vessel] = [
        *facility.tanks,
        *(v for v in facility.vessels if not v.mounded),
    ]
    rows = [
        {
            "target": item.name,
            "east_m": shapes[item.name].x,
            "north_m": shapes[item.name].y,
            "radius_m": max(item.diameter_m, getattr(item, "length_m", None) or 0) / 2,
            "share_of_year": item.share_of_year or 1.0,
            effects.HEAT: limits.heat_kw_m2,
            effects.BLAST: limits.overpressure_kpa / 100,
        }
        for item in exposed
        for limits in [thresholds["tank" if isinstance(item, Tank) else "vessel"]]
    ]
    return pd.DataFrame(rows)


def _rows(
    facility: Facility,
    each: Exposure,
    targets: pd.DataFrame,
    counted: np.typing.NDArray[np.bool_],
    reached: dict[int, tuple[Array, Array]],
) -> list[tuple[object, ...]]:
    """One outcome in one weather. Its fires are one event, and with its blast one failure."""
    rule, points, rows = facility.escalation, each.points, []
    felt = [p for p in each.profiles if p["kind"][0] in (effects.HEAT, effects.BLAST)]
    for profile in felt:
        if id(profile) not in reached:
            reached[id(profile)] = _at_shells(profile, each, targets)
    if not (felt := [profile for profile in felt if reached[id(profile)][0].any()]):
        return []
    present = targets.share_of_year.to_numpy()[points.place] * counted[points.place]
    # What is present only together, as a tanker is with its hose, is taken to be so in full.
    present = np.where(present > 0, np.where(_is_part_time(facility, each), 1, present), 0)

    def yearly(profiles: list[Profile]) -> Array:
        half = np.max([0 * points.distance_m, *(reached[id(p)][0] for p in profiles)], axis=0)
        chance = exceedance.wind_toward(
            probability=each.probability,
            first_sector_deg=each.first_sector_deg,
            bearing_deg=points.bearing_deg,
            half_angle_deg=half,
        )
        return np.asarray(chance * points.frequency_per_year * present)

    blasts = [profile for profile in felt if profile["kind"][0] == effects.BLAST]
    fires = [profile for profile in felt if profile["kind"][0] == effects.HEAT]
    long = [fire for fire in fires if fire["burns_s"][0] >= 60 * (rule.withstands_min or 0)]
    by_blast = yearly(blasts)
    by_fire = (rule.failure_probability or 0) * (yearly(long + blasts) - by_blast)
    for effect, own, failing in ((FIRE, fires, by_fire), (BLAST, blasts, by_blast)):
        often = yearly(own)
        for index in np.flatnonzero(often):
            there = [profile for profile in own if reached[id(profile)][0][index]]
            level = max(reached[id(profile)][1][index] for profile in there)
            lasts_min = max(profile["burns_s"][0] for profile in there) / 60
            numbers = (
                (level, np.nan, lasts_min) if effect == FIRE else (np.nan, 100 * level, np.nan)
            )
            source = each.sources[points.source[index]]
            names = targets.target.iat[points.place[index]], source.name, source.release.name
            rows.append(
                (*names, effect, *numbers, often[index], failing[index] * rule.add_frequency)
            )
    return rows


def _is_part_time(facility: Facility, each: Exposure) -> bool:
    names = {row.name for row in facility.loading}
    names |= {row.name for row in facility.items if getattr(row, "share_of_year", None)}
    return each.sources[0].name in names


def _at_shells(profile: Profile, each: Exposure, targets: pd.DataFrame) -> tuple[Array, Array]:
    """At each point: how far the wind can turn from its target, in degrees, and the level there."""
    place = each.points.place
    threshold = targets[profile["kind"][0]].to_numpy()[place]
    if profile["level"].max() < threshold.min():
        return 0 * threshold, 0 * threshold
    radius_m, centre_m = targets.radius_m.to_numpy()[place], each.points.distance_m
    level, distance_m = exceedance.field(profile), np.maximum(centre_m - radius_m, 0.5)
    half = exceedance.half_angle_deg(level, distance_m=distance_m, threshold=threshold)
    # A jet need not point at the middle of a tank to strike it.
    wide = np.degrees(np.arcsin(radius_m / np.maximum(centre_m, radius_m)))
    half = np.where(half > 0, np.where(centre_m <= radius_m, 180, np.minimum(half + wide, 180)), 0)
    return half, level(distance_m, 0 * distance_m)
