"""The inputs as the appendix prints them: a study's tables as tables, and no value twice."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import pandas as pd

from qra_lib.report import formatting, inputs
from qra_lib.report.inputs import Input
from qra_lib.study.schema import Study

_MOST_ACROSS = 7
_MOST_ROWS_ACROSS = 4
_LONGEST_REPEATED = 45
# Their chapters print every value of these.
_IN_A_CHAPTER = {
    ("Wind", "Directions"),
    ("LOPA", "Targets"),
    ("Loss of life", "Places"),
    ("Loss of life", "Stations"),
    ("Emergency", "Drills"),
}


def for_print(study: Study) -> Iterator[tuple[str, pd.DataFrame, str]]:
    """A caption, a table and its note: each part's single values, and then each of its tables."""
    for part, of_part in groupby(inputs.listed(study), lambda row: row.part):
        single, tables = [], []
        for label, run in groupby(of_part, lambda row: row.row and row.row[0]):
            rows = list(run)
            if not label or (len(rows) == 1 and len(_by_heading(rows[0])) <= _MOST_ROWS_ACROSS):
                single += [(row.input, row.value, row.basis) for row in rows]
            elif (part, label) in _IN_A_CHAPTER:
                single.append((label, f"{len(rows)} rows, printed in the chapter", _bases(rows)))
            else:
                tables.append((label, rows))
        frame = pd.DataFrame(single, columns=["input", "value", "source_or_assumption"])
        basis = frame.source_or_assumption.astype(str)
        repeated = (basis == basis.shift()) & (basis.str.len() > _LONGEST_REPEATED)
        yield part, frame.assign(source_or_assumption=basis.mask(repeated, "As above")), ""
        for label, rows in tables:
            for table, own in _as_tables(rows):
                yield f"{part}, {formatting.lower_first(label)}", table, _bases(own)


def _as_tables(rows: Sequence[Input]) -> Iterator[tuple[pd.DataFrame, Sequence[Input]]]:
    """A table with many columns is turned on its side, a few of its rows at a time."""
    names = [row.row[1] for row in rows if row.row]
    table = pd.DataFrame([_by_heading(row) for row in rows])
    if len(table.columns) <= _MOST_ACROSS:
        if not all(name.startswith("row ") for name in names):
            table.insert(0, "Name", names, allow_duplicates=True)
        yield table, rows
        return
    for start in range(0, len(rows), _MOST_ROWS_ACROSS):
        own = slice(start, start + _MOST_ROWS_ACROSS)
        turned = table.iloc[own].dropna(axis="columns", how="all").T
        # The space keeps a name in lower case from being read as a key.
        turned.columns = pd.Index([f"{name} " for name in names[own]])
        yield turned.rename_axis("Input").reset_index(), rows[own]


def _by_heading(row: Input) -> dict[str, str]:
    """Two keys can differ in their units alone, and then share a cell."""
    found: dict[str, str] = {}
    for heading, text in row.row[2] if row.row else ():
        found[heading] = f"{found[heading]}; {text}" if heading in found else text
    return found


def _bases(rows: Sequence[Input]) -> str:
    """Each source or assumption once, with the rows that it holds for unless it holds for all."""
    names: dict[str, list[str]] = {}
    for row in rows:
        for line in row.basis.split("\n"):
            names.setdefault(line.rstrip("."), []).append(row.row[1] if row.row else "")
    return " ".join(
        f"{basis}." if len(own) == len(rows) else f"{formatting.join(dict.fromkeys(own))}: {basis}."
        for basis, own in names.items()
    )
