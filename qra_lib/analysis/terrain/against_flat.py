"""The results in terrain, beside those of flat ground."""

import numpy as np
import pandas as pd

from qra_lib._arrays import Array
from qra_lib.analysis.consequences.site_releases import leaks, setting
from qra_lib.analysis.site_risk.frequencies import Sources, saved_effects
from qra_lib.consequence import terrain
from qra_lib.risk.site import contours, distances, effects, footprints, reach, winds
from qra_lib.risk.site._profile_rows import DISTANCES_M
from qra_lib.risk.site.contours import RiskMap
from qra_lib.risk.site.sources import Site
from qra_lib.study.results import Results
from qra_lib.study.schema import Study

FLAT, IN_TERRAIN = "Flat ground", "In terrain"


def separation(sources: Sources, risk_map: RiskMap | None, table: pd.DataFrame) -> pd.DataFrame:
    """The `table` of separation distances, and the same on flat ground, with the column
    `ground`."""
    if risk_map is None or not sources.on_flat_ground:
        return pd.DataFrame()
    flat = contours.risk_map(sources.on_flat_ground, risk_map.levels, risk_map.margin_m)
    on_flat = distances.to_contours(sources.on_flat_ground, flat.contours)
    return pd.concat([on_flat.assign(ground=FLAT), table.assign(ground=IN_TERRAIN)])


def death_curves(study: Study, results: Results, sources: Sources) -> pd.DataFrame:
    """The `death_probability` straight downwind, given the release, by `source`, `ground`, `toward`
    and `distance_m`. Each source gives its release that terrain changes and that kills farthest."""
    if not sources.on_flat_ground:
        return pd.DataFrame()
    rose = footprints.Rose.of(results.load("02_frequency", "wind_rose"))
    pairs = zip(sources.mean, sources.on_flat_ground, strict=True)
    changed = [pair for pair in pairs if pair[0].release is not pair[1].release]
    farthest = {
        own.name: (own, flat) for own, flat in sorted(changed, key=lambda p: p[0].release.reach_m)
    }
    curves = [
        reach.death_curves([source.release], rose, out_to_m=own.release.reach_m, count=150).assign(
            source=name, ground=ground
        )
        for name, (own, flat) in farthest.items()
        for source, ground in ((flat, FLAT), (own, IN_TERRAIN))
    ]
    return pd.concat(curves, ignore_index=True) if curves else pd.DataFrame()


def worst_section(study: Study, results: Results, sources: Sources) -> pd.DataFrame:
    """Along the wind in which terrain adds most deaths: the ground, the plume and its ppm.

    Heights are above sea level. The `source`, `release`, `effect`, `weather` and `toward_deg` are
    the same in every row.
    """
    block = study.site_risk
    if block is None or block.elevation is None or (frame := block.locator.frame) is None:
        return pd.DataFrame()
    outcomes, profiles, rose, *_ = saved_effects(study, results)
    sites = {each.name: each for each in sources.mean if isinstance(each, Site)}
    raised = profiles[profiles.source.isin(sites)]
    if raised.empty:
        return pd.DataFrame()
    flat = winds.split(profiles)
    found = [
        (_harm_added(own, flat[(*key[:3], None)]), key, own) for key, own in winds.every(raised)
    ]
    _, (release, effect, label, wind_from), own = max(found, key=lambda each: each[0])
    assert wind_from is not None
    (leak,) = [
        each
        for each in leaks(study, results.load("03_consequence", "risk_releases"))
        if each.name == release
    ]
    (weather,) = [each for each in rose.weathers if str(each) == label]
    plume = effects.plume_aloft(leak, outcomes, effect, weather, setting(study))
    lethal_m = footprints.last_crossing(own, "probit", reach.ONE_PERCENT_PROBIT)
    far_m = 1.4 * (lethal_m or own["distance_m"][own["level"].argmax()])
    x = np.linspace(0, np.clip(far_m, 500, terrain.RANGE_M), 201)
    site, toward = sites[own["source"][0]], (wind_from + 180) % 360
    turn = np.radians(toward + site.true_north_deg)
    ground = block.elevation.heights_m(
        frame, site.east_m + x * np.sin(turn), site.north_m + x * np.cos(turn)
    )
    named = {"source": site.name, "release": release, "effect": effect, "weather": label}
    return pd.DataFrame(
        {
            **named,
            "toward_deg": toward,
            "distance_m": x,
            "ground_m": ground,
            "plume_height_m": ground[0] + np.interp(x, DISTANCES_M, plume.height_m),
            "sigma_z_m": np.interp(x, DISTANCES_M, plume.sigma_z_m),
            "flat_ppm": _ppm(flat[release, effect, label, None], x),
            "terrain_ppm": _ppm(own, x),
            "lethal_to_m": lethal_m,
        }
    )


def _ppm(profile: winds.Profile, distance_m: Array) -> Array:
    logs = np.log(np.maximum(profile["level"], 1e-12))
    along = footprints.log_distance(distance_m), footprints.log_distance(profile["distance_m"])
    return np.asarray(np.exp(np.interp(*along, logs, left=-np.inf, right=-np.inf)))


def _harm_added(own: winds.Profile, flat: winds.Profile) -> tuple[float, float]:
    """The length of wind over which it adds certain death; failing that, its highest probit."""
    from scipy.special import ndtr

    lethal_m = [
        float(np.trapezoid(np.nan_to_num(ndtr(each["probit"] - 5)), each["distance_m"]))
        for each in (own, flat)
    ]
    return round(lethal_m[0] - lethal_m[1], 3), float(own["probit"].max())
