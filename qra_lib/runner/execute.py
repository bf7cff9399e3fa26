"""One notebook through papermill, in a kernel that is ready."""

import errno
import hashlib
import json
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import nbformat
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from papermill.clientwrap import PapermillNotebookClient
from papermill.engines import NotebookExecutionManager
from papermill.iorw import load_notebook_node
from papermill.parameterize import parameterize_notebook
from papermill.translators import translate_parameters

from qra_lib.runner.errors import DISK_FULL, RunError
from qra_lib.runner.job import Job, Source, changed
from qra_lib.runner.kernels import Kernel
from qra_lib.study import kernel_variables, records

_INJECTED = "injected-parameters"
_COLOURS = re.compile(r"\x1b\[[0-9;]*m")


def run(
    job: Job,
    name: str,
    source: NotebookNode,
    folder: Path,
    kernel: Kernel,
    tell: Callable[[str], None],
) -> tuple[NotebookNode, dict[str, list[str]]]:
    """The executed notebook, and the trace of what it read and wrote."""
    path = job.notebooks[name].path
    parameters = {"study_file": str(job.study_file), "output_folder": str(folder)}
    numbers = {cell.id: number for number, cell in enumerate(source.cells, 1)}
    notebook = parameterize_notebook(source, parameters, kernel_name="python3", language="python")
    if failure := _execute(notebook, kernel, job.time_limit_s, tell):
        cell, message, details = failure
        first_line = cell.source.strip().partition("\n")[0]
        place = f"{path.name}, cell {numbers.get(cell.id, 1)} (`{first_line}`)"
        raise RunError(f"{place}: {message}", details)
    try:
        answer = kernel.call(f"end(globals(), *{list(parameters.values())!a})", 60)
    except TimeoutError:
        raise RunError(f"{path.name} ended its own kernel. Remove any exit() in it.") from None
    ending = json.loads(bytes.fromhex(answer))
    # A copied notebook that lost its tag would print another study's numbers in this annex.
    if not ending["kept"]:
        raise RunError(
            f"{path.name} sets its own study_file or output_folder. Set them only in a "
            "cell tagged `parameters`, and pass them to open_chapter."
        )
    _close_record(job, name, folder)
    return notebook, ending["trace"]


def _execute(
    notebook: NotebookNode, kernel: Kernel, limit_s: int, tell: Callable[[str], None]
) -> tuple[NotebookNode, str, str] | None:
    """The cell that failed, if one did, with the message and the traceback."""
    record = NotebookExecutionManager(notebook, progress_bar=False)
    record.notebook_start()
    started: list[NotebookNode] = []

    class Client(PapermillNotebookClient):  # type: ignore[misc]
        def process_message(self, message: dict[str, Any], *rest: Any, **named: Any) -> Any:
            """Word of progress is passed on, and is no output of the notebook."""
            if progress := message["content"].get("data", {}).get(kernel_variables.PROGRESS):
                return tell(progress)
            return super().process_message(message, *rest, **named)

    papermill = Client(
        record,
        km=kernel.manager,
        timeout=limit_s,
        iopub_timeout=120,
        record_timing=False,
        coalesce_streams=True,
        on_cell_execute=lambda cell, **_: started.append(cell),
    )
    papermill.kc = kernel.client
    try:
        papermill.execute()
    except CellTimeoutError:
        advice = "Mend the cell, or allow it longer with --time-limit."
        return started[-1], f"still running after {limit_s} s. {advice}", ""
    except DeadKernelError:
        advice = "It may have run out of memory: try fewer --jobs, or a smaller study."
        return started[-1], f"the kernel died. {advice}", ""
    # papermill itself would take sys.exit(0) for success.
    if notebook.metadata.papermill["exception"]:
        return started[-1], *_error_in(started[-1])
    return None


def _close_record(job: Job, name: str, folder: Path) -> None:
    """A notebook that ran to its end is done, whether or not it said so."""
    path = records.path(folder, name)
    if not path.exists():
        return
    record = json.loads(path.read_bytes())
    if record["study"] != job.input_checksum:
        raise changed("The study")
    if not record["done"]:
        records.write(folder, name, record | {"done": True})


def write(job: Job, notebook: NotebookNode, target: Path) -> None:
    """Without the times and folders of this run, so that a report can be handed on."""
    shown = {"study_file": job.study_file.name, "output_folder": ".."}
    notebook.metadata.papermill = {"parameters": shown}
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        del cell.metadata["papermill"]
        cell.metadata.pop("execution", None)
        if _INJECTED in cell.metadata.tags:
            cell.source = translate_parameters("python3", "python", shown)
    text = nbformat.v4.writes(notebook)  # type: ignore[no-untyped-call]
    target.parent.mkdir(exist_ok=True)
    target.write_bytes(f"{text}\n".encode(errors="backslashreplace"))


def load(source: Source) -> NotebookNode:
    content = source.path.read_bytes()
    if hashlib.sha256(content).hexdigest() != source.checksum:
        raise changed(source.path)
    try:
        parsed = nbformat.reader.reads(content.decode("utf-8-sig"))  # type: ignore[no-untyped-call]
        notebook: NotebookNode = load_notebook_node(parsed)
    except (nbformat.ValidationError, AttributeError, KeyError, TypeError, ValueError) as error:
        advice = "Open it in JupyterLab and save it again."
        raise RunError(f"{source.path} is not a valid notebook. {advice}", str(error)) from None
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
    return notebook


def _error_in(cell: NotebookNode) -> tuple[str, str]:
    errors = [output for output in cell.outputs if output.output_type == "error"]
    if not errors:
        return "the cell failed. Run the notebook in JupyterLab to see why.", ""
    error = errors[-1]
    message = f"{error.ename}: {error.evalue}".removesuffix(": ")
    if error.ename == "SystemExit":
        message = "sys.exit would skip the rest of the notebook. Put those cells under `if`."
    elif error.ename == "OSError" and f"[Errno {errno.ENOSPC}]" in error.evalue:
        message = DISK_FULL
    return message, _COLOURS.sub("", "\n".join(error.traceback))
