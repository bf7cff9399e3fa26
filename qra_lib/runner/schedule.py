"""Runs a study's notebooks, each as soon as those that it reads are done.

The template's unedited notebooks take turns in a few shared kernels, and so pay for their imports
once. Any other notebook has a kernel to itself, so nothing that it does can reach another.
"""

import contextlib
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from qra_lib.runner import execute, kernels
from qra_lib.runner.job import Job
from qra_lib.runner.reuse import Ledger
from qra_lib.runner.turns import Turns
from qra_lib.study import kernel_variables

_TRACING = "qra_lib.runner.tracing"
_SHARED_IMPORTS = (_TRACING, "qra_lib.report", "qra_lib.report.figures.style")
# If a notebook's code has these words, its own kernel imports the modules while it waits its turn.
_IMPORT_AHEAD = {"qra_lib": [_TRACING], "qra_lib.report": ["qra_lib.report"]}
_IMPORT_AHEAD["show.figure"] = ["matplotlib.figure"]


class Schedule:
    def __init__(
        self, job: Job, folder: Path, scratch: Path, progress: Callable[..., None], count: int
    ) -> None:
        """`count` is the number of cores that the study may use, and one."""
        self._job, self._folder, self._scratch, self._progress = job, folder, scratch, progress
        self._count, self._shared_count = count, max(count - 1, 1)
        self._notebooks = {name: execute.load(job.notebooks[name]) for name in job.to_run}
        self._needs = {
            name: [other for other in job.needs[name] if other in job.to_run] for name in job.to_run
        }
        shared = [name for name in job.to_run if name in job.shipped]
        self._turns = Turns(self._needs, shared, self._shared_count)
        self._running: dict[str, Future[None]] = {name: Future() for name in shared}
        self.ledger = Ledger(job, folder)

    def start(self) -> dict[str, Future[None]]:
        """After a notebook fails, those that need it wait for ever; the caller must end them."""
        # Each needs only notebooks before it, so those that wait never keep a needed one out.
        pool = ThreadPoolExecutor(self._count)
        own = [name for name in self._job.to_run if name not in self._running]
        self._running |= {name: pool.submit(self._run_alone, name) for name in own}
        for number in range(self._shared_count):
            threading.Thread(target=self._serve, args=(number,)).start()
        return self._running

    def _run_alone(self, name: str) -> None:
        code = "\n".join(cell.source for cell in self._notebooks[name].cells)
        modules = [
            each for sign, listed in _IMPORT_AHEAD.items() if sign in code for each in listed
        ]
        folder = self._job.notebooks[name].path.parent
        with kernels.fresh(folder, self._variables(name), modules, self._scratch) as kernel:
            kernel.call("begin_own()")
            self._turns.wait_for_needs(name)
            self._progress(name)
            self._run(name, kernel)
            self._turns.finish(name)

    def _serve(self, number: int) -> None:
        with contextlib.ExitStack() as stack:
            kernel = None
            while name := self._turns.next_for(number):
                folder = self._job.notebooks[name].path.parent
                try:
                    if self.ledger.reuse(name, self._needs[name]):
                        self._progress(f"{name}, unchanged and reused")
                    else:
                        self._progress(name)
                        if kernel is None:
                            starting = kernels.fresh(folder, {}, _SHARED_IMPORTS, self._scratch)
                            kernel = stack.enter_context(starting)
                        kernel.call(f"begin_shared({str(folder)!a}, {self._variables(name)!a})")
                        self._run(name, kernel)
                except BaseException as error:
                    self._running[name].set_exception(error)
                    return
                self._turns.finish(name, number, started=kernel is not None)
                self._running[name].set_result(None)

    def _run(self, name: str, kernel: kernels.Kernel) -> None:
        executed, trace = execute.run(
            self._job,
            name,
            self._notebooks[name],
            self._folder,
            kernel,
            lambda text: self._progress(name, text),
        )
        if not self._job.is_draft:
            execute.write(self._job, executed, self._folder / "notebooks" / f"{name}.ipynb")
            self.ledger.enter(name, self._needs[name], trace)

    def _variables(self, name: str) -> dict[str, str]:
        paths = {other: file.path for other, file in self._job.notebooks.items()}
        return kernel_variables.for_notebook(name, paths, self._job.replaced)
