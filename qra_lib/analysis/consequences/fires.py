"""Pool fires, jet fires and fireballs: each flame, and the heat that it radiates."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from qra_lib import ranges
from qra_lib._arrays import Array
from qra_lib._text import number
from qra_lib.analysis.consequences import reach
from qra_lib.analysis.consequences.escapes import as_listed, fire_rate, fire_rates, ground
from qra_lib.analysis.consequences.reach import Effect, Kind, table
from qra_lib.analysis.consequences.releases import (
    air,
    air_temperature_k,
    block,
    relative_humidity,
    with_rates,
)
from qra_lib.consequence import fireball, harm, jet_fire, pool_fire, screening
from qra_lib.consequence.release_cloud import moved_out
from qra_lib.consequence.substances import Substance
from qra_lib.study.schema import Study
from qra_lib.study.sections.scenarios import JetFire

_LONGEST_HEAT_S = 20.0  # Purple Book (1999).


def heat_thresholds(study: Study) -> pd.DataFrame:
    """`flux_kw_m2`, `harm`, `action`, `lethal`, `effect` and `level`, if the study has a fire."""
    cases = block(study)
    if not (cases.pool_fires or cases.jet_fires or cases.fireballs):
        return pd.DataFrame()
    heat = cases.heat_thresholds.to_frame().sort_values("flux_kw_m2", ascending=False)
    return heat.assign(
        effect="Heat radiation", level=[f"{number(flux)} kW/m²" for flux in heat.flux_kw_m2]
    )


def screening_pools(study: Study, releases: pd.DataFrame) -> pd.DataFrame:
    """`rate_kg_s`, `burning_rate_kg_m2_s`, `diameter_m` and `area_m2` of each screened pool."""
    cases, rows = block(study), []
    for fire, rate in fire_rates(study, cases.pool_fires, releases):
        if fire.model != "screening":
            continue
        fuel = cases.substance(fire.substance)
        burning = fuel.require("burning_rate_kg_m2_s")
        size = pool_fire.diameter(substance=fuel, rate_kg_s=rate, bund_area_m2=fire.bund_area_m2)
        area = fire.bund_area_m2 or np.inf
        if rate is not None:
            area = min(
                area, float(screening.pool_area(rate_kg_s=rate, burning_rate_kg_m2_s=burning))
            )
        rows.append((fire.name, fire.substance, rate or np.nan, burning, float(size), float(area)))
    return table(rows, "scenario substance rate_kg_s burning_rate_kg_m2_s diameter_m area_m2")


def screening_pool_zones(study: Study, pools: pd.DataFrame, heat: pd.DataFrame) -> pd.DataFrame:
    """The `distance_m` from each pool to each heat threshold, and no less than its radius."""
    if pools.empty:
        return pd.DataFrame()
    zones = pools.merge(heat, how="cross")
    by_equation = [
        screening.pool_fire_distance(
            substance=block(study).substance(row["substance"]),
            area_m2=row["area_m2"],
            flux_w_m2=row["flux_kw_m2"] * 1000,
            air_temperature_k=air_temperature_k(study),
        )
        for row in zones.to_dict("records")
    ]
    return zones.assign(distance_m=np.maximum(zones.diameter_m / 2, by_equation))


def pool_flames(study: Study, releases: pd.DataFrame) -> pd.DataFrame:
    """For each solid flame and `weather`: `diameter_m`, `flame_length_m`, `tilt_deg` and
    `emissive_power_kw_m2`."""
    cases, rows = block(study), []
    listed = with_rates(cases.pool_fires, releases)
    for fire, rate, lasts in ranges.naming(listed, lambda each: each[0].name):
        if fire.model != "solid_flame":
            continue
        fuel = cases.substance(fire.substance)
        fed_kg_s = fire_rate(cases, fire, rate, lasts)
        size = pool_fire.diameter(
            substance=fuel, rate_kg_s=fed_kg_s, bund_area_m2=fire.bund_floor_m2
        )
        for weather in cases.weathers:
            if fire.lit_late:
                spilt = replace(as_listed(cases, fire, rate, lasts), phase="liquid")
                size = np.asarray(spilt.fire_diameter_m(air(study, weather.name), late=True))
            flame = pool_fire.flame(
                substance=fuel,
                diameter_m=size,
                wind_m_s=weather.wind_m_s,
                air_temperature_k=air_temperature_k(study),
            )
            figures = size, flame.length_m, flame.tilt_deg, flame.emissive_power_w_m2 / 1000
            rows.append((fire.name, weather.name, *map(float, figures)))
    return table(rows, "scenario weather diameter_m flame_length_m tilt_deg emissive_power_kw_m2")


def pool_radiation(study: Study, flames: pd.DataFrame, heat: pd.DataFrame) -> list[Effect]:
    """The heat flux round each row of `flames`, which follows from its `diameter_m`."""
    cases, found = block(study), []
    for row in flames.to_dict("records"):
        flux = partial(
            pool_fire.flux,
            substance=cases.substance(cases.scenario(row["scenario"]).substance),
            diameter_m=row["diameter_m"],
            wind_m_s=cases.weather(row["weather"]).wind_m_s,
            air_temperature_k=air_temperature_k(study),
            relative_humidity=relative_humidity(study),
        )
        (fire,) = [each for each in cases.pool_fires if each.name == row["scenario"]]
        widened = moved_out(flux, ground(fire).beyond_circle_m(row["diameter_m"]))
        found.append(_radiation(study, row["scenario"], row["weather"], widened, heat))
    return found


def screening_jet_zones(study: Study, releases: pd.DataFrame, heat: pd.DataFrame) -> pd.DataFrame:
    """For each screened jet fire and heat threshold: `flame_length_m`, the correlation's
    `range_m`, and the longer of the two as `distance_m`."""
    cases, rows = block(study), []
    for jet, rate in fire_rates(study, cases.jet_fires, releases):
        if jet.model == "screening" and rate:
            length = jet_fire.flame_length(substance=cases.substance(jet.substance), rate_kg_s=rate)
            rows.append((jet.name, jet.substance, rate, float(length)))
    if not rows:
        return pd.DataFrame()
    zones = table(rows, "scenario substance rate_kg_s flame_length_m").merge(heat, how="cross")
    zones["range_m"] = screening.jet_fire_distance(
        rate_kg_s=zones.rate_kg_s, flux_w_m2=zones.flux_kw_m2 * 1000
    )
    return zones.assign(distance_m=np.maximum(zones.range_m, zones.flame_length_m))


def jet_flames(study: Study, releases: pd.DataFrame) -> pd.DataFrame:
    """For each multi-point flame and `weather`: `rate_kg_s`, `height_m`, `flame_length_m`,
    `flame_elevation_deg` and `radiated_share`."""
    cases, rows = block(study), []
    for jet, rate in fire_rates(study, cases.jet_fires, releases):
        if jet.model != "multi_point" or not rate:
            continue
        fuel = cases.substance(jet.substance)
        length = jet_fire.flame_length(substance=fuel, rate_kg_s=rate)
        velocity = _crater_velocity(jet, fuel)
        share = jet.radiative_fraction or jet_fire.radiated_fraction(
            substance=fuel, jet_velocity_m_s=velocity
        )
        for weather in cases.weathers:
            lean = jet_fire.flame_elevation(
                substance=fuel,
                rate_kg_s=rate,
                elevation_deg=jet.elevation_deg or 0,
                jet_velocity_m_s=velocity,
                wind_m_s=weather.wind_m_s,
                air_temperature_k=air_temperature_k(study),
            )
            figures = float(length), float(lean), float(share)
            rows.append((jet.name, weather.name, rate, jet.height_m, *figures))
    return table(
        rows,
        "scenario weather rate_kg_s height_m flame_length_m flame_elevation_deg radiated_share",
    )


def jet_radiation(study: Study, flames: pd.DataFrame, heat: pd.DataFrame) -> list[Effect]:
    """The heat flux round each row of `flames`, from its rate, height and radiated share."""
    cases, found = block(study), []
    jets = {jet.name: jet for jet in cases.jet_fires}
    for row in flames.to_dict("records"):
        jet = jets[row["scenario"]]
        flux = partial(
            jet_fire.flux,
            substance=cases.substance(jet.substance),
            rate_kg_s=row["rate_kg_s"],
            height_m=row["height_m"],
            elevation_deg=jet.elevation_deg or 0,
            jet_velocity_m_s=_crater_velocity(jet, cases.substance(jet.substance)),
            radiative_fraction=row["radiated_share"],
            wind_m_s=cases.weather(row["weather"]).wind_m_s,
            air_temperature_k=air_temperature_k(study),
            relative_humidity=relative_humidity(study),
        )
        highest = reach.highest_up_to_head_height(flux)
        found.append(_radiation(study, jet.name, row["weather"], highest, heat))
    return found


def _crater_velocity(jet: JetFire, fuel: Substance) -> float | None:
    return jet_fire.crater_velocity_m_s(fuel) if jet.is_severed and jet.elevation_deg else None


def fireballs(study: Study) -> pd.DataFrame:
    """For each fireball: `model`, `mass_kg`, `diameter_m`, `centre_height_m`, `duration_s` and
    `emissive_power_kw_m2`."""
    cases, rows = block(study), []
    for row in ranges.naming(cases.fireballs, lambda each: each.name):
        ball = fireball.from_mass(mass_kg=row.mass_kg)
        if row.model == "bleve":
            ball = fireball.bleve(
                substance=cases.substance(row.substance),
                mass_kg=row.mass_kg,
                burst_pressure_pa=row.burst_pressure_pa,
                air_temperature_k=air_temperature_k(study),
            )
        power = ball.emissive_power_w_m2 / 1e3
        figures = ball.diameter_m, ball.centre_height_m, ball.duration_s, power
        rows.append((row.name, row.model.upper(), row.mass_kg, *map(float, figures)))
    return table(
        rows, "scenario model mass_kg diameter_m centre_height_m duration_s emissive_power_kw_m2"
    )


def fireball_radiation(study: Study, fireballs: pd.DataFrame, heat: pd.DataFrame) -> list[Effect]:
    """The heat flux round each row of `fireballs`, from its size, duration and emissive power."""
    found = []
    for row in fireballs.to_dict("records"):
        ball = fireball.Fireball(
            diameter_m=np.asarray(row["diameter_m"]),
            duration_s=np.asarray(row["duration_s"]),
            centre_height_m=np.asarray(row["centre_height_m"]),
            emissive_power_w_m2=np.asarray(1e3 * row["emissive_power_kw_m2"]),
        )
        flux = partial(
            fireball.flux,
            fireball=ball,
            air_temperature_k=air_temperature_k(study),
            relative_humidity=relative_humidity(study),
        )
        name, round_it = row["scenario"], reach.all_round(flux)
        found.append(_radiation(study, name, reach.ANY_WEATHER, round_it, heat, row["duration_s"]))
    return found


def _radiation(
    study: Study,
    scenario: str,
    weather: str,
    flux_w_m2: Callable[..., Array],
    heat: pd.DataFrame,
    fireball_s: float | None = None,
) -> Effect:
    probit = block(study).probit("heat")

    def kw_m2(x_m: ArrayLike, y_m: ArrayLike) -> Array:
        return flux_w_m2(x_m=x_m, y_m=y_m) / 1000

    def death(x_m: ArrayLike, y_m: ArrayLike) -> Array:
        flux = flux_w_m2(x_m=x_m, y_m=y_m)
        return harm.heat(probit=probit, flux_w_m2=flux, exposure_s=fireball_s or _LONGEST_HEAT_S)

    exposure_s = None if fireball_s else _LONGEST_HEAT_S
    kind = Kind("Heat radiation", "Heat flux (kW/m²)", heat, probit="heat", exposure_s=exposure_s)
    levels = dict(zip(heat.level, heat.flux_kw_m2, strict=True))
    return Effect(scenario, weather, kw_m2, levels, death, kind=kind)
