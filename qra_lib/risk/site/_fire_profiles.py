"""Flash fires, blast and heat against distance."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from qra_lib._arrays import Array
from qra_lib.consequence import explosion, fireball, flash_fire, jet_fire, pool_fire
from qra_lib.consequence.cloud import HEAD_HEIGHT_M
from qra_lib.consequence.release_cloud import follow, moved_out
from qra_lib.risk.site import _polar, clouds
from qra_lib.risk.site._profile_rows import BLAST, DISTANCES_M, FLASH, HEAT, Columns, rows, thinned
from qra_lib.risk.site.leak import Leak, Setting, Weather

_ANGLES_DEG = np.array([0, 5, 10, 16, 24, 34, 46, 62, 84, 110, 140, 180.0])
_LEAST_KW_M2, _LEAST_BAR = 0.5, 0.005
_LEAST_POOL_M = 0.1
_MOST_FLAMES = 500
# A bend of this size in the logarithm hides an error of at most half of it.
_COARSE_STEPS, _LEAST_BEND = 4, 0.006


def flash(leak: Leak, weather: Weather, setting: Setting, *, vertical: bool) -> Iterator[Columns]:
    method, over_limit = clouds.over_limit(leak, weather, setting, vertical=vertical)
    edge = np.zeros_like(DISTANCES_M)
    near = slice(np.flatnonzero(over_limit(DISTANCES_M, 0 * DISTANCES_M) > 1).max(initial=0) + 1)
    edge[near] = np.degrees(_polar.half_angle(over_limit, DISTANCES_M[near], 1.0, 12))
    kept = thinned(DISTANCES_M, [edge], tolerance=0.005 * edge + 1e-3, matters=edge > 0)
    yield {"method": method, **rows(FLASH, kept, level=np.sign(edge), half_angle_deg=edge)}


def blast(leak: Leak, weather: Weather, setting: Setting, *, vertical: bool) -> Iterator[Columns]:
    """The fuel is the whole flammable cloud's, at any height, and it bursts on the ground."""
    if leak.flame_mach is None:
        raise ValueError(f"the explosion of {leak.name} needs a flame speed")
    mass_kg, centre_m = _fuel(leak, weather, setting, vertical)
    bar = np.full_like(DISTANCES_M, 1e-12)
    if mass_kg > 0:
        bar = 1e-5 * explosion.baker_strehlow_tang(
            substance=leak.substance,
            mass_kg=min(mass_kg, leak.congested_mass_kg or mass_kg),
            flame_mach=leak.flame_mach,
            distance_m=DISTANCES_M,
            curves=setting.blast_curves,
        )
    kept = thinned(DISTANCES_M, [np.log(bar)], tolerance=0.005, matters=bar > _LEAST_BAR)
    yield {"method": "baker_strehlow_tang", "centre_m": centre_m, **rows(BLAST, kept, level=bar)}


def _fuel(leak: Leak, weather: Weather, setting: Setting, vertical: bool) -> tuple[float, float]:
    """Its mass in kg and its centre's x. A screened cloud has all that is in flight within it."""
    if leak.is_blast:
        return leak.congested_mass_kg or 0.0, 0.0
    if leak.escape is not None:
        (cloud,) = follow([clouds.case(leak, weather, setting, "flammable", vertical=vertical)])
        return cloud.flammable_mass
    _, over_limit = clouds.over_limit(leak, weather, setting, vertical=vertical)
    length = float(DISTANCES_M[over_limit(DISTANCES_M, 0 * DISTANCES_M) > 1].max(initial=0))
    wind_m_s = clouds.screened(
        leak, weather, setting, vertical=vertical, averaging_time_s=flash_fire.AVERAGING_TIME_S
    ).wind_m_s
    return leak.rate_kg_s * min(leak.duration_s, length / wind_m_s), length / 2


def jet(leak: Leak, weather: Weather, setting: Setting, *, vertical: bool) -> Iterator[Columns]:
    rate, lasts_s, z_m = leak.rate_kg_s, leak.duration_s, min(leak.height_m, HEAD_HEIGHT_M)
    if leak.escape is not None:
        rate, lasts_s = leak.escape.outflow.for_fire()
        z_m = HEAD_HEIGHT_M if vertical else z_m
    in_crater = vertical and leak.escape is not None and leak.escape.is_severed
    flux = partial(
        jet_fire.flux,
        substance=leak.substance,
        rate_kg_s=rate,
        height_m=leak.height_m,
        elevation_deg=90 if vertical else 0,
        jet_velocity_m_s=jet_fire.crater_velocity_m_s(leak.substance) if in_crater else None,
        wind_m_s=weather.wind_m_s,
        z_m=z_m,
        air_temperature_k=setting.air_temperature_k,
        relative_humidity=setting.relative_humidity,
    )
    rays = _heat_profiles("jet_fire_multi_point", flux, lasts_s, setting, _ANGLES_DEG)
    exposed_s = min(lasts_s, setting.vulnerability.heat_exposure_s)
    flame = (*(flux.keywords | {"rate_kg_s": f"{rate:.8g}"}).values(), exposed_s)
    return _burning(_once(setting, flame, rays), leak.duration_s)


def pool(leak: Leak, weather: Weather, setting: Setting, *, late: bool) -> Iterator[Columns]:
    if leak.escape is None:
        steady = pool_fire.diameter(
            substance=leak.substance, rate_kg_s=leak.rate_kg_s, bund_area_m2=leak.bund_area_m2
        )
        diameter_m, beyond_m = float(steady), 0.0
    else:
        diameter_m = leak.escape.fire_diameter_m(setting.air(weather), late=late)
        beyond_m = leak.escape.ground.beyond_circle_m(diameter_m)
    if diameter_m < _LEAST_POOL_M and leak.escape is not None:
        return iter([{"method": "pool_fire_solid_flame", **rows(HEAT, [])}])
    flux = partial(
        pool_fire.flux,
        substance=leak.substance,
        diameter_m=diameter_m,
        wind_m_s=weather.wind_m_s,
        air_temperature_k=setting.air_temperature_k,
        relative_humidity=setting.relative_humidity,
    )
    widened = moved_out(flux, beyond_m)
    rays = _heat_profiles("pool_fire_solid_flame", widened, np.inf, setting, _ANGLES_DEG)
    burnt_kg_s = leak.substance.require("burning_rate_kg_m2_s") * np.pi / 4 * diameter_m**2
    mass_kg = leak.escape.outflow.total_kg if leak.escape else leak.rate_kg_s * leak.duration_s
    flame = leak.substance, f"{diameter_m:.8g}", beyond_m, weather.wind_m_s
    return _burning(_once(setting, flame, rays), max(leak.duration_s, mass_kg / burnt_kg_s))


def ball(leak: Leak, weather: Weather, setting: Setting) -> Iterator[Columns]:
    """Of a mass released at once, all that is airborne burns in it, and in a BLEVE all of it."""
    mass_kg = leak.fireball_mass_kg or 0.0
    if leak.escape is not None and not mass_kg:
        rained = (
            0.0 if leak.burst_pressure_pa else leak.escape.pool_share(setting.air_temperature_k)
        )
        mass_kg = leak.escape.outflow.total_kg * (1 - rained)
    if not mass_kg > 0:
        return iter([{"method": "fireball_ccps", **rows(HEAT, [])}])
    method, sphere = "fireball_ccps", fireball.from_mass(mass_kg=mass_kg)
    if leak.burst_pressure_pa:
        method = "fireball_bleve"
        sphere = fireball.bleve(
            substance=leak.substance,
            mass_kg=mass_kg,
            burst_pressure_pa=leak.burst_pressure_pa,
            air_temperature_k=setting.air_temperature_k,
        )

    def flux(x_m: Array, y_m: Array) -> Array:
        return fireball.flux(
            fireball=sphere,
            distance_m=np.hypot(x_m, y_m),
            air_temperature_k=setting.air_temperature_k,
            relative_humidity=setting.relative_humidity,
        )

    lasts_s = float(sphere.duration_s)
    return _burning(_heat_profiles(method, flux, lasts_s, setting, _ANGLES_DEG[[0, -1]]), lasts_s)


def _once(setting: Setting, flame: tuple[object, ...], rays: Iterator[Columns]) -> list[Columns]:
    """Outcomes, weathers and branches of isolation often have the same flame."""
    if flame not in setting.flames:
        if len(setting.flames) > _MOST_FLAMES:
            setting.flames.clear()
        setting.flames[flame] = list(rays)
    return setting.flames[flame]


def _burning(rays: Iterable[Columns], burns_s: float) -> Iterator[Columns]:
    return ({**ray, "burns_s": burns_s} for ray in rays)


def _heat_profiles(
    method: str, flux: Callable[..., Array], lasts_s: float, setting: Setting, angles_deg: Array
) -> Iterator[Columns]:
    probit, people = setting.probits[HEAT], setting.vulnerability

    def value(kw_m2: ArrayLike) -> Array:
        load = np.power(kw_m2, probit.n) * min(lasts_s, people.heat_exposure_s)
        return np.asarray(probit.a + probit.b * np.log(load))

    logs = _log_fluxes(flux, np.radians(angles_deg))
    length = logs.shape[1]
    starts = length * np.arange(len(logs))
    fluxes = np.exp(logs.ravel())
    tolerance = np.where(fluxes > 2 * people.certain_flux_kw_m2, 0.1, 0.01)
    ends = np.append(starts, starts + length - 1)
    kept = np.array(
        thinned(fluxes, [logs.ravel()], tolerance=tolerance, matters=fluxes, knots=ends)
    )
    yield {
        "method": method,
        "kind": HEAT,
        "angle_deg": angles_deg[kept // length],
        "distance_m": DISTANCES_M[kept % length],
        "level": fluxes[kept],
        "probit": value(fluxes[kept]),
        "certain_probit": value(people.certain_flux_kw_m2),
    }


def _log_fluxes(flux: Callable[..., Array], angles: Array) -> Array:
    """ln(kW/m²) along each ray, at each of `DISTANCES_M` until it is harmless. The flux is worked
    out at every few of them, and between those only where it bends."""

    def at(ray: ArrayLike, step: ArrayLike) -> Array:
        distance, angle = DISTANCES_M.take(step), angles.take(ray)  # type: ignore[arg-type]
        found = flux(x_m=distance * np.cos(angle), y_m=distance * np.sin(angle))
        return np.asarray(np.log(np.maximum(found / 1e3, 1e-6)))

    felt = at(0, np.arange(0, len(DISTANCES_M), 16)) > np.log(_LEAST_KW_M2)
    last = min(16 * (np.flatnonzero(felt).max(initial=0) + 2), len(DISTANCES_M) - _COARSE_STEPS)
    coarse, steps = np.arange(0, last + 1, _COARSE_STEPS), np.arange(last + 1)
    known = at(np.arange(len(angles))[:, None], coarse)
    logs = np.array([np.interp(steps, coarse, ray) for ray in known])
    bent = np.pad(np.abs(np.diff(known, 2)) > _LEAST_BEND, ((0, 0), (1, 1)))
    ray, step = np.nonzero(np.repeat(bent[:, 1:] | bent[:, :-1], _COARSE_STEPS, axis=1))
    if len(ray):
        logs[ray, step] = at(ray, step)
    return logs
