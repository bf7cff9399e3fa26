"""The concentration of a toxic gas against distance, and its probit."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from qra_lib._arrays import Array
from qra_lib.consequence import atmosphere, dispersion, harm, substances
from qra_lib.consequence.cloud import HEAD_HEIGHT_M
from qra_lib.consequence.release_cloud import INTEGRAL, follow
from qra_lib.risk.site import _polar, clouds, exposure, measured
from qra_lib.risk.site._profile_rows import (
    DISTANCES_M,
    HARMLESS_PROBIT,
    LEAST_PPM,
    TOXIC,
    Columns,
    rows,
    thinned,
)
from qra_lib.risk.site.hills import Aloft, Raised
from qra_lib.risk.site.leak import Leak, Setting, Weather

_NIL_PROBIT = -9.0
_STEADY_S = 600.0


def unlit(
    leak: Leak, weather: Weather, setting: Setting, *, vertical: bool, until_s: float | None
) -> Iterator[Columns]:
    """By the integral model."""
    gas = str(leak.toxic_gas)
    toxic, probit = substances.get(setting.gases.get(gas, gas)), setting.probits[gas]
    (cloud,) = follow(
        [clouds.case(leak, weather, setting, "toxic", vertical=vertical, until_s=until_s)]
    )
    longest_s = 60 * setting.vulnerability.toxic_exposure_min
    time = np.minimum(cloud.exposure_s(toxic, DISTANCES_M, probit.n), longest_s)
    if leak.decline_s:
        time = exposure.equivalent_time(
            duration_s=time, decline_s=leak.decline_s, exponent=probit.n, longest_s=longest_s
        )
    ppm, upwind_ppm = (
        np.maximum(cloud.toxic_ppm(toxic, x, 0), 1e-12) for x in (DISTANCES_M, -DISTANCES_M)
    )
    value = _probit(setting, gas, ppm, time)
    upwind = np.maximum(_probit(setting, gas, upwind_ppm, time[:1]), _NIL_PROBIT)
    width = cloud.sigma_y_m(toxic, DISTANCES_M) * np.sqrt(2 / (probit.b * probit.n))
    lethal = np.maximum(value, upwind) > HARMLESS_PROBIT
    kept = thinned(
        DISTANCES_M,
        [value, np.maximum(upwind, HARMLESS_PROBIT) / 4, np.log(width)],
        tolerance=np.where(lethal, 0.005, 0.02),
        matters=lethal | (ppm > LEAST_PPM),
    )
    flat = {"level": ppm, "probit": value, "bell_probit": value, "width_m": width}
    flat["upwind_probit"] = upwind
    plumes = [Aloft(*section) for section in cloud.sections(toxic, DISTANCES_M)]
    yield {
        **{"method": INTEGRAL, "gas": gas, "duration_s": cloud.escape.exposure_s},
        **rows(TOXIC, kept, **flat),
        "raised": Raised(flat, kept, probit.b * probit.n, plumes),
    }


def screened_or_imported(
    leak: Leak,
    weather: Weather,
    setting: Setting,
    *,
    vertical: bool,
    lasts_s: float,
    sectors_deg: Sequence[float],
) -> Iterator[Columns]:
    gas = str(leak.substance.toxic_component)
    steady_s = min(lasts_s, _STEADY_S)
    cloud = clouds.screened(leak, weather, setting, vertical=vertical, averaging_time_s=steady_s)
    harm_of = partial(_toxic_profile, setting, gas, lasts_s, leak.decline_s)
    if leak.measured is None:
        to_ppm = leak.substance.toxic_mass_fraction / _one_ppm(gas, setting)
        ppm = to_ppm * cloud.concentration(DISTANCES_M, 0)
        spread, depth = clouds.spreads(weather, setting, DISTANCES_M, steady_s)
        if cloud.method == "dense_gas":
            edge = _polar.half_angle(cloud.concentration, DISTANCES_M, 0, 12)
            profile = harm_of(ppm, spread, cloud.wind_m_s, edge=edge)
        else:
            # The peak that the plume's flank points to, six spreads out.
            bell_ppm = to_ppm * cloud.concentration(DISTANCES_M, 6 * spread) * np.exp(18)
            peak = to_ppm * leak.rate_kg_s / (2 * np.pi * cloud.wind_m_s * spread * depth)
            plume = Aloft(peak, np.full(len(peak), cloud.height_m), spread, depth)
            profile = harm_of(ppm, spread, cloud.wind_m_s, bell_ppm=bell_ppm, plume=plume)
        yield {"method": cloud.method, **profile}
        return
    for sector in sectors_deg:
        ppm, spread = measured.centre_line(
            leak.measured,
            wind_from_deg=sector,
            sector_deg=360 / len(sectors_deg),
            weather=weather,
            setting=setting,
            x_m=DISTANCES_M,
        )
        profile = harm_of(ppm, spread, cloud.wind_m_s)
        lethal = np.asarray(profile["distance_m"])[np.asarray(profile["probit"]) >= 2.674]
        measured.warn_if_short(leak.measured, leak.name, lethal.max(initial=0))
        yield {"method": "imported_concentrations", "wind_from_deg": sector, **profile}


def fumes(leak: Leak, weather: Weather, setting: Setting) -> Iterator[Columns]:
    rate, wind, height = clouds.fumes(leak, weather, setting, DISTANCES_M)
    spread, depth = clouds.spreads(weather, setting, DISTANCES_M, _STEADY_S)
    in_ppm = rate / _one_ppm("so2", setting)
    ppm = dispersion.plume(
        rate_kg_s=in_ppm,
        wind_m_s=wind,
        stability=weather.stability,
        height_m=height,
        x_m=DISTANCES_M,
        y_m=0,
        z_m=HEAD_HEIGHT_M,
        sigmas_m=(spread, depth),
    )
    plume = Aloft(in_ppm / (2 * np.pi * wind * spread * depth), height, spread, depth)
    lasts_s = leak.escape.outflow.for_dose().duration_s if leak.escape else leak.duration_s
    profile = _toxic_profile(setting, "so2", lasts_s, None, ppm, spread, wind, plume=plume)
    yield {"method": "fire_fumes", **profile}


def _one_ppm(gas: str, setting: Setting) -> Array:
    return atmosphere.from_ppm(
        substance=setting.gases.get(gas, gas),
        concentration_ppm=1,
        air_temperature_k=setting.air_temperature_k,
    )


def _toxic_profile(
    setting: Setting,
    gas: str,
    lasts_s: float,
    decline_s: float | None,
    ppm: Array,
    spread_m: Array,
    wind_m_s: float,
    *,
    edge: Array | None = None,
    bell_ppm: Array | None = None,
    plume: Aloft | None = None,
) -> Columns:
    probit = setting.probits[gas]
    # A cloud spreads along the wind about as much as across it, which sets how slowly it clears.
    time = exposure.equivalent_time(
        duration_s=lasts_s,
        decline_s=decline_s or spread_m / wind_m_s,
        exponent=probit.n,
        longest_s=60 * setting.vulnerability.toxic_exposure_min,
    )
    ppm = np.maximum(ppm, 1e-12)
    value = _probit(setting, gas, ppm, time)
    undiluted = 1 if bell_ppm is None else np.maximum(bell_ppm / ppm, 1)
    bell = value + probit.b * probit.n * np.log(undiluted)
    shape = "width_m" if edge is None else "half_angle_deg"
    across = spread_m * np.sqrt(2 / (probit.b * probit.n)) if edge is None else np.degrees(edge)
    lethal = value > HARMLESS_PROBIT
    kept = thinned(
        DISTANCES_M,
        [value, bell, np.log(np.maximum(across, 1e-3))],
        tolerance=np.where(lethal, 0.002, 0.02),
        matters=lethal | (ppm > LEAST_PPM),
    )
    flat = {"level": ppm, "probit": value, "bell_probit": bell, shape: across}
    raised = plume and Raised(flat, kept, probit.b * probit.n, [plume])
    return {"gas": gas, "duration_s": lasts_s, **rows(TOXIC, kept, **flat), "raised": raised}


def _probit(setting: Setting, gas: str, ppm: Array, time_s: Array) -> Array:
    probit = setting.probits[gas]
    load = harm.toxic_load(
        probit=probit,
        concentration_kg_m3=ppm * _one_ppm(gas, setting),
        exposure_s=time_s,
        air_temperature_k=setting.air_temperature_k,
        substance=setting.gases.get(gas, gas),
    )
    return np.asarray(probit.a + probit.b * np.log(load))
