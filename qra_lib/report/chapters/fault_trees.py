"""What the frequency analysis prints on fault trees. A table is printed for each tree."""

from collections.abc import Iterator, Mapping

import pandas as pd

from qra_lib._arrays import Array
from qra_lib.analysis.fault_trees import entries
from qra_lib.frequency.fault_tree import FaultTree
from qra_lib.report import show, statements
from qra_lib.study.results import Results
from qra_lib.study.schema import Study

HEADINGS = {
    "basis": "Per",
    "point_probability": "Point value",
    "mean_probability": "Mean",
    "p05_probability": "5th percentile",
    "p50_probability": "Median",
    "p95_probability": "95th percentile",
    "p05": "5th percentile",
    "p95": "95th percentile",
    "share_percent": "Share of top event (%)",
    "risk_achievement_worth": "RAW",
    "risk_reduction_worth": "RRW",
}
_MOST_EVENTS = 60
_MOST_CRITICAL = 15
_MOST_IN_SUMMARY = 2


def origins(study: Study, results: Results) -> None:
    """Say what each tree's probability is per, and caution against an illustrative one."""
    for entry in entries(study):
        files = show.join(entry.files)
        origin = f" It is read from {files}." if files else ""
        show.text(f"The tree “{entry.name}” gives a probability per {entry.per}.{origin}")
        if files and not (entry.source or entry.assumed):
            results.query(f"The study does not say where the fault tree in {files} is from.")
        if entry.illustrative:
            statements.caution(
                results,
                f"The fault tree “{entry.name}” is illustrative. It shows the method, and no "
                "decision should rest on its logic or its numbers.",
            )


def parameters(study: Study, results: Results, table: pd.DataFrame) -> None:
    """Print priors and posteriors, and query each record that lies far from its prior."""
    for name, rows in _by_tree(table):
        show.table(
            rows.drop(columns="surprising"),
            f"Priors and posteriors: {name}",
            headings=HEADINGS,
            note="The percentiles are the posterior's.",
        )
        for parameter in rows.parameter[rows.surprising]:
            results.query(f"{name}: the record of “{parameter}” lies far from its prior.")
    if any(row.failures is not None for entry in entries(study) for row in entry.parameters):
        results.method("bayesian_updating")


def logic(trees: Mapping[str, FaultTree], events: pd.DataFrame) -> None:
    """Draw each tree, and list its basic events."""
    if not trees:
        return
    from qra_lib.report.figures.fault_trees import fault_tree

    events_of = dict(_by_tree(events))
    for name, tree in trees.items():
        for gate, drawing in fault_tree(tree).items():
            branch = "" if gate == tree.top else f", under “{tree.labels.get(gate, gate)}”"
            show.figure(drawing, f"Fault tree: {name}{branch}")
        rows, note = events_of.get(name, pd.DataFrame()), ""
        if len(rows) > _MOST_EVENTS:
            note = f"The first {_MOST_EVENTS} of {len(rows):,}; the results hold them all."
        show.table(rows.head(_MOST_EVENTS), f"Basic events: {name}", note=note)


def common_causes(results: Results, table: pd.DataFrame) -> None:
    for name, rows in _by_tree(table):
        show.table(rows, f"Common causes: {name}")
        results.method("beta_factor")


def cut_sets(table: pd.DataFrame, counts: pd.DataFrame) -> None:
    """Print the leading cut sets of each tree, or why they could not be found."""
    leading = dict(_by_tree(table))
    for _, row in counts.iterrows():
        if row.fault:
            show.warning(f"{row.tree}: {row.fault}.")
        elif row.tree in leading:
            note = f"The tree has {show.count(row.cut_sets, 'minimal cut set')}."
            if not row.coherent:
                note += " Events that must not occur are left out of them."
            rows = leading[row.tree].dropna(axis="columns", how="all")
            show.table(rows, f"Leading minimal cut sets: {row.tree}", headings=HEADINGS, note=note)


def importance(table: pd.DataFrame) -> None:
    for name, rows in _by_tree(table):
        note = ""
        if len(rows) > _MOST_CRITICAL:
            note = f"The {_MOST_CRITICAL} most critical of {len(rows):,} events."
        caption = f"Importance of the basic events: {name}"
        show.table(rows.head(_MOST_CRITICAL), caption, headings=HEADINGS, note=note, missing="∞")


def uncertainty(
    study: Study, results: Results, trees: Mapping[str, FaultTree], trials: Mapping[str, Array]
) -> None:
    """Draw a histogram for each tree whose trials differ."""
    if (settings := study.fault_trees) is None:
        return
    from qra_lib.report.figures.fault_trees import histogram

    per = {entry.name: entry.per for entry in settings.trees}
    for name, samples in trials.items():
        if samples.max() > samples.min():
            method = f"{len(samples):,} trials, seed {settings.seed}"
            drawing = histogram(samples, trees[name].probability(), per[name])
            show.figure(drawing, f"Uncertainty of the top event: {name} ({method})")
            results.method("fault_tree_uncertainty")


def top_events(results: Results, tops: pd.DataFrame) -> None:
    """Print the top events' probabilities, and give the first to the summary."""
    if tops.empty:
        return
    note = ""
    if (tops.p05_probability == tops.p95_probability).any():
        note = "Equal percentiles mean that no uncertainty was given, not that there is none."
    table = tops.drop(columns="illustrative")
    show.table(table, "Top event probabilities", headings=HEADINGS, note=note)
    for _, top in tops.head(_MOST_IN_SUMMARY).iterrows():
        low, high = show.number(top.p05_probability), show.number(top.p95_probability)
        band = f"90 % band {low} to {high}" if low != high else "uncertainty not quantified"
        kind = "illustrative fault tree" if top.illustrative else "fault tree"
        results.finding(
            f"The {kind} “{top['name']}” gives a mean probability of "
            f"{show.number(top.mean_probability)} per {top.basis} ({band}).",
            "detail",
        )


def _by_tree(table: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    if table.empty:
        return
    for name, rows in table.groupby("tree", sort=False):
        yield str(name), rows.drop(columns="tree")
