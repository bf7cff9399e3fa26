"""The scenarios of the block `consequences`: what escapes, and each model's own table."""

import math
import re
import warnings
from collections.abc import Iterable

import pandas as pd

from qra_lib.analysis.consequences.releases import block
from qra_lib.consequence.release_cloud import INTEGRAL
from qra_lib.ranges import RangeWarning
from qra_lib.report import show, statements
from qra_lib.report.chapters.consequences.distances import boundary_m
from qra_lib.report.chapters.consequences.escapes import roughness
from qra_lib.report.formatting import heading
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.scenarios import GasCloud, JetFire, PoolFire, Scenario

_SUBSTANCES_ACROSS = 7


def substances(used: pd.DataFrame) -> None:
    """A row for each property and a column for each substance, in as many tables as that takes."""
    if used.empty:
        return
    across = math.ceil(len(used) / math.ceil(len(used) / _SUBSTANCES_ACROSS))
    for start in range(0, len(used), across):
        some = used.iloc[start : start + across].set_index("substance")
        note = " ".join(f"{name}: {source}." for name, source in some.source.items())
        note = re.sub(r"\b(h2s|so2|co2|[a-z]+_[a-z]+)\b", lambda key: show.words(key[0]), note)
        table = some.drop(columns="source").dropna(axis="columns", how="all").T
        table = table.rename(index=heading).rename_axis("property")
        caption = "Properties of the substances" + (", continued" if start else "")
        show.table(table, caption, missing="–", note=note, digits=4)


def release_rates(study: Study, results: Results, releases: pd.DataFrame) -> None:
    """Print the rates, unless the study gives them all."""
    rows = block(study).releases()
    if releases.empty or not any(row.hole_mm or row.inventory_kg is not None for row in rows):
        return
    results.method(*filter(None, (row.discharge_method for row in rows)))
    note = "With no hole the rate is given. With no duration the release is taken not to stop."
    if any(row.hole_mm and row.is_limited and not block(study).is_screened(row) for row in rows):
        note += " A rate that falls is the first, and its duration runs until 99 % has escaped."
    if any(row.phase == "liquefied_gas" and row.hole_mm for row in rows):
        note += " With no pressure a liquefied gas is at its vapour pressure."
    show.table(_in_words(releases), "Release rates and durations", missing="–", note=note)


def weathers(study: Study) -> None:
    cases = block(study)
    if not (cases.weathers and cases.all_scenarios()):
        return
    facts = []
    if study.site and study.site.air_temperature_c is not None:
        facts.append(f"the air is at {show.number(study.site.air_temperature_c)} °C")
    if cases.relative_humidity_percent is not None:
        facts.append(f"the humidity is {show.number(cases.relative_humidity_percent)} %")
    if cases.terrain:
        facts.append(f"the terrain is {cases.terrain}")
    headings = {"name": "Weather", "wind_m_s": "Wind at 10 m (m/s)"}
    note = f"In each, {show.join(facts)}." if facts else ""
    show.table(cases.weathers.to_frame(), "Weathers", headings=headings, note=note)


def heat_thresholds(study: Study, heat: pd.DataFrame) -> None:
    note = block(study).heat_thresholds.credit
    show.table(heat, "Heat radiation thresholds", ["flux_kw_m2", "harm"], note=note)


def screening_pools(study: Study, pools: pd.DataFrame, zones: pd.DataFrame) -> None:
    """Print each pool's size and distances, and draw its zones."""
    if zones.empty:
        return
    fires = [fire for fire in block(study).pool_fires if fire.name in set(pools.scenario)]
    bunded = any(fire.bund_area_m2 for fire in fires)
    note = "A bund limits the pool to its own area." if bunded else ""
    show.table(_in_words(pools), "Pool size by release", missing="–", note=note)
    wide = zones.pivot_table("distance_m", "scenario", "level", sort=False)
    show.table(wide.rename(columns="To {} (m)".format), "Pool fire distances")
    shortfall = "It leaves out the wind, and near a small pool can give half a solid flame's reach."
    warn_of_default_screening(fires, shortfall)
    _circles(study, zones, "Threat zones of the pool fires")


def pool_flame_caution(study: Study, results: Results, flames: pd.DataFrame) -> None:
    """Say so if a solid flame is of LNG, for which the model falls short."""
    cases = block(study)
    fuels = [cases.scenario(name).substance for name in flames.get("scenario", ())]
    if any(cases.substance(fuel).is_methane_rich for fuel in fuels):
        statements.caution(
            results,
            "With the template's burning rate, the solid flame gives about three quarters of the "
            "heat flux measured round LNG fires on water.",
            "unsafe",
        )


def screening_jets(study: Study, results: Results, zones: pd.DataFrame) -> None:
    """Print each jet's flame length and ranges, and draw its zones."""
    if zones.empty:
        return
    cases = block(study)
    jets = [jet for jet in cases.jet_fires if jet.name in set(zones.scenario)]
    index = ["scenario", "rate_kg_s", "flame_length_m"]
    wide = zones.pivot_table("range_m", index, "level", sort=False)
    show.table(wide.rename(columns="Range to {} (m)".format), "Jet flame length and ranges")
    if (zones.range_m < zones.flame_length_m).any():
        statements.caution(
            results,
            "Some jet fire ranges end inside the flame, as the two correlations have different "
            "origins. The zones take the flame length wherever it is the longer.",
        )
    if others := [jet.name for jet in jets if not cases.substance(jet.substance).is_methane_rich]:
        statements.caution(
            results,
            f"The jet fire ranges are for methane, but were used for {show.join(others)}. "
            "A heavier fuel radiates more, which the multi-point model allows for.",
        )
    shortfall = "Its ranges are 10 to 30 % shorter than the multi-point model's for a level jet."
    warn_of_default_screening(jets, shortfall)
    _circles(study, zones, "Threat zones of the jet fires")


def fireballs(results: Results, fireballs: pd.DataFrame) -> None:
    results.method(*(f"fireball_{model.lower()}" for model in fireballs.get("model", ())))
    show.table(fireballs, "Fireballs")


def exploding_clouds(results: Results, clouds: pd.DataFrame, thresholds: pd.DataFrame) -> None:
    """Print the overpressure thresholds, and the fuel and model of each explosion."""
    if clouds.empty:
        return
    results.method(*clouds.model.replace({"tnt": "tnt_equivalence"}))
    note = f"Source: {thresholds.source.iloc[0]}."
    show.table(thresholds, "Overpressure thresholds", ["overpressure_kpa", "harm"], note=note)
    models = clouds.model.replace({"tnt": "TNT", "baker_strehlow_tang": "Tang and Baker"})
    table = _in_words(clouds).assign(model=models).dropna(axis="columns", how="all")
    show.table(
        table, "Exploding clouds", headings={"flame_mach": "Flame speed (Mach)"}, missing="–"
    )


def cloud_models(study: Study, results: Results, clouds: pd.DataFrame) -> None:
    if clouds.empty:
        return
    results.method(*clouds.model)
    notes, headings = [], {"wind_m_s": "Wind used (m/s)", "height_m": "Height (m)"}
    if (is_integral := clouds.model == INTEGRAL).any():
        notes += [f"For the integral model, the wind is that at 10 m. {roughness(block(study))}"]
    if not is_integral.all():
        notes += [
            "Of the screening models, a dense gas takes the wind at 10 m, and a Gaussian cloud "
            "that at the release, or at 2 m, and its height is that after any rise."
        ]
    table = clouds.assign(model=clouds.model.replace(INTEGRAL, "integral").map(show.words))
    rows = [block(study).scenario(name) for name in clouds.scenario]
    table.insert(2, "release", [_kind_of_release(row) for row in rows])
    caption = "Dispersion model of each release"
    show.table(table, caption, headings=headings, note=" ".join(notes), missing="–")


def _kind_of_release(row: Scenario) -> str:
    assert isinstance(row, GasCloud)
    if row.phase == "liquid":
        return "Pool"
    if row.mass_kg:
        return "Sudden"
    if row.vertical:
        return "Vertical jet"
    if row.vapour_temperature_c is not None and not (row.hole_mm or row.velocity_m_s):
        return "Vapour"
    return "Free level jet" if row.obstructed is False else "Obstructed jet"


def spills(study: Study, zones: pd.DataFrame) -> None:
    """Print each spill's spread, and draw it."""
    if zones.empty:
        return
    columns = ["scenario", "rate_kg_s", "duration_h", "volume_m3", "least_thickness_mm"]
    show.table(zones, "Spill spread", [*columns, "bund_area_m2", "diameter_m"], missing="No bund")
    _circles(study, zones, "Extent of the spills, as radii on flat ground")


def warn_of_default_screening(fires: Iterable[PoolFire | JetFire], shortfall: str) -> None:
    """The screening models are the default, and are not always the safer choice."""
    if names := [fire.name for fire in fires if "model" not in fire.model_fields_set]:
        sentence = f"The study names no model for {show.join(names)}, so the screening one applies."
        warnings.warn(f"{sentence} {shortfall}", RangeWarning, stacklevel=2)


def _in_words(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(substance=table.substance.map(show.words))


def _circles(study: Study, zones: pd.DataFrame, caption: str) -> None:
    from qra_lib.report.figures.threat_zones import threat_zones

    show.figure(threat_zones(zones, boundary_m(study)), caption)
