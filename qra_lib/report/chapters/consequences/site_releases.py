"""The releases behind the risk contours: their effects, and what those leave out."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from qra_lib.analysis.consequences.releases import block
from qra_lib.analysis.consequences.site_releases import leaks, setting
from qra_lib.analysis.plant import whole
from qra_lib.consequence.release_cloud import INTEGRAL
from qra_lib.frequency import scenarios
from qra_lib.report import formatting, show, statements
from qra_lib.report.chapters.consequences.distances import probit_note
from qra_lib.report.chapters.consequences.escapes import roughness
from qra_lib.report.chapters.facility import listed_only
from qra_lib.report.formatting import some
from qra_lib.risk.site import effects
from qra_lib.risk.site.leak import Leak, Vulnerability
from qra_lib.study.results import Results
from qra_lib.study.schema import Study

_MOST_ROWS = 40
_MOST_CURVES = 4


def risk_releases(study: Study, results: Results, releases: pd.DataFrame) -> None:
    if study.site_risk is None or study.site is None:
        return
    cases = block(study)
    headings = {"lit_on_purpose_after_min": "Deliberate ignition after (min)"}
    listed = listed_only(study, releases)
    show.table(listed, "Releases", headings=headings, missing="–", most_rows=_MOST_ROWS)
    air_c, humidity = study.site.air_temperature_c or 0, cases.relative_humidity_percent or 0
    show.note(
        f"The air is at {show.number(air_c)} °C and {show.number(humidity)} % humidity, and the "
        f"terrain is {cases.terrain}. {roughness(cases)} A rate that falls is given as it starts."
    )
    results.method(*filter(None, (row.discharge_method for row in whole.releases(study))))


def outcome_effects(
    study: Study, results: Results, outcomes: pd.DataFrame, profiles: pd.DataFrame
) -> None:
    """Print each outcome's effects, and say what their models leave out."""
    if outcomes.empty:
        return
    results.method(*methods(profiles))
    subjects = {row.name: row.subject for row in whole.releases(study)}
    for caveat in ground_caveats(
        [replace(each, name=subjects[each.name]) for each in leaks(study)],
        in_terrain=_in_terrain(study),
    ):
        statements.caution(results, caveat, "unsafe")
    table = outcomes[["release", "outcome", "effects"]].replace({"effects": {"": "None on people"}})
    show.table(listed_only(study, table), "Effects of each outcome", most_rows=_MOST_ROWS)


def _in_terrain(study: Study) -> bool:
    return bool(study.site_risk and study.site_risk.elevation)


def toxic_probits(study: Study) -> None:
    if study.site_risk is None:
        return
    shared = setting(study)
    if "so2" in shared.gases:
        show.text("A burning sour release turns its H₂S into SO₂, which the fire's heat lifts.")
    for gas in shared.gases:
        show.note(f"{show.words(gas)}: {probit_note(shared.probits[gas])}")


def vulnerability(study: Study) -> None:
    if study.site_risk is None:
        return
    shared = setting(study)
    note = probit_note(shared.probits["heat"]) if "heat" in shared.probits else ""
    note = f"{note} {study.site_risk.vulnerability.credit}".strip()
    show.table(vulnerability_table(shared.vulnerability), "Exposure and vulnerability", note=note)


def lethal_distances(
    study: Study, results: Results, outcomes: pd.DataFrame, lethal: pd.DataFrame
) -> None:
    """Print each effect's lethal distances in its worst weather, and say which way they err."""
    if lethal.empty:
        return
    show.table(
        listed_only(study, worst_weather(lethal)),
        "Lethal distances in the worst weather",
        headings={"to_50_percent_m": "To 50 % deaths (m)", "to_1_percent_m": "To 1 % deaths (m)"},
        note="For unprotected people. A dash means not reached. The results hold each weather's."
        + (" Toxic gas is in terrain, in its worst direction." if _in_terrain(study) else ""),
        missing="–",
        most_rows=_MOST_ROWS,
    )
    for caveat in jet_caveats(leaks(study), outcomes, lethal, in_terrain=_in_terrain(study)):
        statements.caution(results, caveat, "unsafe" if "understates" in caveat else "detail")


def death_curves(curves: pd.DataFrame, lethal: pd.DataFrame) -> None:
    """Draw the curves of the releases that are lethal farthest."""
    if curves.empty:
        return
    from qra_lib.report.figures.risk_curves import death_by_direction

    longest = lethal.groupby("release").to_1_percent_m.max().nlargest(_MOST_CURVES).index
    caption = "Probability of death straight downwind on flat ground, given the release"
    show.figure(death_by_direction(curves[curves.release.isin(longest)]), caption)
    show.note(
        "A curve is the mean over the outcomes, and over that direction's weathers. The line is "
        "the deadliest direction, and the band holds all the others. The results list each one."
    )


def planning_levels(study: Study) -> None:
    """Print the toxic levels that set planning zones."""
    if study.site_risk is None:
        return
    cases = block(study)
    planned = {row["level"] for row in cases.table("cloud_zones")}
    used = pd.DataFrame(cases.table("toxic_levels"))
    used = used[used.substance.isin(setting(study).gases) & used.level.isin(planned)]
    note = (
        "A cloud takes the shortest listed time that covers its duration, or else the longest. "
        f"Source: {'; '.join(used.source.unique())}."
    )
    used = used.assign(substance=used.substance.map(show.words))
    columns = ["substance", "level", "exposure_min", "concentration_ppm"]
    show.table(used, "Toxic levels that set planning zones", columns, note=note)


def vulnerability_table(people: Vulnerability) -> pd.DataFrame:
    rows = {
        "Longest exposure to heat (s)": people.heat_exposure_s,
        "Longest exposure to toxic gas (min)": people.toxic_exposure_min,
        "Heat flux that kills all, indoors too (kW/m²)": people.certain_flux_kw_m2,
        "Overpressure that kills all (bar)": people.certain_overpressure_bar,
        "Societal risk: factor for clothing, outdoors in lesser heat": people.clothing_factor,
        "Societal risk: factor for toxic gas indoors": people.indoor_toxic_factor,
        f"Societal risk: share who die indoors from {people.indoor_overpressure_bar:g} bar": (
            people.indoor_blast_deaths
        ),
    }
    return pd.DataFrame(rows.items(), columns=["quantity", "value"])


def worst_weather(lethal: pd.DataFrame) -> pd.DataFrame:
    """For each release and effect, the row of `reach.lethal_distances` that reaches farthest."""
    rows = lethal.groupby(["release", "effect"], sort=False).to_1_percent_m.idxmax()
    worst = lethal.loc[rows.to_numpy()]
    return worst.assign(weather=worst.weather.where(worst.to_1_percent_m > 0)).replace(0, np.nan)


def ground_caveats(leaks: Sequence[Leak], *, in_terrain: bool = False) -> list[str]:
    """What the dispersion results take the ground to be, and what they leave out."""
    modelled = [leak for leak in leaks if leak.gives_vapour and leak.measured is None]
    kinds = {
        "Flat, open ground is assumed for {}. Hills and valleys can carry gas farther, and "
        "elsewhere.": [leak.name for leak in modelled if not (in_terrain and leak.toxic_gas)],
        "The toxic cloud of {} follows the study's imported concentrations. Its other effects "
        "assume flat ground.": [leak.name for leak in leaks if leak.measured is not None],
        "The toxic gas in the liquid of {} is not assessed.": [
            leak.name for leak in leaks if leak.substance.toxic_component and not leak.toxic_gas
        ],
    }
    return [
        text.format(some([f"“{name}”" for name in dict.fromkeys(names)], 3))
        for text, names in kinds.items()
        if names
    ]


def jet_caveats(
    leaks: Sequence[Leak], outcomes: pd.DataFrame, lethal: pd.DataFrame, *, in_terrain: bool = False
) -> list[str]:
    """Which way the two kinds of gas jet err. `lethal` is from `reach.lethal_distances`."""
    gases = [
        leak.name
        for leak in leaks
        if leak.phase == "gas" and leak.escape is None and not leak.is_blast
    ]
    flash = lethal[lethal.release.isin(gases) & (lethal.effect == "Flash fire, obstructed")]
    low = outcomes.release.isin(gases) & (outcomes.direction == scenarios.OBSTRUCTED)
    caveats = []
    if (low & (outcomes.ignition != scenarios.AT_ONCE)).any():
        caveats.append("An obstructed gas jet is given no mixing at the hole and no lift.")
        if (far := flash.to_1_percent_m.max()) > 0:
            caveats[0] += (
                f" Its flash fire, out to {formatting.number(far)} m, is therefore overstated, "
                "and so are the risk and the deaths that come from it."
            )
        else:
            caveats[0] += " Its cloud is therefore overstated, most of all near the source."
    lifted = lethal[lethal.effect.str.contains("cloud, vertical|from the fire")]
    if not in_terrain and (lifted.groupby(["release", "effect"]).to_1_percent_m.max() == 0).any():
        caveats.append(
            "Toxic gas that a vertical jet or a fire lifts is found to pass over people's heads. "
            "That understates the risk on higher ground, or under an inversion."
        )
    return caveats


def methods(profiles: pd.DataFrame) -> list[str]:
    """The keys of `tables/methods` for the models behind the profiles."""
    by_kind = {effects.TOXIC: ["probits"], effects.HEAT: ["probits"], effects.FLASH: ["flash_fire"]}
    further = [key for kind in profiles.kind.unique() for key in by_kind.get(kind, ())]
    if ((profiles.kind == effects.TOXIC) & (profiles.method != INTEGRAL)).any():
        further.append("toxic_history")
    return [*profiles.method.unique(), *further]
