"""How a facility's releases are isolated, how they ignite, and where they explode."""

import pandas as pd

from qra_lib import tables
from qra_lib.analysis.facility.plan import OnPlan
from qra_lib.analysis.plant import whole
from qra_lib.frequency.event_tree import EventTree
from qra_lib.report import formatting, show, statements
from qra_lib.report.chapters.facility.frequencies import MOST_ITEMS
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections import facility_items as items
from qra_lib.study.sections.facility import NO_ISOLATION, PURPLE_BOOK, spelt


def isolation(study: Study, results: Results) -> None:
    if (facility := study.facility) is None:
        return
    users: dict[str, list[str]] = {}
    for item in facility.items:
        if isinstance(item, items.Fed):
            users.setdefault(spelt(item.isolation), []).append(item.name)
    rows = []
    for key, names in users.items():
        system = None if key == NO_ISOLATION else facility.systems()[key]
        rows.append(
            {
                "system": show.words(system.name if system else key),
                "shut_after_s": system.time_s if system else None,
                "failure_probability": 1 - system.success if system else 1.0,
                "least_detected_kg_s": system and system.least_detected_kg_s,
                "used_by": formatting.some(names, 6),
            }
        )
    if not rows:
        return
    results.method("isolation_branches")
    note = f"A leak that is not isolated is fed for {show.number(facility.unisolated_min)} min."
    if vented := [row.name for row in facility.sections if row.blowdown_mm]:
        note += f" Blowdown is a further branch for {formatting.some(vented, 6)}."
    if not all(
        key == NO_ISOLATION or key in map(spelt, (s.name for s in facility.isolation_systems))
        for key in users
    ):
        note += f" The template's systems are from the {tables.load('isolation')['source']}."
    table = pd.DataFrame(rows).dropna(axis="columns", how="all")
    show.table(table, "Detection and isolation", missing="–", note=note)


def ignition(study: Study, results: Results, cases: pd.DataFrame, plan: OnPlan) -> None:
    """Print how each item's releases ignite, and say how the split was made."""
    if (facility := study.facility) is None:
        return
    models = {item.name: item.ignition for item in facility.items if item.ignition}
    leaks = cases[cases.section.isin(models) & (cases.immediate_ignition < 1)]
    if leaks.empty:
        return
    by_book = {name for name, model in models.items() if spelt(model) == PURPLE_BOOK}
    notes = ["The ranges run over the item's failures. Delayed ignition is given none at once."]
    if set(models) - by_book:
        results.method("ignition_curves")
        split = "Immediate ignition has the probability 0.001, after IOGP 434-06"
        if facility.immediate_share is not None:
            split = f"{show.number(100 * facility.immediate_share)} % of it is immediate"
        notes.append(
            f"A curve gives all ignition at the first rate. {split}, and the rest is delayed. "
            "Unless the study gives its own, they are the UKOOA curves."
        )
    bursts = any(
        c.release.event == items.BURST and c.release.phase != "liquid"
        for c in whole.plant(study).cases
    )
    if by_book or bursts:
        results.method("immediate_ignition")
    if bursts and set(models) - by_book:
        notes.append(
            "A burst of gas has the immediate ignition of the Purple Book (1999), and then the "
            "curve's highest probability."
        )
    if facility.ignition_sources:
        results.method("ignition_sources")
        notes.append("Delayed ignition includes that by the sources on the map, over all winds.")
    lit = (
        plan.outcomes[plan.outcomes.ignition.str.startswith("late")]
        .groupby("release")
        .probability.sum()
    )
    leaks = leaks.assign(
        delayed_ignition=leaks.case.map(lit).fillna(0) / (1 - leaks.immediate_ignition)
    )
    table = leaks.groupby("section", sort=False)[
        ["rate_kg_s", "immediate_ignition", "delayed_ignition"]
    ].agg(_span)
    table.insert(0, "ignition_model", [show.words(models[name]) for name in table.index])
    show.table(
        table.rename_axis("item"),
        "Probability of ignition",
        note=" ".join(notes),
        most_rows=MOST_ITEMS,
    )
    if cold := [
        item.name for item in facility.items if item.substance == "lng" and item.name not in by_book
    ]:
        statements.caution(
            results, f"The UKOOA curves do not hold for the LNG of {formatting.some(cold)}."
        )


def _span(values: pd.Series) -> str:
    if values.isna().all():
        return "–"
    return " to ".join(dict.fromkeys(show.number(end, 2) for end in (values.min(), values.max())))


def event_trees(trees: list[EventTree]) -> None:
    if trees:
        from qra_lib.report.figures.event_trees import event_trees as draw

        show.figure(draw(trees), f"Event tree of one failure: {trees[0].name}")
        show.note("Every failure has such a tree. The results list all their outcomes.")


def explosions(study: Study, results: Results, cases: pd.DataFrame, plan: OnPlan) -> None:
    """Print how often each congested area explodes, or say that no explosion is assessed."""
    if (facility := study.facility) is None:
        return
    if not facility.congested_areas:
        if facility.explosion_share is None and any(item.ignition for item in facility.items):
            statements.caution(
                results,
                "The facility has no congested area drawn and no explosion_share, so none of its "
                "clouds is taken to explode. That understates the risk in nearby buildings.",
                "unsafe",
            )
        return
    results.method("congested_explosions")
    yearly = pd.Series(dtype=float)
    if len(plan.explosions):
        blasts = plan.explosions.merge(cases[["case", "frequency_per_year"]])
        yearly = (blasts.probability * blasts.frequency_per_year).groupby(blasts.blast).sum()
    rows = []
    for area in whole.plant(study).areas:
        own = {volume: yearly[b.name] for volume, b in area.blasts.items() if b.name in yearly}
        rows.append(
            {
                "congested_area": area.row.name,
                "volume_m3": max(area.blasts),
                "flame_mach": area.row.flame_mach,
                "explosions_per_year": sum(own.values()),
                "largest_mixture_m3": max(own, default=None),
                "largest_per_year": own[max(own)] if own else None,
            }
        )
    show.table(pd.DataFrame(rows), "Explosions in the congested areas", missing="–")
