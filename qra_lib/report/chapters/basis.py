"""What the appendix prints."""

from collections.abc import Iterable

import pandas as pd

from qra_lib import tables
from qra_lib.report import formatting, inputs, show
from qra_lib.report.chapters.summary import changed_library, split_findings
from qra_lib.study.schema import Study

_MOST_OF_A_COLUMN = 12
_ANALYSES = {
    "hazards": "Hazard identification",
    "frequency": "Historical frequencies from a count of wells and equipment",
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


def inputs_by_part(listed: pd.DataFrame) -> None:
    for part, rows in listed.groupby("part", sort=False):
        show.table(inputs.condensed(rows), f"Inputs: {part}")


def further_findings(notes: pd.DataFrame) -> None:
    """Print the findings for which the summary has no room."""
    show.bullets(split_findings(notes)[1])


def omissions(study: Study, notes: pd.DataFrame) -> None:
    show.bullets(not_assessed(study, notes.text[notes.kind == "not assessed"]))


def verification(checked: pd.DataFrame) -> None:
    """Print a table for each publication, with its notes."""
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
