"""The releases behind the risk contours: each outcome's effects, in every weather of the rose."""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
import pandas as pd

from qra_lib import ranges
from qra_lib._text import number, words
from qra_lib.analysis import lots
from qra_lib.analysis.consequences import escapes, grounds
from qra_lib.analysis.consequences.clouds import SideView, side_view
from qra_lib.analysis.consequences.releases import (
    air_temperature_k,
    block,
    relative_humidity,
)
from qra_lib.analysis.outflow import duration_s, rate_kg_s
from qra_lib.analysis.plant import whole
from qra_lib.consequence import harm
from qra_lib.consequence.escape import Purpose
from qra_lib.consequence.history import History
from qra_lib.consequence.release_cloud import follow
from qra_lib.frequency.scenarios import AT_ONCE, VERTICAL
from qra_lib.risk.site import clouds, effects, footprints, reach
from qra_lib.risk.site.leak import Leak, Setting, Weather
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.facility_releases import AreaBlast, CaseRelease
from qra_lib.study.sections.releases import FLAMMABLE_LEVELS, LETHALITY, Consequences
from qra_lib.study.sections.scenarios import absolute_pa
from qra_lib.study.sections.site_risk_releases import Releases, RiskRelease

if TYPE_CHECKING:
    import shapely

_LEAKS_A_LOT = 35
_Named = TypeVar("_Named", Leak, RiskRelease)


def risk_releases(study: Study) -> pd.DataFrame:
    """For each `release` of `site_risk`: `substance`, `rate_kg_s`, `duration_min`, `height_m`."""
    return leak_table(leaks(study))


def outcome_effects(study: Study, results: Results, releases: pd.DataFrame) -> pd.DataFrame:
    """The frequency chapter's outcomes of these `releases`, with the names of their `effects`."""
    if releases.empty:
        return pd.DataFrame()
    outcomes = results.load("02_frequency", "release_outcomes")
    outcomes = outcomes[outcomes.release.isin(releases.release)]
    by_name = {leak.name: leak for leak in leaks(study, releases)}
    ways = zip(outcomes.release, outcomes.direction, outcomes.ignition, strict=True)
    return outcomes.assign(effects=[effects.names(by_name[name], *way) for name, *way in ways])


def effect_profiles(
    study: Study, results: Results, releases: pd.DataFrame, outcomes: pd.DataFrame
) -> pd.DataFrame:
    """Each effect against distance, in each weather. `risk.site.effects` describes the columns."""
    if releases.empty:
        return pd.DataFrame()
    return profiles_of(study, leaks(study, releases), outcomes, _rose(results))


def profiles_of(
    study: Study,
    leaks: Sequence[Leak],
    outcomes: pd.DataFrame,
    rose: footprints.Rose,
    moved: Mapping[str, "shapely.Geometry"] | None = None,
) -> pd.DataFrame:
    """A few items at a time, which bounds the memory. `moved` gives some sources other places."""
    items = _items(study) if study.facility else None
    hills = grounds.of_leaks(study, leaks, rose, moved or {})
    work = [
        (
            lot,
            outcomes[outcomes.release.isin([leak.name for leak in lot])],
            rose,
            setting(study),
            items and {leak.name: items[leak.name] for leak in lot},
            hills and {leak.name: hills[leak.name] for leak in lot},
        )
        for lot in _in_lots(study, leaks)
    ]
    parts = lots.worked_out("fires and clouds", _profiles, work)
    lots.stop_helpers()
    for (lot, *_), (_, reaches) in zip(work, parts, strict=True):
        reach.flammable_reaches.update(zip(lot, reaches, strict=True))
    return pd.concat([table for table, _ in parts], ignore_index=True)


def _profiles(
    leaks: Sequence[Leak],
    outcomes: pd.DataFrame,
    rose: footprints.Rose,
    shared: Setting,
    items: Mapping[str, str] | None,
    hills: grounds.ByLeak | None,
) -> tuple[pd.DataFrame, list[dict[Any, Any]]]:
    table = effects.of_leaks(
        leaks, outcomes, rose.weathers, shared, rose.sectors_deg, items=items, grounds=hills
    )
    shared.flames.clear()
    if items:  # While these clouds are at hand.
        reach.flammable_zones(leaks, outcomes, rose.weathers, shared, FLAMMABLE_LEVELS)
    return table, [reach.flammable_reaches.get(leak, {}) for leak in leaks]


def _items(study: Study) -> dict[str, str]:
    return {row.name: row.subject for row in whole.releases(study)}


def _in_lots(study: Study, named: Sequence[_Named]) -> list[list[_Named]]:
    """Leaks or releases, with each item's together."""
    items = _items(study)
    found: list[list[_Named]] = [[]]
    for _, of_item in itertools.groupby(named, lambda each: items[each.name]):
        if len(found[-1]) >= _LEAKS_A_LOT:
            found.append([])
        found[-1] += of_item
    return found


def lethal_distances(study: Study, profiles: pd.DataFrame) -> pd.DataFrame:
    """For each `release`, `effect` and `weather`: `to_50_percent_m` and `to_1_percent_m`."""
    if study.site_risk is None:
        return pd.DataFrame()
    return reach.lethal_distances(profiles, study.site_risk.people)


def death_curves(
    study: Study, results: Results, outcomes: pd.DataFrame, profiles: pd.DataFrame
) -> pd.DataFrame:
    """The `death_probability` at each `distance_m` straight downwind, by `release` and `toward`."""
    if study.site_risk is None:
        return pd.DataFrame()
    rose = _rose(results)
    if study.facility:  # Of its many cases, only each item's worst.
        lethal = reach.lethal_distances(profiles, study.site_risk.people)
        reach_m = lethal.groupby("release", sort=False).to_1_percent_m.max()
        worst = reach_m.groupby(reach_m.index.map(_items(study))).idxmax()
        outcomes = outcomes[outcomes.release.isin(worst)]
    built = footprints.releases(
        outcomes, profiles, rose, study.site_risk.people, ignition_by_wind(results)
    )
    return reach.death_curves(built.values(), rose)


def ignition_by_wind(results: Results) -> pd.DataFrame | None:
    """What the facility's ignition sources do to its outcomes, if any cloud reaches one."""
    saved = "02_frequency", "ignition_by_wind"
    return results.load(*saved) if results.has(*saved) else None


def risk_source_terms(study: Study, results: Results, releases: pd.DataFrame) -> pd.DataFrame:
    """As `source_terms`, for the releases of `site_risk`, over the weathers of the wind rose."""
    if releases.empty:
        return pd.DataFrame()
    airs = [setting(study).air(weather) for weather in _rose(results).weathers]
    work = [
        ({leak.name: leak.escape for leak in lot if leak.escape}, airs)
        for lot in _in_lots(study, leaks(study, releases))
    ]
    parts = lots.worked_out("source terms", escapes.described, work)
    return pd.concat(parts, ignore_index=True).rename(columns={"scenario": "release"})


def side_views(
    study: Study, results: Results, releases: pd.DataFrame, outcomes: pd.DataFrame
) -> list[SideView]:
    """The clouds of the largest release that is not screened, in the most stable weather."""
    found = [leak for leak in leaks(study, releases) if leak.escape and leak.gives_vapour]
    unlit = outcomes[outcomes.ignition != AT_ONCE] if found else outcomes
    found = [leak for leak in found if leak.name in set(unlit.release) and leak.measured is None]
    if not found:
        return []
    leak = max(found, key=lambda each: (bool(each.toxic_gas), each.rate_kg_s))
    weather = max(_rose(results).weathers, key=lambda each: (each.stability, -each.wind_m_s))
    purpose: Purpose = "toxic" if leak.toxic_gas else "flammable"
    ways = unlit.direction[unlit.release == leak.name].unique()
    shared = setting(study)
    cases = [clouds.case(leak, weather, shared, purpose, vertical=way == VERTICAL) for way in ways]
    labels = [f"{way}, {weather}" for way in ways]
    return side_view(
        study, leak.name, cases[0][0], dict(zip(labels, follow(cases), strict=True)), purpose
    )


def threat_distances(
    study: Study,
    results: Results,
    releases: pd.DataFrame,
    outcomes: pd.DataFrame,
    profiles: pd.DataFrame,
) -> pd.DataFrame:
    """The `distance_m` of each `scenario` to every planning `level`, in its worst weather."""
    if releases.empty:
        return pd.DataFrame()
    weathers = _rose(results).weathers
    return threats(
        block(study), leaks(study, releases), outcomes, profiles, weathers, setting(study)
    )


def leaks(study: Study, releases: pd.DataFrame | None = None) -> list[Leak]:
    """The releases as the formulas take them, with the rate, duration and height of `releases`."""
    if study.site_risk is None:
        return []
    rows = whole.releases(study)
    if new := [row for row in rows if isinstance(row, CaseRelease) and row._leak is None]:
        work = [(lot, block(study)) for lot in _in_lots(study, new)]
        made = itertools.chain(*lots.worked_out("outflow", _case_leaks, work))
        for row, leak in zip(new, made, strict=True):
            row._leak = leak
    if releases is None:
        return leaks_of(study.site_risk, block(study), rows)
    listed = {row["release"]: row for row in releases.to_dict("records")}
    found = leaks_of(study.site_risk, block(study), [row for row in rows if row.name in listed])
    return [_as_listed(leak, listed[leak.name]) for leak in found]


def _as_listed(leak: Leak, row: Mapping[Any, Any]) -> Leak:
    if leak.is_sudden or leak.is_blast:
        return leak
    unchanged = row["duration_min"] == leak.duration_s / 60
    if unchanged and (row["rate_kg_s"], row["height_m"]) == (leak.rate_kg_s, leak.height_m):
        return leak  # The same object, by which its flammable reach is remembered.
    lasts_s = leak.duration_s if unchanged else 60 * row["duration_min"]
    escape = leak.escape and replace(leak.escape, height_m=row["height_m"])
    if escape and not (unchanged and row["rate_kg_s"] == leak.rate_kg_s):
        escape = replace(escape, outflow=History.steady(row["rate_kg_s"], lasts_s))
    listed = {"rate_kg_s": row["rate_kg_s"], "duration_s": lasts_s, "height_m": row["height_m"]}
    return replace(leak, escape=escape, **listed)


def leaks_of(
    site_risk: Releases, cases: Consequences, rows: Iterable[RiskRelease] | None = None
) -> list[Leak]:
    """Left out, the `rows` are those that `site_risk` lists."""
    found = []
    for row in site_risk.releases if rows is None else rows:
        if isinstance(row, CaseRelease):
            # A facility has hundreds, and every step asks for them.
            if row._leak is None:
                row._leak = _leak(row, cases, None)
            found.append(row._leak)
        else:
            found.append(_leak(row, cases, site_risk.measured(row.name)))
    return found


def _case_leaks(rows: Sequence[RiskRelease], cases: Consequences) -> list[Leak]:
    return [_leak(row, cases, None) for row in ranges.naming(rows, lambda each: each.name)]


def _leak(row: RiskRelease, cases: Consequences, measured: pd.DataFrame | None) -> Leak:
    substance, is_blast = cases.substance(row.substance), isinstance(row, AreaBlast)
    escape = None if is_blast or cases.is_screened(row) else escapes.escape(cases, row)
    if escape and escape.is_sudden:
        rate, lasts = escape.outflow.for_fire()
    else:
        rate = rate_kg_s(row, substance) or 0.0
        lasts = escape.outflow.duration_s if escape else duration_s(row, rate) or 0.0
    assert (is_blast or (rate and lasts)) and row.phase
    burst_barg = row.burst_pressure_barg
    return Leak(
        name=row.name,
        substance=substance,
        phase=row.phase,
        rate_kg_s=rate,
        duration_s=lasts,
        height_m=row.height_m or 0.0,
        ignited_after_s=row.ignited_after_min and 60 * row.ignited_after_min,
        fireball_mass_kg=row.fireball_mass_kg,
        bund_area_m2=row.bund_area_m2,
        flame_mach=row.flame_mach,
        congested_mass_kg=row.congested_mass_kg,
        decline_s=row.decline_min and 60 * row.decline_min,
        measured=measured,
        escape=escape,
        screening_model="auto" if row.model in (None, "integral") else row.model,
        burst_pressure_pa=burst_barg and absolute_pa(burst_barg),
        has_probit=row.phase != "liquid" or _has_probit(cases, substance.toxic_component),
        explodes_in_areas=isinstance(row, CaseRelease) and not row.flame_mach,
        is_blast=is_blast,
    )


def _has_probit(cases: Consequences, gas: str | None) -> bool:
    try:
        return bool(gas and cases.probit(gas) and cases.substance(gas).molar_mass_kg_mol)
    except ValueError:
        return False


def setting(study: Study) -> Setting:
    """What all the releases of `site_risk` share."""
    cases, site_risk = block(study), study.site_risk
    assert site_risk and cases.terrain
    rows = whole.releases(study)
    gases = [gas for row in rows for gas in row.gases(cases.substance(row.substance))]
    gases = [gas for gas in dict.fromkeys(gases) if _has_probit(cases, gas)]
    probits = {gas: cases.probit(gas) for gas in gases}
    if any(row.burns for row in rows):
        probits["heat"] = cases.probit("heat")
    return Setting(
        air_temperature_k=air_temperature_k(study),
        relative_humidity=relative_humidity(study),
        terrain=cases.terrain,
        vulnerability=site_risk.people,
        probits=probits,
        gases={gas: cases.substance(gas) for gas in gases},
        coefficients=cases.table("dispersion_coefficients"),
        dense_gas_curves=cases.table("dense_gas_curves"),
        blast_curves=cases.table("blast_curves"),
        roughness_m=cases.roughness_m,
    )


def _rose(results: Results) -> footprints.Rose:
    return footprints.Rose.of(results.load("02_frequency", "wind_rose"))


def leak_table(leaks: Sequence[Leak]) -> pd.DataFrame:
    rows = [
        {
            "release": leak.name,
            "substance": words(leak.substance.name),
            "rate_kg_s": leak.rate_kg_s,
            "toxic_gas_kg_s": leak.rate_kg_s * leak.substance.toxic_mass_fraction or np.nan,
            "duration_min": leak.duration_s / 60,
            "lit_on_purpose_after_min": (leak.ignited_after_s or np.nan) / 60,
            "height_m": leak.height_m,
        }
        for leak in leaks
    ]
    for row, leak in zip(rows, leaks, strict=True):
        if leak.is_sudden or leak.is_blast:
            row |= dict.fromkeys(["rate_kg_s", "toxic_gas_kg_s", "duration_min"], np.nan)
        if leak.escape and leak.is_sudden:
            row["mass_at_once_kg"] = leak.escape.outflow.total_kg
    return pd.DataFrame(rows).dropna(axis="columns", how="all")


def threats(
    cases: Consequences,
    leaks: Sequence[Leak],
    outcomes: pd.DataFrame,
    profiles: pd.DataFrame,
    weathers: Sequence[Weather],
    setting: Setting,
) -> pd.DataFrame:
    """The reach of each scenario to every planning level that the study's other scenarios have."""
    levels = pd.DataFrame(
        {"gas": "", "duration_s": 0.0, "column": "level", **level}
        | {key: zone[key] for key in ("lethal", "action")}
        for level, zone in harm_levels(cases, profiles)
    )
    flammable = reach.flammable_zones(leaks, outcomes, weathers, setting, FLAMMABLE_LEVELS)
    flammable = flammable.merge(pd.DataFrame(cases.table("cloud_zones")), on="level")
    parts = [reach.zones(outcomes, profiles, levels), flammable.assign(effect="Flammable cloud")]
    columns = ["scenario", "release", "effect", "level", "distance_m", "lethal", "action"]
    return pd.concat([part[columns] for part in parts], ignore_index=True)


def harm_levels(
    cases: Consequences, profiles: pd.DataFrame
) -> Iterator[tuple[dict[str, object], Mapping[str, Any]]]:
    """Each level of harm as `reach.zones` takes it, with its row of the table that it is from."""

    def level(kind: str, effect: str, name: str, threshold: float) -> dict[str, object]:
        return {"kind": kind, "effect": effect, "level": name, "threshold": threshold}

    zones = {row["level"]: row for row in cases.table("cloud_zones")}
    listed = cases.table("toxic_levels")
    clouds = profiles[profiles.kind == effects.TOXIC][["gas", "duration_s"]].drop_duplicates()
    for cloud in clouds.to_dict("records"):
        gas, lasts = cloud["gas"], cloud["duration_s"]
        for name in [name for name in (LETHALITY, *cases.toxic_level_names(gas)) if name in zones]:
            column, threshold = "probit", reach.ONE_PERCENT_PROBIT
            if name != LETHALITY:
                column = "level"
                threshold = harm.toxic_level(
                    substance=gas, level=name, exposure_s=lasts, rows=listed
                )
            found = level(effects.TOXIC, "Toxic gas", f"{words(gas)} {name}", threshold)
            yield found | {"gas": gas, "duration_s": lasts, "column": column}, zones[name]
    for row in cases.table("heat_thresholds"):
        name = f"{number(row['flux_kw_m2'])} kW/m²"
        yield level(effects.HEAT, "Heat radiation", name, row["flux_kw_m2"]), row
    for row in cases.table("overpressure_thresholds"):
        name = f"{number(row['overpressure_kpa'])} kPa"
        yield level(effects.BLAST, "Overpressure", name, row["overpressure_kpa"] / 100), row
