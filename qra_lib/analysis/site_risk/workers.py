"""The individual risk per annum (IRPA) of workers who share their time among places."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import shapely

from qra_lib._arrays import Array
from qra_lib._units import HOURS_A_YEAR
from qra_lib.analysis.site_risk.frequencies import Sources
from qra_lib.risk.site import peaks, people
from qra_lib.risk.site.merged import merged
from qra_lib.risk.site.sources import PERIODS, Footprint, Source, by_release
from qra_lib.study.results import Results
from qra_lib.study.schema import Study


def worker_exposure(
    study: Study, results: Results, sources: Sources, receptors: pd.DataFrame
) -> pd.DataFrame:
    """For each `group` and `place`: the `hours_per_year` there, the yearly risk of someone who
    is always there outdoors or indoors, and the `irpa_per_year` that those hours give."""
    block = study.site_risk
    if block is None or not block.worker_groups:
        return pd.DataFrame()
    rose = results.load("02_frequency", "wind_rose").groupby("period").probability.sum()
    of_year = rose.reindex(PERIODS, fill_value=0.0).to_numpy()
    shapes = {name: people.shapes(rows) for name, rows in receptors.groupby("receptor")}
    for row in block.place_table().to_dict("records"):
        shapes[row["place"]] = shapely.points([[row["east_m"], row["north_m"]]])
    as_felt = {
        (night_share, indoors): _as_felt(sources.mean, indoors, night_share, of_year)
        for night_share in {group.night_share for group in block.worker_groups}
        for indoors in (False, True)
    }
    rows = []
    for group in block.worker_groups:
        for stay in group.time:
            outdoors, indoors = (
                peaks.highest(as_felt[group.night_share, inside], shapes[stay.place])
                for inside in (False, True)
            )
            rows.append(
                {
                    "group": group.name,
                    "place": stay.place,
                    "hours_per_year": group.hours_per_year * stay.share,
                    "share_indoors": stay.share_indoors,
                    "outdoors_per_year": outdoors.risk_per_year.max(),
                    "indoors_per_year": indoors.risk_per_year.max(),
                }
            )
    table = pd.DataFrame(rows)
    while_there = (1 - table.share_indoors) * table.outdoors_per_year
    while_there += table.share_indoors * table.indoors_per_year
    return table.assign(irpa_per_year=while_there * table.hours_per_year / HOURS_A_YEAR)


def irpa(study: Study, exposure: pd.DataFrame) -> pd.DataFrame:
    """Each `group`'s `irpa_per_year`, with any risk from other causes, and its `verdict`."""
    block = study.site_risk
    if block is None or exposure.empty:
        return pd.DataFrame()
    sums = exposure.groupby("group", sort=False)[["hours_per_year", "irpa_per_year"]].sum()
    table = sums.rename(columns={"irpa_per_year": "from_releases_per_year"}).reset_index()
    other = {group.name: group.other_risk_per_year for group in block.worker_groups}
    table["from_other_causes_per_year"] = table.group.map(other).astype(float)
    table["irpa_per_year"] = table.from_releases_per_year + table.from_other_causes_per_year.fillna(
        0
    )
    judge = block.chosen_criteria.individual
    return table.assign(verdict=[judge(risk, "worker") for risk in table.irpa_per_year])


def _as_felt(
    sources: Sequence[Source], indoors: bool, night_share: float | None, of_year: Array
) -> list[Source]:
    """The sources as they harm someone who is indoors or not, and who works those hours."""
    if night_share is None and not indoors:
        return list(sources)
    weights = np.ones(len(PERIODS))
    if night_share is not None and of_year.all():
        weights = np.array([1 - night_share, night_share]) / of_year
    felt: list[Source] = []
    sheltered = cache(_indoors)
    for release, sharing in by_release(merged(sources)).items():
        scenarios = [
            replace(
                scenario,
                footprints=tuple(map(sheltered, scenario.footprints))
                if indoors
                else scenario.footprints,
                probability=np.minimum(scenario.probability * weights[:, None], 1),
            )
            for scenario in release.scenarios
        ]
        changed = replace(release, scenarios=tuple(scenarios))
        felt += [replace(source, release=changed) for source in sharing]
    return felt


def _indoors(footprint: Footprint) -> Footprint:
    return Footprint(lethality=footprint.among("indoors"), reach_m=footprint.reach_m)
