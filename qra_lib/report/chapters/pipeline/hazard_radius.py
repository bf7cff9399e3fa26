"""The fires of a severed line, and the hazard radius."""

import pandas as pd

from qra_lib.analysis.pipeline.hazard_radius import heat_thresholds, widest_fire
from qra_lib.report import formatting, show
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.pipeline import Pipeline


def fire_distances(study: Study, results: Results, fires: pd.DataFrame) -> None:
    """Print each fire's distances, and say which fire sets the hazard radius."""
    pipe = study.pipeline
    if pipe is None or pipe.rupture is None:
        return
    results.method("pipeline_rupture", "fireball_ccps", "jet_fire_multi_point")
    for case in pipe.rupture.cases:
        if case.rate_kg_s is None:
            results.method("gas_discharge" if case.phase == "gas" else "flashing_discharge")
    heat = heat_thresholds(pipe.rupture)
    harms = "; ".join(
        f"{show.number(flux)} kW/m²: {harm}"
        for flux, harm in zip(heat.flux_kw_m2, heat.harm, strict=True)
    )
    for name, size in [("Fireball", "mass_kg"), ("Jet fire", "rate_kg_s")]:
        own = fires[fires.fire == name]
        wide = own.pivot_table("distance_m", ["case", size], "level", sort=False)
        wide = wide.where(wide > 0).rename(columns="To {} (m)".format)
        show.table(wide, f"{name} distances", note=f"{harms}.", missing="Not reached")
    widest = widest_fire(pipe, fires)
    show.text(
        f"{about_radius(pipe, fires)} The {widest.fire.lower()} sets the hazard radius "
        f"({widest.case}), which gives the spread score below."
    )


def given_radius(study: Study, fires: pd.DataFrame) -> None:
    if study.pipeline is not None and study.pipeline.rupture is None:
        show.text(about_radius(study.pipeline, fires))


def not_assessed(study: Study, results: Results) -> None:
    if study.pipeline is None:
        return
    results.not_assessed("Pipeline failure by corrosion, defects or ground movement.")
    results.not_assessed(
        "In the pipeline's hazard radius: a drifting cloud, which may reach farther than the fires."
    )


def about_radius(pipe: Pipeline, fires: pd.DataFrame) -> str:
    if pipe.rupture is None:
        radius = show.number(pipe.spread_radius_m or 0)
        return (
            f"The pipeline's hazard radius, {radius} m, is given and not computed. It sets the "
            "spread score and a planning zone. Where the line is also on the risk map, which "
            "computes zones of its own, the longer zone holds."
        )
    flux_kw_m2 = widest_fire(pipe, fires).flux_kw_m2
    return radius_in_words(fires, heat_thresholds(pipe.rupture), flux_kw_m2)


def radius_in_words(fires: pd.DataFrame, thresholds: pd.DataFrame, flux_kw_m2: float) -> str:
    """The hazard radius, which is the reach of `flux_kw_m2`, beside the widest planning zone."""
    reach_m = fires.groupby("flux_kw_m2").distance_m.max()
    harms = dict(zip(thresholds.flux_kw_m2, thresholds.harm, strict=True))

    def reach(flux: float) -> str:
        harm = f" ({formatting.lower_first(harms[flux].rstrip('.'))})" if flux in harms else ""
        distance, level = formatting.number(reach_m[flux]), formatting.number(flux)
        return f"{distance} m, the farthest that its fires give {level} kW/m²{harm}"

    text = f"The pipeline's hazard radius is {reach(flux_kw_m2)}."
    if reach_m.max() > reach_m[flux_kw_m2]:
        text += f" Lesser harm reaches beyond it, so planning zones run to {reach(min(harms))}."
    return text
