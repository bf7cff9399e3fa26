"""The fires of a severed line, and the planning zones that they give."""

import pandas as pd

from qra_lib import ranges
from qra_lib._text import number
from qra_lib._units import ZERO_C_K
from qra_lib.analysis.consequences.reach import ZONE_COLUMNS
from qra_lib.pipeline import rupture
from qra_lib.study.schema import Study
from qra_lib.study.sections.pipeline import Pipeline
from qra_lib.study.sections.pipeline_keys import Rupture, RuptureCase
from qra_lib.study.sections.scenarios import absolute_pa


def rupture_cases(study: Study) -> pd.DataFrame:
    """For each `case`, the `mass_kg` of its fireball and the `rate_kg_s` of its jet fire."""
    pipe = study.pipeline
    if pipe is None or pipe.rupture is None:
        return pd.DataFrame()
    bore_m = pipe.bore_mm / 1000
    rows = [
        {
            "case": case.name,
            "substance": case.substance,
            "air_k": case.temperature_c + ZERO_C_K,
            "mass_kg": pipe.rupture.fireball_length_m
            * rupture.contents_kg_m(bore_m=bore_m, density_kg_m3=case.density_kg_m3),
            "rate_kg_s": case.rate_kg_s or _release_rate(case, bore_m, pipe.rupture.open_ends),
        }
        for case in pipe.rupture.cases
    ]
    return pd.DataFrame(rows)


def rupture_fires(study: Study, cases: pd.DataFrame) -> pd.DataFrame:
    """The `distance_m` at which each case's `fire` gives each `flux_kw_m2`; 0 if it never does."""
    pipe = study.pipeline
    if pipe is None or pipe.rupture is None:
        return pd.DataFrame()
    fire = pipe.rupture
    fluxes = {threshold.flux_kw_m2 for threshold in fire.heat_thresholds}
    fluxes.add(pipe.route.scheme.constants.spread_flux_kw_m2)
    grid = cases.merge(pd.DataFrame({"flux_kw_m2": sorted(fluxes, reverse=True)}), how="cross")
    fireballs_m, jets_m = [], []
    for row in ranges.naming(grid.to_dict("records"), lambda each: each["case"]):
        fireballs_m.append(
            rupture.fireball_distance(
                mass_kg=row["mass_kg"],
                flux_w_m2=row["flux_kw_m2"] * 1000,
                air_temperature_k=row["air_k"],
                relative_humidity=fire.relative_humidity,
            )
        )
        jets_m.append(
            rupture.jet_fire_distance(
                substance=row["substance"],
                rate_kg_s=row["rate_kg_s"],
                elevation_deg=fire.jet_elevation_deg,
                wind_m_s=fire.wind_m_s,
                flux_w_m2=row["flux_kw_m2"] * 1000,
                air_temperature_k=row["air_k"],
                relative_humidity=fire.relative_humidity,
            )
        )
    fireballs = grid.assign(fire="Fireball", distance_m=fireballs_m)
    jets = grid.assign(fire="Jet fire", distance_m=jets_m)
    fires = pd.concat([fireballs, jets], ignore_index=True)
    return fires.assign(level=[f"{number(flux)} kW/m²" for flux in fires.flux_kw_m2])


def zones(study: Study, fires: pd.DataFrame) -> pd.DataFrame:
    """The planning zones: each fire's farthest reach at each level, or the radius as given."""
    pipe = study.pipeline
    if pipe is None:
        return pd.DataFrame()
    if pipe.rupture is None:
        found = pd.DataFrame({"scenario": [f"{pipe.name}: rupture"]})
        found["distance_m"] = pipe.spread_radius_m
        found = found.assign(level="Pipeline hazard radius", lethal=True, action="Evacuate.")
    else:
        heat = heat_thresholds(pipe.rupture)
        farthest = fires.groupby(["fire", "flux_kw_m2", "level"], sort=False).distance_m.max()
        found = farthest.reset_index().merge(heat, "left").fillna({"action": "Evacuate."})
        found["lethal"] = found.flux_kw_m2 >= heat.flux_kw_m2[heat.lethal].min()
        found["scenario"] = f"{pipe.name}: " + found.fire.str.lower()
        found["distance_m"] = found.distance_m.where(found.distance_m > 0)
    return found.assign(effect="Heat radiation")[ZONE_COLUMNS]


def heat_thresholds(fire: Rupture) -> pd.DataFrame:
    return fire.heat_thresholds.to_frame().sort_values("flux_kw_m2", ascending=False)


def widest_fire(pipe: Pipeline, fires: pd.DataFrame) -> pd.Series:
    """The row of `fires` that sets the hazard radius."""
    at_spread = fires[fires.flux_kw_m2 == pipe.route.scheme.constants.spread_flux_kw_m2]
    return at_spread.iloc[int(at_spread.distance_m.argmax())]


def radius_m(pipe: Pipeline, fires: pd.DataFrame) -> float:
    return pipe.spread_radius_m or float(widest_fire(pipe, fires).distance_m)


def _release_rate(case: RuptureCase, bore_m: float, open_ends: int) -> float:
    pressure_pa = None
    if case.pressure_barg is not None:
        pressure_pa = absolute_pa(case.pressure_barg)
    return rupture.release_rate(
        substance=case.substance,
        bore_m=bore_m,
        temperature_k=case.temperature_c + ZERO_C_K,
        open_ends=open_ends,
        gas_pressure_pa=pressure_pa,
    )
