"""How often each accident happens: initiating events, ignition, event trees and scenarios."""

import math
from collections.abc import Iterator, Mapping, Sequence

import pandas as pd

from qra_lib.analysis import consequences
from qra_lib.analysis.plant import whole
from qra_lib.frequency import event_tree, ignition, rates
from qra_lib.frequency.event_tree import EventTree
from qra_lib.frequency.scenarios import OUTCOME_COLUMNS
from qra_lib.study.schema import Study
from qra_lib.study.section import Section
from qra_lib.study.sections.frequency import NON_PROCESS_FIRE, Frequency, ReleaseEvent

BLOWOUT, LEAK = "Blowout", "Process leak"
WELLS = "Wells drilled"
PER_CAMPAIGN = "Blowouts per campaign"
PER_YEAR = "Blowouts per year"
AT_LEAST_ONE = "Probability of one or more in the campaign"


def blowouts(study: Study) -> pd.DataFrame:
    """Each `quantity` of the drilling campaign, such as "Blowouts per year", with its `value`."""
    block = study.frequency
    if block is None or block.blowouts is None or block.duration_years is None:
        return pd.DataFrame()
    wells, per_well = block.blowouts.wells, block.blowouts.per_well
    campaign = rates.blowouts(wells=wells, per_well=per_well, duration_years=block.duration_years)
    quantities = {
        WELLS: wells,
        "Duration of the campaign (years)": block.duration_years,
        "Blowouts per well drilled": per_well,
        PER_CAMPAIGN: float(campaign.per_campaign),
        PER_YEAR: float(campaign.per_year),
        AT_LEAST_ONE: float(campaign.at_least_one),
    }
    return pd.DataFrame(quantities.items(), columns=["quantity", "value"])


def leaks(study: Study) -> pd.DataFrame:
    """Each kind of `equipment` with its `count`, `per_item_year` and `leaks_per_year`."""
    block = study.frequency
    if block is None or block.leaks is None:
        return pd.DataFrame()
    frequencies = block.leaks.frequencies.to_frame()
    table = block.leaks.equipment.to_frame().merge(frequencies, on="equipment")
    table["leaks_per_year"] = rates.of_items(
        count=table["count"], per_item_year=table.per_item_year
    )
    if block.duration_years:
        table["leaks_per_campaign"] = rates.over_period(
            per_year=table.leaks_per_year, duration_years=block.duration_years
        )
    return table


def non_process_fires(study: Study) -> pd.DataFrame:
    """Each `kind` of fire with its `fires_per_year`."""
    if study.frequency is None or (fires := study.frequency.non_process_fires) is None:
        return pd.DataFrame()
    table = fires.frequencies.to_frame().assign(installations=fires.installations)
    table["fires_per_year"] = rates.of_items(
        count=table.installations, per_item_year=table.per_installation_year
    )
    return table


def ignition_probabilities(study: Study) -> pd.DataFrame:
    """Each `release` with its `fluid`, `rate_kg_s` and `ignition_probability`."""
    if study.frequency is None or (table := release_rates(study.frequency, study)).empty:
        return pd.DataFrame()
    table["ignition_probability"] = ignition.probability(
        rate_kg_s=table.rate_kg_s, fluid=table.fluid, bands=ignition_bands(study.frequency)
    )
    return table


def event_trees(
    study: Study, blowouts: pd.DataFrame, leaks: pd.DataFrame, releases: pd.DataFrame
) -> dict[str, list[EventTree]]:
    """The trees of each initiating event, from the tables of the steps before."""
    if study.frequency is None:
        return {}
    trees = {}
    for name, event in release_events(study).items():
        if not event.releases:
            continue
        if name == BLOWOUT:
            per_year = float(blowouts.set_index("quantity").value[PER_YEAR])
        else:
            per_year = leaks.leaks_per_year.sum()
        ignites = dict(zip(releases.release, releases.ignition_probability, strict=True))
        trees[name] = release_trees(event, name, per_year, ignites)
    for own in study.frequency.event_trees:
        trees[own.name] = [own.build(own.name, own.frequency_per_year)]
    return trees


def scenarios(
    study: Study, event_trees: Mapping[str, Sequence[EventTree]], fires: pd.DataFrame
) -> pd.DataFrame:
    """Each `scenario` with its `hazard`, `consequence` and `frequency_per_year`."""
    if study.frequency is None:
        return pd.DataFrame()
    per_year = event_tree.totals([tree for group in event_trees.values() for tree in group])
    if study.frequency.non_process_fires:
        per_year[NON_PROCESS_FIRE] = fires.fires_per_year.sum()
    table = scenario_names(study.frequency)
    return table.assign(frequency_per_year=table.scenario.map(per_year).astype(float))


def release_outcomes(study: Study) -> pd.DataFrame:
    """Each `outcome` of each `release` of the site risk, with its `probability`.

    A facility's are those before its clouds are laid on the plan, by `facility.on_plan`.
    """
    if study.site_risk is None:
        return pd.DataFrame()
    rows = [
        (*outcome, row.name, row.hazard, row.scenario(outcome[2]))
        for row in whole.releases(study)
        for outcome in row.outcome_rows()
    ]
    return pd.DataFrame(rows, columns=[*OUTCOME_COLUMNS, "release", "hazard", "scenario"])


def release_events(study: Study) -> dict[str, ReleaseEvent]:
    """The events that release oil or gas, by their names in the annex."""
    if study.frequency is None:
        return {}
    events = {BLOWOUT: study.frequency.blowouts, LEAK: study.frequency.leaks}
    return {name: event for name, event in events.items() if event}


def release_rates(block: Frequency, study: Study) -> pd.DataFrame:
    known = _scenario_rates_kg_s(study)
    rows = [
        (row.name, row.fluid, row.rate_kg_s or known[row.ignited or row.unignited])
        for event in block.release_events().values()
        for row in event.releases
    ]
    return pd.DataFrame(rows, columns=["release", "fluid", "rate_kg_s"])


def unequal_rates(study: Study) -> Iterator[tuple[str, float, float]]:
    """Each release whose scenarios disagree about its rate, with the rates ignited and not."""
    known = _scenario_rates_kg_s(study)
    for event in release_events(study).values():
        for row in event.releases:
            ignited, unignited = known.get(row.ignited), known.get(row.unignited)
            if ignited and unignited and not math.isclose(ignited, unignited, rel_tol=0.01):
                yield row.name, ignited, unignited


def ignition_bands(block: Frequency) -> list[ignition.Band]:
    return [
        ignition.Band(**row.model_dump(exclude=set(Section.model_fields))) for row in block.ignition
    ]


def release_trees(
    event: ReleaseEvent, name: str, per_year: float, ignition_probability: Mapping[str, float]
) -> list[EventTree]:
    """One tree, or one for each release if they are bounding cases."""
    branches = [
        event_tree.Branch(
            release.name,
            1.0 if release.share is None else release.share,
            branches=event_tree.ignition_branches(
                ignition_probability[release.name], *release.outcomes
            ),
        )
        for release in event.releases
    ]
    forks = [(branch,) for branch in branches] if event.bounding else [tuple(branches)]
    return [EventTree(name, per_year, ("Release", "Ignites?"), fork) for fork in forks if fork]


def scenario_names(block: Frequency) -> pd.DataFrame:
    rows = dict.fromkeys((link.scenario, link.hazard, link.consequence) for link in block.links())
    return pd.DataFrame(list(rows), columns=["scenario", "hazard", "consequence"])


def _scenario_rates_kg_s(study: Study) -> Mapping[str, float | None]:
    return consequences.rates_kg_s(study) if study.consequences else {}
