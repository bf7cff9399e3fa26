"""The first call of every notebook."""

import warnings
from pathlib import Path
from typing import Any

from IPython.core.getipython import get_ipython

from qra_lib.analysis import lots
from qra_lib.ranges import RangeWarning
from qra_lib.report import by_hand, show
from qra_lib.report.notebook_changes import note_what_runs
from qra_lib.study import kernel_variables, load, notebook_files, records, usage, workspace
from qra_lib.study.results import Results
from qra_lib.study.schema import Study

_show_other_warning = warnings.showwarning


def open_chapter(name: str, study_file: str, output_folder: str = "") -> tuple[Study, Results]:
    """Load the study, and open the results of the notebook whose file is `name`.ipynb.

    With no `study_file`, the study is the one that the workspace's `study.txt` names. With no
    `output_folder`, results go to `reports/<study>.draft`. Run by hand, it first runs the notebooks
    whose results it needs, if those are missing or stale. From here on, a model used outside its
    range says so in place and in the summary.
    """
    running = kernel_variables.running_notebook()
    if running and running.stem != name:
        raise ValueError(
            f"this notebook is {running.name}, so open it as {running.stem!r}, not {name!r}"
        )
    path = workspace.chosen_study(study_file)
    with usage.unnoted():
        study = load(path)
    folder = Path(output_folder or workspace.top_folder() / "reports" / f"{path.stem}.draft")
    if (folder / records.MANIFEST).exists():
        raise ValueError(f"{folder} holds an issued report; leave output_folder empty for a draft")
    shell = get_ipython()
    if shell and not running:
        by_hand.prepare(shell, name, study, path, folder)
    results = Results(study, name, folder.resolve())
    history = shell.history_manager if shell and not running else None
    note_what_runs(results, name, history.input_hist_raw if history else None)
    if running and notebook_files.standing(running) == "released and edited":
        _warn_of_missed_corrections(name, results)
    _print_range_warnings(results)
    lots.listeners[:] = [_tell_the_runner] if running and shell else []
    if shell:
        # So that an analyst's own pyplot figures are vectors in the annex too.
        shell.config.InlineBackend.figure_formats = {"svg"}
    return study, results


def _tell_the_runner(progress: str) -> None:
    from IPython.display import display

    display({kernel_variables.PROGRESS: progress}, raw=True)  # type: ignore[no-untyped-call]


def _warn_of_missed_corrections(name: str, results: Results) -> None:
    if notebook_files.gained(name):
        show.warning(notebook_files.warning_of_edited_copy(name))
        results.query(notebook_files.warning_of_edited_copy(name))


def _print_range_warnings(results: Results) -> None:
    printed: set[str] = set()

    def handle(message: Warning | str, category: type[Warning], *rest: Any, **named: Any) -> None:
        if not issubclass(category, RangeWarning):
            _show_other_warning(message, category, *rest, **named)
        elif str(message) not in printed:
            printed.add(str(message))
            show.warning(str(message))
            results.query(str(message))

    warnings.simplefilter("always", RangeWarning)
    warnings.showwarning = handle
