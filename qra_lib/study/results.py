"""How one notebook hands its results on to the next."""

import hashlib
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Literal, get_args

import pandas as pd

from qra_lib import tables
from qra_lib.study import chapters, records, result_files, usage
from qra_lib.study.errors import ResultError, unknown
from qra_lib.study.records import table_path
from qra_lib.study.schema import Study
from qra_lib.study.sections.emergency import Effect

# Later chapters gather these tables from all earlier ones: the columns that each must have,
# and the value of those that it may leave out.
_SHARED: dict[str, tuple[list[str], dict[str, object]]] = {
    "scenarios": (
        ["scenario", "hazard", "frequency_per_year"],
        {"consequence": "", "severity": float("nan")},
    ),
    "zones": (["scenario", "effect", "level", "distance_m", "lethal", "action"], {"inside": ""}),
    "notes": (["kind", "text"], {"role": ""}),
    "verdicts": (["subject", "verdict", "basis"], {"standing": ""}),
    "methods": (["method"], {}),
}

FindingRole = Literal["", "driver", "detail"]
QueryRole = Literal["", "unsafe", "detail"]
Standing = Literal["", "met", "with conditions", "not met", "detail"]

_OF_TERRAIN = {"04_risk_evaluation": "drainage", "07_dmp": "escape_directions"}
_OF_A_FACILITY = {
    "02_frequency": "release_cases",
    "03_consequence": "key_cases",
    "04_risk_evaluation": "contributors",
}


class Results:
    """The tables that one notebook saves, and its view of those saved before it."""

    def __init__(self, study: Study, chapter: str, folder: Path) -> None:
        self.folder = folder
        """The report folder. Tables go to `results/` in it."""
        self.ran: Callable[[], list[str]] = list
        """Gives the notebook's state against the template's, and a checksum of its code."""
        self._study, self._chapter = study, chapter
        self._rows: dict[str, dict[object, tuple[str, ...]]] = {}
        with usage.unnoted():  # The runner renews this in a record that it reuses.
            checksum = study.checksum
        self._record: dict[str, Any] = {
            "study": checksum,
            "tables": {},
            "read": {},
            "done": False,
        }
        added = records.recorded_chapters(folder)
        self._earlier = chapters.needs(study, chapter, added)
        if chapter in chapters.TEMPLATE and chapters.is_used(study, chapter):
            self._require([name for name in self._earlier if name in chapters.TEMPLATE])
        records.index(folder).mkdir(parents=True, exist_ok=True)
        for name in records.read(folder, chapter).get("tables", ()):
            try:
                table_path(folder, chapter, name).unlink(missing_ok=True)
            except PermissionError as error:  # On Windows, a spreadsheet locks what it has open.
                raise ResultError(f"Close {error.filename}, and run this cell again.") from None
        self._write_record()

    def save(self, name: str, frame: pd.DataFrame, *, method: str = "") -> None:
        """Write `results/<notebook>.<name>.csv`, and name its `method` for the appendix.

        A table with no columns is that of a part which the study does not use, and is not saved.
        """
        if not re.fullmatch(r"[a-z0-9_]+", name):
            raise ValueError(f"a result's name has only a to z, digits and _, unlike {name!r}")
        if frame.columns.empty:
            return
        if method and len(frame):
            self.method(method)
        if name in _SHARED:
            frame = _in_shared_form(name, frame)
        content, kinds = result_files.encode(frame)
        table_path(self.folder, self._chapter, name).write_bytes(content)
        self._record["tables"][name] = {"sha256": _sha256(content), "columns": kinds}
        self._write_record()

    def has(self, chapter: str, name: str) -> bool:
        """Whether the study uses the notebook `chapter`, and it saved the table `name`."""
        return chapters.is_used(self._study, chapter) and name in self._record_of(chapter)["tables"]

    def load(self, chapter: str, name: str) -> pd.DataFrame:
        """The table `name` as the notebook `chapter` saved it."""
        saved = self._record_of(chapter)["tables"]
        if name not in saved:
            raise ResultError(
                f"{chapter}.ipynb saved no such table: {unknown('result', name, saved)}"
            )
        return read_table(self.folder, chapter, name)

    def gather(self, name: str, *, with_chapter: bool = False) -> pd.DataFrame:
        """The tables called `name` of all earlier notebooks and of this one, end to end.

        `with_chapter` adds the column `chapter`, which says where each row comes from.
        """
        self._require(self._earlier)
        names = chapters.print_order([*self._earlier, self._chapter])
        frames = [
            self.load(chapter, name).assign(**({"chapter": chapter} if with_chapter else {}))
            for chapter in names
            if self.has(chapter, name)
        ]
        if frames := [frame for frame in frames if len(frame)]:
            return pd.concat(frames, ignore_index=True)
        required, optional = _SHARED.get(name, ([], {}))
        return pd.DataFrame(columns=[*required, *optional, *(["chapter"] if with_chapter else [])])

    def finding(self, text: str, role: FindingRole = "") -> None:
        """A main result, for the summary. A "driver" says what the risk comes from, and leads;
        a "detail" goes to the appendix."""
        self._add("notes", "finding", text, role)

    def recommend(self, text: str, answers: Sequence[str] = ()) -> None:
        """What to do, where, and what it buys. `answers` are the subjects of its verdicts."""
        self._add("notes", "recommendation", text, "\n".join(answers))

    def query(self, text: str, role: QueryRole = "") -> None:
        """A point that a reviewer would query, for the summary. One that errs on the "unsafe"
        side leads; a "detail" goes to the appendix."""
        self._add("notes", "query", text, role)

    def not_assessed(self, text: str) -> None:
        """Something that the study leaves out, for the appendix."""
        self._add("notes", "not assessed", text, "")

    def verdict(self, subject: str, verdict: str, basis: str, standing: Standing = "") -> None:
        """A judgement against a criterion, for the summary. Its `standing` is read from its words
        unless given. A "detail" stands behind another verdict, and stays in its chapter."""
        self._add("verdicts", subject, verdict, basis, standing, key=subject)

    def method(self, *keys: str) -> None:
        """Name methods of `tables/methods` as used, for the appendix."""
        known = tables.load("methods")
        for key in keys:
            if key not in known:
                raise ValueError(unknown("method", key, known))
            self._add("methods", key)

    def done(self) -> None:
        """Mark the notebook as run to its end. Until then no other reads its results."""
        self._require_new_steps()
        self._record |= {"done": True, "ran": self.ran()}
        self._write_record()

    def _require_new_steps(self) -> None:
        """A notebook from before the facility or the terrain would leave it out, and not say so."""
        for key, needs in (("facility", _OF_A_FACILITY), ("elevation", _OF_TERRAIN)):
            if (needed := needs.get(self._chapter)) and needed not in self._record["tables"]:
                holder = self._study if key == "facility" else self._study.site_risk
                if getattr(holder, key, None):
                    raise ResultError(
                        f"The study has `{key}`, but {self._chapter}.ipynb did not save "
                        f"{needed!r}. Take the template's current notebook, and carry your edits "
                        "over to it."
                    )

    def _add(self, name: str, *row: str, key: object = None) -> None:
        rows = self._rows.setdefault(name, {})
        rows[key or row] = row
        required, optional = _SHARED[name]
        self.save(name, pd.DataFrame(list(rows.values()), columns=[*required, *optional]))

    def _record_of(self, chapter: str) -> dict[str, Any]:
        if chapter == self._chapter:
            return self._record
        if chapters.run_order([chapter, self._chapter])[0] != chapter:
            raise ResultError(
                f"{chapter}.ipynb runs after this notebook, so it cannot be read here."
            )
        self._require([chapter])
        record = records.read(self.folder, chapter)
        if self._record["read"].get(chapter, records.digest(record)) != records.digest(record):
            raise ResultError(f"{chapter}.ipynb has new results. Run this notebook from its top.")
        if chapter not in self._record["read"]:
            self._record["read"][chapter] = records.digest(record)
            self._write_record()
        return record

    def _require(self, names: Sequence[str]) -> None:
        if faults := records.faults(self.folder, names, self._record["study"]):
            order = chapters.run_order(faults)
            listed = ", then ".join(f"{name}.ipynb ({faults[name]})" for name in order)
            raise ResultError(f"With the same study file, first run {listed}.")

    def _write_record(self) -> None:
        records.write(self.folder, self._chapter, self._record)


def saved_tables(folder: Path) -> list[tuple[str, str]]:
    """The notebook and the name of every table in a report folder."""
    names = records.recorded_chapters(folder)
    return [
        (name, table) for name in names for table in records.read(folder, name).get("tables", ())
    ]


def read_table(folder: Path, chapter: str, name: str) -> pd.DataFrame:
    saved = records.read(folder, chapter)["tables"][name]
    path = table_path(folder, chapter, name)
    content = path.read_bytes() if path.exists() else b""
    if _sha256(content) != saved["sha256"]:
        raise ResultError(f"{path} was changed or removed. Run {chapter}.ipynb again.")
    return result_files.decode(content, saved["columns"])


def _in_shared_form(name: str, frame: pd.DataFrame) -> pd.DataFrame:
    required, optional = _SHARED[name]
    if missing := [column for column in required if column not in frame]:
        raise ValueError(f"later chapters read {name!r}, and need the columns {', '.join(missing)}")
    if name == "zones":
        for effect in set(frame.effect) - set(get_args(Effect)):
            raise ValueError(unknown("effect", effect, get_args(Effect)))
    return frame.assign(**{key: value for key, value in optional.items() if key not in frame})  # type: ignore[arg-type]


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
