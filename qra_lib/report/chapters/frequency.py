"""What the frequency analysis prints on initiating events, ignition and event trees."""

from collections.abc import Mapping, Sequence

import pandas as pd

from qra_lib.analysis import frequency
from qra_lib.frequency.event_tree import EventTree
from qra_lib.report import show, statements
from qra_lib.study.results import Results
from qra_lib.study.schema import Study


def blowout_finding(results: Results, blowouts: pd.DataFrame) -> None:
    if blowouts.empty:
        return
    value = blowouts.set_index("quantity").value
    results.finding(
        f"Drilling {show.count(int(value[frequency.WELLS]), 'well')} gives "
        f"{show.number(value[frequency.PER_CAMPAIGN])} blowouts per campaign, or "
        f"{show.number(value[frequency.PER_YEAR])} per year. The probability of one or more in "
        f"the campaign is {show.number(100 * value[frequency.AT_LEAST_ONE], 2)} %."
    )


def leaks(study: Study, table: pd.DataFrame) -> None:
    """Print the leak frequencies, their total and its largest part."""
    if study.frequency is None or study.frequency.leaks is None or table.empty:
        return
    show.table(table, "Leak frequency by equipment", note=study.frequency.leaks.frequencies.credit)
    top = table.iloc[int(table.leaks_per_year.argmax())]
    show.text(
        f"The total is {show.number(table.leaks_per_year.sum())} leaks per year. The largest "
        f"part, {show.number(top.leaks_per_year)} per year, comes from “{top.equipment}”."
    )


def non_process_fires(study: Study, table: pd.DataFrame) -> None:
    if study.frequency is None or (fires := study.frequency.non_process_fires) is None:
        return
    show.table(table, "Frequency of non-process fires", note=fires.frequencies.credit)
    show.text(f"The total is {show.number(table.fires_per_year.sum())} fires per year.")


def ignition(study: Study, results: Results, releases: pd.DataFrame) -> None:
    """Print the bands and each release's probability, and query a release with two rates."""
    if study.frequency is None or releases.empty:
        return
    show.table(
        study.frequency.ignition.to_frame(),
        "Ignition probability by release rate",
        headings={"below_kg_s": "Rate below (kg/s)", "up_to_kg_s": "Rate up to (kg/s)"},
        missing="–",
        note=study.frequency.ignition.credit,
    )
    note = "The rate is that of the release's ignited scenario, where it names one."
    show.table(releases, "Ignition probability of each release", note=note)
    for sentence in unequal_rates(study):
        statements.caution(results, sentence)


def unequal_rates(study: Study) -> list[str]:
    return [
        f"The study gives “{name}” two rates: {show.number(ignited)} kg/s for its fire, and "
        f"{show.number(unignited)} kg/s for the release that does not ignite. Its probability of "
        f"ignition is read at {show.number(ignited)} kg/s."
        for name, ignited, unignited in frequency.unequal_rates(study)
    ]


def event_trees(study: Study, results: Results, trees: Mapping[str, Sequence[EventTree]]) -> None:
    """Draw the trees, and query the events whose releases are missing or are bounding cases."""
    events = frequency.release_events(study)
    for name, event in events.items():
        if not event.releases:
            results.query(f"{name}: no release is described, so its outcomes are not ranked.")
    if bounding := [name.lower() for name, event in events.items() if event.bounding]:
        statements.caution(
            results,
            f"For each {' and each '.join(bounding)}, the share of each kind of release is not "
            "known, so each kind takes the whole frequency. These are upper bounds and must not "
            "be added.",
        )
    if not trees:
        return
    from qra_lib.report.figures import event_trees as figures

    results.method("event_tree")
    for name, group in trees.items():
        show.figure(figures.event_trees(group), f"Event tree: {name}")
