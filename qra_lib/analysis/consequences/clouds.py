"""Flammable and toxic clouds."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from qra_lib import ranges
from qra_lib._arrays import Array
from qra_lib._text import number, words
from qra_lib.analysis.consequences.escapes import as_listed
from qra_lib.analysis.consequences.reach import RANGE_M, Effect, Kind, table
from qra_lib.analysis.consequences.releases import air, air_temperature_k, block, with_rates
from qra_lib.consequence import atmosphere, cloud, flash_fire, harm
from qra_lib.consequence.cloud import Cloud
from qra_lib.consequence.escape import Escape, Purpose
from qra_lib.consequence.release_cloud import INTEGRAL, ReleaseCloud, follow
from qra_lib.study.schema import Study
from qra_lib.study.sections.releases import FLAMMABLE_LEVELS, Consequences
from qra_lib.study.sections.scenarios import FlashFire, GasCloud

Clouds = Mapping[tuple[str, str], Cloud | ReleaseCloud]
"""By the names of the scenario and the weather."""

_LONGEST_TOXIC_S = 1800.0  # Purple Book (1999).
_STEADY_S = 600.0


@dataclass(frozen=True)
class SideView:
    scenario: str
    level: str
    outlines: Mapping[str, list[tuple[Array, Array]]]
    """By weather or direction, the x and z round each plume."""


def disperse(study: Study, releases: pd.DataFrame) -> Clouds:
    """The cloud of each flash fire and toxic release, in each weather."""
    cases = block(study)
    rows: list[GasCloud] = [*cases.flash_fires, *cases.toxic_releases]
    found: dict[tuple[str, str], Cloud | ReleaseCloud] = {}
    order, wanted = [], {}
    for row, rate, lasts in ranges.naming(with_rates(rows, releases), lambda each: each[0].name):
        for weather in cases.weathers:
            order.append(key := (row.name, weather.name))
            if cases.is_screened(row):
                found[key] = _screened(study, row, rate, lasts, weather.name)
            else:
                escape = as_listed(cases, row, rate, lasts)
                wanted[key] = escape, air(study, weather.name), _purpose(row)
    found.update(zip(wanted, follow(list(wanted.values())), strict=True))
    return {key: found[key] for key in order}


def cloud_table(clouds: Clouds) -> pd.DataFrame:
    """For each `scenario` and `weather`: the `model`, its `wind_m_s` and the `height_m`, and by
    the integral model the `flammable_mass_kg`."""
    rows: list[tuple[object, ...]] = []
    for key, each in clouds.items():
        if isinstance(each, Cloud):
            rows.append((*key, each.method, each.wind_m_s, each.height_m, np.nan))
        else:
            mass = each.flammable_mass[0] if each.purpose == "flammable" else np.nan
            rows.append((*key, INTEGRAL, each.air.wind_m_s, each.escape.height_m, mass))
    found = table(rows, "scenario weather model wind_m_s height_m flammable_mass_kg")
    return found.dropna(axis="columns", how="all")


def cloud_side_views(study: Study, clouds: Clouds) -> list[SideView]:
    """Each cloud of the integral model from the side, in every weather."""
    by_scenario: dict[str, dict[str, ReleaseCloud]] = {}
    for (scenario, weather), each in clouds.items():
        if isinstance(each, ReleaseCloud):
            by_scenario.setdefault(scenario, {})[weather] = each
    views = []
    for scenario, own in by_scenario.items():
        first = next(iter(own.values()))
        views += side_view(study, scenario, first.escape, own, first.purpose)
    return views


def side_view(
    study: Study, name: str, escape: Escape, clouds: Mapping[str, ReleaseCloud], purpose: Purpose
) -> list[SideView]:
    """At the flammable limit, or the gas's highest toxic level. Empty if that is nowhere met."""
    cases, level, toxic, ppm = block(study), "the lower flammable limit", None, 0.0
    if purpose == "toxic":
        gas = str(escape.substance.toxic_component)
        if not (levels := toxic_levels(cases, gas, escape.exposure_s, [])):
            return []
        toxic, (highest, ppm) = cases.substance(gas), next(iter(levels.items()))
        level = f"{words(gas)} {highest}, {number(ppm)} ppm"
    outlines = {label: each.outlines(toxic, ppm) for label, each in clouds.items()}
    return [SideView(name, level, outlines)] if any(outlines.values()) else []


def _purpose(row: GasCloud) -> Purpose:
    return "flammable" if isinstance(row, FlashFire) else "toxic"


def _screened(
    study: Study, row: GasCloud, rate_kg_s: float | None, lasts_s: float | None, weather: str
) -> Cloud:
    cases, air_k = block(study), air_temperature_k(study)
    gas, averaging_s = cases.substance(row.substance), min(lasts_s or _STEADY_S, _STEADY_S)
    return cloud.disperse(
        substance=gas,
        rate_kg_s=rate_kg_s,
        mass_kg=row.mass_kg,
        height_m=row.height_m or 0,
        vertical=row.vertical,
        release_temperature_k=row.vapour_temperature_k(gas, air_k),
        model="auto" if row.model in (None, "integral") else row.model,
        wind_m_s=cases.weather(weather).wind_m_s,
        stability=cases.weather(weather).stability,
        terrain=str(cases.terrain),
        averaging_time_s=flash_fire.AVERAGING_TIME_S if isinstance(row, FlashFire) else averaging_s,
        coefficients=cases.table("dispersion_coefficients"),
        curves=cases.table("dense_gas_curves"),
        air_temperature_k=air_k,
    )


def flammable_gas(study: Study, clouds: Clouds) -> list[Effect]:
    """The concentration of each flash fire's cloud, as a multiple of its flammable limit."""
    cases = block(study)
    burning = {row.name for row in cases.flash_fires}
    return [_flammable(study, *key, each) for key, each in clouds.items() if key[0] in burning]


def toxic_gases(study: Study, releases: pd.DataFrame, clouds: Clouds) -> list[list[Effect]]:
    """For each toxic gas, its concentration in ppm in each cloud that holds it."""
    cases = block(study)
    by_gas: dict[str, list[Effect]] = {}
    for row, rate, lasts in with_rates(cases.toxic_releases, releases):
        gas = str(cases.substance(row.substance).toxic_component)
        own = {weather: each for (name, weather), each in clouds.items() if name == row.name}
        if not cases.is_screened(row):
            lasts = as_listed(cases, row, rate, lasts).exposure_s
        screened = [each for each in own.values() if isinstance(each, Cloud)]
        levels = toxic_levels(cases, gas, lasts, screened)
        for weather, each in own.items():
            by_gas.setdefault(gas, []).append(_toxic(study, row, weather, each, lasts, levels))
    return list(by_gas.values())


def toxic_levels(
    cases: Consequences, gas: str, lasts_s: float | None, clouds: Iterable[Cloud]
) -> dict[str, float]:
    """A gas's levels in ppm, highest first, for a release's duration or its puff's passage.

    A puff takes longer to pass as it grows, so its time is that at the end of the models' range.
    """
    passages = [float(each.passage_s(RANGE_M, 0)) for each in clouds if each.passage_s]
    exposure_s, rows = lasts_s or max(passages), cases.table("toxic_levels")
    levels = {
        level: harm.toxic_level(substance=gas, level=level, exposure_s=exposure_s, rows=rows)
        for level in cases.toxic_level_names(gas)
    }
    return dict(sorted(levels.items(), key=lambda level: -level[1]))


def _flammable(
    study: Study, scenario: str, weather: str, gas_cloud: Cloud | ReleaseCloud
) -> Effect:
    cases = block(study)
    kind = Kind("Flammable cloud", "Concentration / LFL", pd.DataFrame(cases.table("cloud_zones")))
    if isinstance(gas_cloud, ReleaseCloud):
        return Effect(scenario, weather, gas_cloud.over_limit, FLAMMABLE_LEVELS, kind=kind)
    limit = flash_fire.flammable_limit(
        substance=cases.substance(cases.scenario(scenario).substance),
        air_temperature_k=air_temperature_k(study),
    )

    def over_limit(x_m: ArrayLike, y_m: ArrayLike) -> Array:
        return gas_cloud.concentration(x_m, y_m) / limit

    return Effect(scenario, weather, over_limit, FLAMMABLE_LEVELS, None, gas_cloud.nearest_m, kind)


def _toxic(
    study: Study,
    row: GasCloud,
    weather: str,
    gas_cloud: Cloud | ReleaseCloud,
    lasts_s: float | None,
    levels: Mapping[str, float],
) -> Effect:
    cases, air_k = block(study), air_temperature_k(study)
    stream = cases.substance(row.substance)
    gas = str(stream.toxic_component)
    toxic, probit, name = cases.substance(gas), cases.probit(gas), words(gas)

    def kg_m3(x_m: ArrayLike, y_m: ArrayLike) -> Array:
        if isinstance(gas_cloud, Cloud):
            return stream.toxic_mass_fraction * gas_cloud.concentration(x_m, y_m)
        found = gas_cloud.toxic_ppm(toxic, x_m, y_m)
        return atmosphere.from_ppm(
            substance=toxic, concentration_ppm=found, air_temperature_k=air_k
        )

    def ppm(x_m: ArrayLike, y_m: ArrayLike) -> Array:
        return atmosphere.to_ppm(
            concentration_kg_m3=kg_m3(x_m, y_m), substance=toxic, air_temperature_k=air_k
        )

    def death(x_m: ArrayLike, y_m: ArrayLike) -> Array:
        exposure_s: ArrayLike = lasts_s or 0
        if isinstance(gas_cloud, ReleaseCloud):
            exposure_s = gas_cloud.exposure_s(toxic, x_m, probit.n)
        elif gas_cloud.passage_s:
            exposure_s = gas_cloud.passage_s(x_m, y_m)
        return harm.toxic(
            probit=probit,
            concentration_kg_m3=kg_m3(x_m, y_m),
            exposure_s=np.minimum(exposure_s, _LONGEST_TOXIC_S),
            substance=toxic,
            air_temperature_k=air_k,
        )

    zones = pd.DataFrame(cases.table("cloud_zones"))
    kind = Kind("Toxic gas", f"{name} (ppm)", zones, f"{name} ", threshold_column=True, probit=gas)
    nearest_m = gas_cloud.nearest_m if isinstance(gas_cloud, Cloud) else 0.0
    return Effect(row.name, weather, ppm, levels, death, nearest_m, kind)
