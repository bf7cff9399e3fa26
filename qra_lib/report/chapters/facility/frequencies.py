"""The inventory of a facility, and how often each item fails."""

from itertools import pairwise

import pandas as pd

from qra_lib.analysis.facility import frequencies
from qra_lib.analysis.plant import failures, whole
from qra_lib.report import formatting, show, statements
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.facility import Facility

MOST_ITEMS = 120


def listed_only(study: Study, table: pd.DataFrame) -> pd.DataFrame:
    """A table of releases without the facility's cases, which have tables of their own."""
    if study.facility is None or study.site_risk is None or table.empty:
        return table
    own = table[table.release.isin([row.name for row in study.site_risk.releases])]
    return own.dropna(axis="columns", how="all") if len(own) else own


def inventory(study: Study, results: Results, table: pd.DataFrame) -> None:
    if (facility := study.facility) is None:
        return
    note = "The inventory is what lies between the isolation valves. A dash means none is given."
    columns = [key for key in table.columns if key != "hazard" or table.hazard.nunique() > 1]
    show.table(
        table, "Inventory of the facility", columns, missing="–", note=note, most_rows=MOST_ITEMS
    )
    held = table.groupby("substance", sort=False).inventory_kg.sum() / 1000
    if amounts := [
        f"{show.number(t)} t of {formatting.lower_first(str(name))}"
        for name, t in held.items()
        if t
    ]:
        statements.finding(results, f"The facility holds {show.join(amounts)}.", "detail")
    for sentence in overflowing(study, facility):
        statements.caution(results, sentence)


def overflowing(study: Study, facility: Facility) -> list[str]:
    """A sentence for each item that holds more liquid than its bund does."""
    found = []
    for item in facility.items:
        area, height = (getattr(item, key, None) for key in ("bund_area_m2", "bund_height_m"))
        if area and height and (volume := getattr(item, "volume_m3", None) or 0) > area * height:
            found.append(
                f"{item.name} holds {show.number(volume)} m³, but its bund only "
                f"{show.number(area * height)} m³. The rest overflows, and is counted so."
            )
    return found


def leak_frequencies(
    study: Study, results: Results, cases: pd.DataFrame, table: pd.DataFrame
) -> None:
    """Print each item's frequency by class of hole, and name the records that they come from."""
    if (facility := study.facility) is None:
        return
    records = {each for names in cases.frequency_from for each in names.split("; ")}
    methods = {failures.IOGP: "parts_count_iogp", failures.BOOK: "parts_count_purple_book"}
    results.method(*(key for record, key in methods.items() if record in records))
    bounds = [show.number(row.from_mm) for row in facility.hole_classes]
    spans = [f"{low} to {high} mm" for low, high in pairwise(bounds)]
    spans.append(f"from {bounds[-1]} mm")
    headings = {
        row.name: f"{row.name}, {span}"
        for row, span in zip(facility.hole_classes, spans, strict=True)
    }
    notes = []
    if failures.IOGP in records:
        holes = [
            f"{show.number(row.hole_mm)} mm" if row.hole_mm else "the full bore"
            for row in facility.hole_classes
        ]
        notes.append(
            f"For IOGP's leaks the classes stand as holes of {show.join(holes)}, and never wider "
            "than the part. Those frequencies are from IOGP (2019), © IOGP."
        )
    if failures.BOOK in records:
        notes.append("The generic failures are from the Purple Book (1999).")
    if failures.OWN in records:
        notes.append("The appendix lists the study's own frequencies, with their sources.")
    if frequencies.OTHER in table:
        notes.append(f"“{frequencies.OTHER}” holds the failures that are not a hole.")
    caption = "Frequency of each item's failures, per year, by size of hole"
    show.table(
        table,
        caption,
        headings=headings,
        digits=2,
        missing="–",
        note=" ".join(notes),
        most_rows=MOST_ITEMS,
    )
    statements.finding(
        results,
        f"The facility's {show.count(len(table), 'item')} give "
        f"{show.count(len(cases), 'release case')}, with a frequency of "
        f"{show.number(cases.frequency_per_year.sum(), 2)} a year in all.",
        "detail",
    )
    _edits(study, results, cases)


def _edits(study: Study, results: Results, cases: pd.DataFrame) -> None:
    now = {case.release.name: per_year for case, per_year in frequencies.as_edited(study, cases)}
    if edited := [
        f"“{case.release.name}”"
        for case in whole.plant(study).cases
        if now.get(case.release.name) != case.frequency_per_year
    ]:
        names = formatting.some(edited, 3)
        statements.caution(results, f"The notebook changes or leaves out the frequency of {names}.")
