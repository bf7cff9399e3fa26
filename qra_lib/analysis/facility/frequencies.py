"""What a facility holds, how often it leaks, and its table of release cases."""

import numpy as np
import pandas as pd

from qra_lib._text import words
from qra_lib.analysis.consequences.releases import block
from qra_lib.analysis.plant import failures
from qra_lib.analysis.plant.cases import Case, inventory_kg
from qra_lib.analysis.plant.whole import plant
from qra_lib.frequency.event_tree import Branch, EventTree
from qra_lib.study.schema import Study
from qra_lib.study.sections.facility import Facility
from qra_lib.study.sections.facility_tables import HOLE, SEVERED

OTHER = "Whole contents"
"""The class of a failure that is no hole."""


def inventory(study: Study) -> pd.DataFrame:
    """Each `item` with its `kind`, `hazard`, fluid, conditions and `inventory_kg`."""
    if (facility := study.facility) is None:
        return pd.DataFrame()
    rows = [
        {
            "item": item.name,
            "kind": item.label.capitalize(),
            "hazard": item.hazard or facility.hazard,
            "substance": words(item.substance),
            "phase": words(item.conditions()["phase"]),
            "pressure_barg": item.conditions().get("pressure_barg", np.nan),
            "temperature_c": item.conditions().get("temperature_c", np.nan),
            "inventory_kg": inventory_kg(item, block(study).substance(item.substance)) or np.nan,
        }
        for item in facility.items
    ]
    return pd.DataFrame(rows)


def part_frequencies(study: Study) -> pd.DataFrame:
    """What each row of the parts count adds to each `failure`, in a whole year of use."""
    if study.facility is None or not study.facility.parts:
        return pd.DataFrame()
    rows = [
        {
            **{key: getattr(part, key) for key in ("section", "part", "diameter_mm")},
            "count": part.count,
            "length_m": part.length_m,
            "failure": failure.name,
            "hole_mm": failure.hole_mm,
            "frequency_per_year": failure.per_year,
            "frequency_from": failure.record,
        }
        for part, own in failures.of_parts(study.facility)
        for failure in own
    ]
    return pd.DataFrame(rows).astype(dict.fromkeys(["count", "length_m", "hole_mm"], float))


def release_cases(study: Study) -> pd.DataFrame:
    """A row for each `case`: a `failure` of a `section` or other item, on one branch of its
    `isolation`. An item's `frequency_per_year` adds up to that of all its failures.

    Later steps follow a `frequency_per_year` that is changed here, or a row that is taken out.
    """
    if study.facility is None:
        return pd.DataFrame()
    table = pd.DataFrame([_row(study.facility, case) for case in plant(study).cases])
    if table.empty:
        raise ValueError("every frequency of the facility is 0, so it has no release case")
    numbers = ["hole_mm", "fed_for_s", "rate_kg_s", "inventory_kg"]
    return table.astype(dict.fromkeys(numbers, float))


def as_edited(study: Study, cases: pd.DataFrame) -> list[tuple[Case, float]]:
    """Each case of the table with its frequency there. Any other change is refused."""
    derived = release_cases(study).set_index("case")
    for name in cases.case[~cases.case.isin(derived.index) | cases.case.duplicated()]:
        raise ValueError(f"{name!r} is no release case of the study, or is listed twice")
    fixed = derived.loc[cases.case].drop(columns="frequency_per_year")
    for key in fixed.columns.intersection(cases.columns):
        ours, theirs = fixed[key].to_numpy(), cases[key].to_numpy()
        if ((ours != theirs) & ~(pd.isna(ours) & pd.isna(theirs))).any():
            raise ValueError(
                f"{key!r} was changed in the release cases, where only `frequency_per_year` can "
                "be; change it in the study file"
            )
    by_name = {case.release.name: case for case in plant(study).cases}
    return list(zip(cases.case.map(by_name), cases.frequency_per_year, strict=True))


def leak_frequencies(study: Study, cases: pd.DataFrame) -> pd.DataFrame:
    """A row for each `item`, with its frequency a year in each class of hole, and `in_all`."""
    if study.facility is None:
        return pd.DataFrame()
    table = cases.pivot_table("frequency_per_year", "section", "hole_class", "sum", sort=False)
    order = [*_class_names(study.facility), OTHER]
    table = table[[name for name in dict.fromkeys(order) if name in table]]
    table = table.assign(in_all=table.sum(axis="columns")).replace(0, np.nan)
    return table.rename_axis(index="item", columns=None).reset_index()


def event_trees(cases: pd.DataFrame, outcomes: pd.DataFrame) -> list[EventTree]:
    """As an example of them all, the tree of the failure that ignites most fuel a year."""
    if cases.empty:
        return []
    ignites = cases.immediate_ignition + cases.delayed_ignition
    weight = cases.frequency_per_year * cases.rate_kg_s.fillna(0) * ignites
    weight = weight.where(cases.isolation != "", 0)
    if not weight.any():
        return []
    top = cases.iloc[int(weight.argmax())]
    own = cases[(cases.section == top.section) & (cases.failure == top.failure)]
    whole, branches = float(own.frequency_per_year.sum()), []
    for case in own.to_dict("records"):
        rows = outcomes[outcomes.release == case["case"]]
        ends = rows.groupby("ignition", sort=False).probability.sum()
        lit = [
            Branch(str(way).capitalize(), share, f"{str(way).capitalize()}, {case['isolation']}")
            for way, share in ends.items()
        ]
        share = case["frequency_per_year"] / whole
        branches.append(Branch(case["isolation"].capitalize(), share, branches=tuple(lit)))
    name = f"{top.section}, {top.failure}"
    return [EventTree(name, whole, ("Isolation", "Ignition"), tuple(branches))]


def _row(facility: Facility, case: Case) -> dict[str, object]:
    release, failure = case.release, case.failure
    hole_class = OTHER
    if failure.kind in (HOLE, SEVERED):
        bounds = [row.from_mm for row in facility.hole_classes]
        index = np.searchsorted(bounds, failure.hole_mm or 0, "right") - 1
        hole_class = _class_names(facility)[max(int(index), 0)]
    return {
        "case": release.name,
        "section": case.item.name,
        "failure": failure.name,
        "hole_class": hole_class,
        "hole_mm": release.hole_mm,
        "isolation": case.branch.name,
        "branch_probability": case.branch.probability,
        "frequency_per_year": case.frequency_per_year,
        "frequency_from": failure.record,
        "substance": words(release.substance),
        "rate_kg_s": case.rate_kg_s,
        "fed_for_s": case.branch.fed_s,
        "inventory_kg": release.mass_kg or release.inventory_kg,
        "immediate_ignition": release.immediate_ignition,
        "delayed_ignition": release.delayed_ignition,
    }


def _class_names(facility: Facility) -> list[str]:
    return [row.name for row in facility.hole_classes]
