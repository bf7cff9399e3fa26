"""The clouds of one release in one weather: the gas itself, and the fumes if it burns."""

from collections.abc import Callable
from dataclasses import replace

from numpy.typing import ArrayLike

from qra_lib import tables
from qra_lib._arrays import Array
from qra_lib.consequence import cloud, dispersion, flash_fire, substances
from qra_lib.consequence.atmosphere import Air
from qra_lib.consequence.cloud import Cloud
from qra_lib.consequence.escape import Escape, Purpose
from qra_lib.consequence.release_cloud import INTEGRAL, follow
from qra_lib.risk.site import exposure
from qra_lib.risk.site.leak import Leak, Setting, Weather

__all__: list[str] = []

# A flame radiates far less than the rest, so the fumes are lifted less than they would be.
_HEAT_LEFT_IN_FUMES = 0.45


def case(
    leak: Leak,
    weather: Weather,
    setting: Setting,
    purpose: Purpose,
    *,
    vertical: bool,
    until_s: float | None = None,
) -> tuple[Escape, Air, Purpose]:
    """What `release_cloud.follow` takes."""
    assert leak.escape is not None
    escape = replace(leak.escape, elevation_deg=90 if vertical else 0, obstructed=not vertical)
    if until_s is not None:
        escape = replace(escape, outflow=escape.outflow.until(until_s))
    return escape, setting.air(weather), purpose


def over_limit(
    leak: Leak, weather: Weather, setting: Setting, *, vertical: bool
) -> tuple[str, Callable[[ArrayLike, ArrayLike], Array]]:
    """The model's name, and the concentration at x and y as a multiple of the flammable limit."""
    if leak.escape is not None:
        (found,) = follow([case(leak, weather, setting, "flammable", vertical=vertical)])
        return INTEGRAL, found.over_limit
    limit = flash_fire.flammable_limit(
        substance=leak.substance, air_temperature_k=setting.air_temperature_k
    )
    gas = screened(
        leak, weather, setting, vertical=vertical, averaging_time_s=flash_fire.AVERAGING_TIME_S
    )
    return gas.method, lambda x_m, y_m: gas.concentration(x_m, y_m) / limit


def screened(
    leak: Leak, weather: Weather, setting: Setting, *, vertical: bool, averaging_time_s: float
) -> Cloud:
    gas, air_k = leak.substance, setting.air_temperature_k
    cold_k = min(gas.require("boiling_point_k"), air_k) if leak.phase == "liquefied_gas" else air_k
    return cloud.disperse(
        substance=gas,
        rate_kg_s=leak.rate_kg_s,
        height_m=leak.height_m,
        vertical=vertical,
        model=leak.screening_model,
        release_temperature_k=cold_k,
        air_temperature_k=air_k,
        wind_m_s=weather.wind_m_s,
        stability=weather.stability,
        terrain=setting.terrain,
        averaging_time_s=averaging_time_s,
        coefficients=setting.coefficients,
        curves=setting.dense_gas_curves,
    )


def fumes(leak: Leak, weather: Weather, setting: Setting, x_m: Array) -> tuple[float, float, Array]:
    """The SO₂ of a burning sour release: its kg/s, the wind, and its height at each x.

    All its H₂S burns, and the fire's heat lifts the plume.
    """
    h2s, so2 = (substances.get(name).require("molar_mass_kg_mol") for name in ("h2s", "so2"))
    rate = leak.escape.outflow.for_dose().rate_kg_s if leak.escape else leak.rate_kg_s
    heat = _HEAT_LEFT_IN_FUMES * rate * leak.substance.require("heat_of_combustion_j_kg")
    rows = setting.coefficients or tables.load("dispersion_coefficients")["rows"]
    air = next(row for row in rows if row["stability"] == weather.stability)
    wind = float(dispersion.floored(weather.wind_m_s))
    rise = exposure.fume_rise(
        heat_w=heat,
        wind_m_s=wind,
        temperature_gradient_k_m=air["temperature_gradient_k_m"],
        air_temperature_k=setting.air_temperature_k,
        x_m=x_m,
    )
    return rate * leak.substance.toxic_mass_fraction * so2 / h2s, wind, leak.height_m + rise


def spreads(
    weather: Weather, setting: Setting, x_m: Array, averaging_time_s: float
) -> tuple[Array, Array]:
    """A Gaussian plume's σy and σz in m."""
    return dispersion.plume_sigmas(
        stability=weather.stability,
        x_m=x_m,
        terrain=setting.terrain,
        averaging_time_s=averaging_time_s,
        coefficients=setting.coefficients,
    )
