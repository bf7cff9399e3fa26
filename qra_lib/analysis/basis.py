"""What a study rests on: its inputs, its methods and their verification, and the software."""

import hashlib
import platform
from collections.abc import Iterable
from importlib import metadata

import pandas as pd

from qra_lib import published, tables
from qra_lib._text import with_powers
from qra_lib.study import flat, library_files
from qra_lib.study.reading import Conversion
from qra_lib.study.schema import Study

_PACKAGES = (
    "qra-template",
    "numpy",
    "scipy",
    "coolprop",
    "pandas",
    "matplotlib",
    "papermill",
    "nbconvert",
    "typst",
)


def input_values(study: Study) -> pd.DataFrame:
    """Every `key` of the study with its `value`, by which two revisions are compared."""
    return pd.DataFrame(flat.values(study), columns=["key", "value"])


def methods(keys: Iterable[str]) -> pd.DataFrame:
    """Each `method` with its `source` and its `range_and_limits`."""
    known = tables.load("methods")
    rows = [
        [known[key][item] for item in ("name", "source", "limits")] for key in dict.fromkeys(keys)
    ]
    return pd.DataFrame(rows, columns=["method", "source", "range_and_limits"])


def verification(keys: Iterable[str]) -> pd.DataFrame:
    """The register's rows for these methods, checked now. A row that fails stops the annex."""
    rows = []
    for entry in published.entries(keys):
        outcome = entry.check()
        if not outcome.passed:
            raise RuntimeError(f"{entry.source}, {entry.where}, no longer checks; see `qra verify`")
        quantity = f"{entry.what} ({entry.unit})" if entry.unit else entry.what
        state = entry.state.capitalize()
        if state == "Reproduced" and "at the fitted target" in entry.what:
            state = "Fitted"  # The target was chosen to give it, so it checks nothing.
        texts = quantity, entry.printed, outcome.computed or "–", state, entry.reason
        rows.append([entry.source, entry.where, *map(with_powers, texts)])
    columns = ["source", "place_in_source", "quantity", "printed", "computed", "state", "reason"]
    return pd.DataFrame(rows, columns=columns)


def software() -> pd.DataFrame:
    """The `version` of each `software` package that decides a result or its printing."""
    rows = [("Python", platform.python_version()), *((p, metadata.version(p)) for p in _PACKAGES)]
    rows.append(("qra_lib, by its checksum", library_files.checksum()[:12]))
    return pd.DataFrame(rows, columns=["software", "version"])


def library_tables() -> pd.DataFrame:
    """Each `table` of the library, its `checksum`, and whether it `is_changed` from the shipped."""
    now, changed = library_files.table_checksums(), library_files.changed_tables()
    rows = [(name, now.get(name, "removed"), name in changed) for name in sorted({*now, *changed})]
    return pd.DataFrame(rows, columns=["table", "checksum", "is_changed"])


def whole_checksum(study: Study, *tables: pd.DataFrame) -> str:
    """Of the inputs, and of `tables` that list the software, the notebooks and their files."""
    listed = [study.checksum, *(table.to_csv(index=False, lineterminator="\n") for table in tables)]
    return hashlib.sha256("".join(listed).encode()).hexdigest()


def conversions(study: Study) -> pd.DataFrame:
    """Each value that named another unit than its `key`: as `typed`, and the `value` used."""
    return pd.DataFrame(study._conversions, columns=list(Conversion._fields))


def doubts(study: Study) -> pd.DataFrame:
    """Each value that looks like a slip: its `place`, the `doubt`, and any `reason` that confirms
    it."""
    rows = [
        (f"{each.file}, {each.place}", each.key, each.message, each.reason) for each in study.doubts
    ]
    return pd.DataFrame(rows, columns=["place", "key", "doubt", "reason"])


def second_hand_data(listed: pd.DataFrame, keys: Iterable[str]) -> pd.DataFrame:
    """The reference `data` that was not taken from its original, and what it is `used_for`.

    `listed` is the table of inputs, and `keys` are the methods that were used.
    """
    references = tables.load("references")
    cited = [name for name, text in references.items() if "second-hand" in text.lower()]
    of_template = listed[listed.status == "template"]
    uses = [
        *methods(keys)[["method", "source"]].to_numpy(),
        *of_template[["input", "basis"]].to_numpy(),
    ]
    found: dict[str, list[str]] = {}
    for use, source in uses:
        names = [name for name in cited if name in source]
        for name in names:
            found.setdefault(name, []).append(use)
        if "second-hand" in source.lower() and not names:
            found.setdefault(use, []).append(source)
    return pd.DataFrame(sorted(found.items()), columns=["data", "used_for"])
