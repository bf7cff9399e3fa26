"""Which of a study's notebooks differ from the template's, and what else they could read."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from qra_lib._template import template_folder
from qra_lib.study import chapters, kernel_variables, notebook_files, records, workspace
from qra_lib.study.companions import companions
from qra_lib.study.reading import file_checksum
from qra_lib.study.results import Results
from qra_lib.study.schema import Study

AS_TEMPLATE = "As in the template"

_STATES: dict[notebook_files.Standing, str] = {
    "template": AS_TEMPLATE,
    "edited": "Differs from the template",
    "added": "Added by the analyst",
    "released": "An earlier release's notebook.",
    "released and edited": "An edited copy of an earlier release's notebook.",
}
_REPLACED = f"{AS_TEMPLATE}, in place of the workspace's unedited copy from an earlier release"
_OPEN: list[Results] = []
"""The results of the notebook that runs in this kernel."""


def notebook_changes(study: Study) -> pd.DataFrame:
    """Each `notebook` that the study runs, its `state` against the template's, and a `checksum`."""
    paths, replaced = kernel_variables.notebooks(), kernel_variables.replaced()
    if not paths and _OPEN:
        return _as_they_ran(_OPEN[0])
    if not paths:
        paths, replaced = workspace.notebooks(None, study)
    rows = [
        (
            path.name,
            _REPLACED if name in replaced else _state(path),
            notebook_files.fingerprint(notebook_files.cells(path)),
        )
        for name, path in sorted(paths.items())
    ]
    return pd.DataFrame(rows, columns=["notebook", "state", "checksum"])


def notebook_companions(results: Results, notebooks: pd.DataFrame) -> pd.DataFrame:
    """Each `file` beside the notebooks, with its `checksum`. The template's own read none."""
    if notebooks.state.str.startswith(AS_TEMPLATE).all():
        return pd.DataFrame()
    own = [
        path.parent
        for path in kernel_variables.notebooks().values()
        if notebook_files.standing(path) != "template"
    ]
    top = own[0] if own else workspace.top_folder() / "notebooks"
    files = companions(top, results.folder)
    rows = [(name, file_checksum(path)[:12]) for name, path in files.items()]
    return pd.DataFrame(rows, columns=["file", "checksum"])


def note_what_runs(results: Results, name: str, history: Sequence[str] | None) -> None:
    """Have the record say what code ran. `history` is a kernel's that `qra run` did not start."""
    _OPEN[:] = [] if history is None else [results]
    if running := kernel_variables.running_notebook():
        results.ran = lambda: [
            _state(running),
            notebook_files.fingerprint(notebook_files.cells(running)),
        ]
    elif history is not None:
        results.ran = lambda: _of_history(name, history)


def _as_they_ran(results: Results) -> pd.DataFrame:
    found = {
        name: records.read(results.folder, name)
        for name in records.recorded_chapters(results.folder)
    }
    rows = [
        (f"{name}.ipynb", *(record.get("ran") or results.ran()))
        for name, record in sorted(found.items())
        if record.get("ran") or name == results._chapter
    ]
    return pd.DataFrame(rows, columns=["notebook", "state", "checksum"])


def _of_history(name: str, history: Sequence[str]) -> list[str]:
    """papermill does not say which file it runs, so the code that ran is compared instead."""
    code = [
        text for each in history if (text := each.strip()) and not notebook_files.only_chooses(text)
    ]
    state = _STATES["added"]
    if name in chapters.TEMPLATE:
        cells = notebook_files.cells(template_folder("notebooks") / f"{name}.ipynb")
        shipped = [cell.source for cell in cells if cell.kind == "code"]
        state = AS_TEMPLATE if code == shipped[: len(code)] else _STATES["edited"]
    return [f"{state}, by the code that ran outside `qra run`", notebook_files.fingerprint(code)]


def _state(path: Path) -> str:
    standing = notebook_files.standing(path)
    if standing in ("released", "released and edited"):
        return f"{_STATES[standing]} {notebook_files.what_it_misses(path.stem)}"
    return _STATES[standing]
