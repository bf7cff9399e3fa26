"""What the appendix prints."""

from collections.abc import Iterable

import pandas as pd

from qra_lib import tables
from qra_lib.report import formatting, input_tables, show
from qra_lib.report.chapters.summary_contents import Contents
from qra_lib.report.chapters.summary_wording import changed_library
from qra_lib.study.schema import Study

_MOST_OF_A_COLUMN = 12
_ANALYSES = {
    "hazards": "Hazard identification",
    "frequency": "Historical frequencies from counts",
    "fault_trees": "Fault tree analysis",
    "consequences": "Hazard distances for named fire, explosion, dispersion and spill scenarios",
    "risk_matrix": "Ranking on a risk matrix",
    "site_risk": "Individual risk contours and societal risk (F-N curve)",
    "loss_of_life": "Potential loss of life of the workforce",
    "lopa": "Layers of protection",
    "pipeline": "Third-party damage to pipelines",
    "cost_benefit": "Costs and benefits of further measures",
    "emergency": "Disaster management planning",
}


def inputs_by_part(study: Study) -> None:
    for caption, table, note in input_tables.for_print(study):
        show.table(table, f"Inputs: {caption}", missing="–", note=note)


def further_findings(page: Contents) -> None:
    """Print the findings for which the summary has no room."""
    show.bullets(page.further_findings)


def further_limits(page: Contents) -> None:
    show.bullets(page.further_limits)


def departures(study: Study) -> None:
    show.bullets(study.departures)


def data_to_check(study: Study, table: pd.DataFrame) -> None:
    """Print the second-hand data, with each check that the study records."""
    checks = {
        row.data: f"{row.checked_by}, {row.date.isoformat()}" for row in study.document.checked
    }
    shown = table.assign(checked=[checks.get(name, "Not yet checked") for name in table.data])
    headings = {"checked": "Checked by, and when", "used_for": "Used for, or its origin"}
    show.table(shown, "Reference data to check against the originals", headings=headings)
    if unknown := [name for name in checks if name not in set(table.data)]:
        show.warning(f"The study records a check of data that is not listed: {show.join(unknown)}.")


def what_was_verified(study: Study, checked: pd.DataFrame) -> None:
    if checked.empty:
        return
    states = [f"{n:,} {str(state).lower()}" for state, n in checked.state.value_counts().items()]
    where = "The separate document verification.pdf lists them."
    if study.document.verification == "inside":
        where = "The next section lists them."
    show.text(
        f"As this annex was built, its methods were run on {show.count(len(checked), 'figure')} "
        f"printed by {show.join(checked.source.unique())}: {show.join(states)}. A corrected figure "
        "is one whose source has a slip, which this study does not repeat. Those checks test the "
        f"software, and not this study's inputs. {where}"
    )


def omissions(study: Study, notes: pd.DataFrame) -> None:
    show.bullets(not_assessed(study, notes.text[notes.kind == "not assessed"]))


def verification(study: Study, checked: pd.DataFrame) -> None:
    """Print a table for each publication, with its notes."""
    if len(checked) and study.document.verification == "apart":
        show.text(f"This goes with “{study.title}”, whose input checksum is {study.checksum[:16]}.")
    for source, rows in checked.groupby("source", sort=False):
        table, reasons = with_numbered_reasons(rows)
        show.table(table, f"Verification against {source}", numeric=["printed", "computed", "note"])
        show.bullets(reasons, numbered=True, small=True)


def input_files(study: Study) -> None:
    files = pd.DataFrame(study.checksums.items(), columns=["file", "SHA-256"])
    show.table(files, "Input files", note=f"Checksum of all inputs together: {study.checksum}")


def conversions(table: pd.DataFrame) -> None:
    """A long column is shown by its first few values."""
    if table.empty:
        return
    shown = table[(table.column == "") | (table.groupby("column").cumcount() < _MOST_OF_A_COLUMN)]
    rows = [
        (
            row["column"] or "The study",
            row["item"] or "–",
            name,
            row["typed"],
            f"{formatting.cell(row['value'], 6)} {unit}",
        )
        for row in shown.to_dict("records")
        for name, unit in [formatting.name_and_unit(row["key"])]
    ]
    note = "The results hold the rest of each long column." if len(shown) < len(table) else ""
    frame = pd.DataFrame(rows, columns=["given_in", "item", "input", "as_given", "as_used"])
    show.table(frame, "Inputs that were given in other units", note=note)


def doubts(table: pd.DataFrame) -> None:
    shown = table.replace({"reason": {"": "Not confirmed"}})
    headings = {"reason": "The analyst's reason"}
    show.table(shown, "Inputs that look like slips", headings=headings, most_rows=100)


def library_tables(table: pd.DataFrame) -> None:
    if changed := table.table[table.is_changed].tolist():
        show.warning(changed_library(changed))
    else:
        show.text("The library's tables of reference data are as the template ships them.")


def notebook_companions(files: pd.DataFrame, checksum: str) -> None:
    show.table(files, "Files that those notebooks could read", most_rows=60)
    show.note(f"Checksum of the inputs, software, notebooks and their files together: {checksum}")


def references() -> None:
    """Print those that the annex cites."""
    show.table(glossary("references", ["cited_as", "reference"]), "", only_if_mentioned=True)


def abbreviations() -> None:
    """Print those that the annex uses."""
    show.table(glossary("abbreviations", ["abbreviation", "meaning"]), "", only_if_mentioned=True)


def not_assessed(study: Study, omissions: Iterable[str]) -> list[str]:
    """The chapters' own `omissions`, those with one reason together, then the absent analyses."""
    by_reason: dict[str, list[str]] = {}
    lines = []
    for text in omissions:
        name, _, reason = text.rpartition(": ")
        if reason.startswith("screened out"):
            by_reason.setdefault(reason.rstrip("."), []).append(name)
        else:
            lines.append(text)
    lines += [f"Hazards {reason}: {'; '.join(names)}." for reason, names in by_reason.items()]
    absent = [name for block, name in _ANALYSES.items() if getattr(study, block) is None]
    return lines + ([f"Analyses that were not made: {'; '.join(absent)}."] if absent else [])


def with_numbered_reasons(rows: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """Rows of `verification` that point to their reasons, so that each is printed once."""
    reasons = [reason for reason in rows.reason.unique() if reason]
    numbers = [str(reasons.index(reason) + 1) if reason else "" for reason in rows.reason]
    return rows.drop(columns=["source", "reason"]).assign(note=numbers), reasons


def glossary(name: str, columns: list[str]) -> pd.DataFrame:
    """The table "references" or "abbreviations", in alphabetical order."""
    rows = sorted(tables.load(name).items(), key=lambda row: row[0].casefold())
    return pd.DataFrame(rows, columns=columns)
