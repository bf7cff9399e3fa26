"""`condensed` and `to_query` of the first release's `qra_lib.report.inputs`."""

from collections.abc import Iterable

import pandas as pd

from qra_lib.report import formatting
from qra_lib.report.inputs import _in_sentence

_SHORTEST_RUN = 4
_MOST_NAMED = 8
_MOST_DETAILED = 3
_LONGEST_REPEATED = 45


def condensed(rows: pd.DataFrame) -> pd.DataFrame:
    """Rows of `inputs` for print: a long run of one table with one basis becomes a single row."""
    table, _, name = (rows.input.str.rpartition(": ")[column] for column in range(3))
    starts = (table != table.shift()) | (rows.basis != rows.basis.shift()) | (table == "")
    printed = []
    for _, run in rows.assign(table=table, name=name).groupby(starts.cumsum()):
        if len(run) < _SHORTEST_RUN:
            printed += run[["input", "value", "basis"]].to_numpy().tolist()
            continue
        # The values of a table's row have labels of their own.
        labelled = run.name + " (" + run.value.map(_in_sentence) + ")"
        named = labelled.where(run.value.str.contains(": "), run.name + ": " + run.value)
        values = run.value.where(run.name.str.fullmatch(r"row \d+"), named)
        printed.append([run.table.iloc[0], "\n".join(f"• {v}" for v in values), run.basis.iloc[0]])
    frame = pd.DataFrame(printed, columns=["input", "value", "source_or_assumption"])
    basis = frame.source_or_assumption
    repeated = (basis == basis.shift()) & (basis.str.len() > _LONGEST_REPEATED)
    return frame.assign(source_or_assumption=basis.mask(repeated, "As above"))


def to_query(listed: pd.DataFrame) -> pd.DataFrame:
    """For each part of the study, those of its `inputs` that a reviewer should look at."""
    kinds = {
        "Assumed": listed.status == "assumed",
        "With no stated source": listed.status == "not stated",
        "In place of the template's table": listed.replaces_template.astype(bool),
    }
    kinds = {kind: chosen for kind, chosen in kinds.items() if chosen.any()}
    rows = [
        [
            part,
            *(_some_of(listed.input[chosen & (listed.part == part)]) for chosen in kinds.values()),
        ]
        for part in listed.part.unique()
    ]
    return pd.DataFrame([row for row in rows if any(row[1:])], columns=["Part", *kinds])


def _some_of(labels: Iterable[str]) -> str:
    """A few inputs are named in detail; many, by their topics alone."""
    topics: dict[str, dict[str, None]] = {}
    for label in labels:
        topic, *within = label.split(": ")
        topics.setdefault(topic, {}).update(dict.fromkeys(within[:1]))
    if len(topics) <= _MOST_DETAILED and any(topics.values()):
        return "\n".join(_in_detail(topic, list(names)) for topic, names in topics.items())
    names = list(topics)
    if len(names) > _MOST_NAMED + 1:
        names[_MOST_NAMED:] = [f"{len(names) - _MOST_NAMED} more"]
    return formatting.join([*names[:1], *map(_in_sentence, names[1:])])


def _in_detail(topic: str, names: list[str]) -> str:
    detail = f"{len(names)} entries" if names[_MOST_DETAILED:] else "; ".join(names)
    return f"{topic}: {detail}" if detail else topic
