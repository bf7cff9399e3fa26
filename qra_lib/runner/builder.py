"""The process that builds one study: its notebooks, then its workbook and annex."""

import contextlib
import gc
import json
import os
import pickle
import shutil
import sys
import threading
import time
import traceback
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any, BinaryIO, NoReturn

import psutil

from qra_lib.runner.errors import RunError, file_fault
from qra_lib.runner.job import Job
from qra_lib.runner.process import EVENT, take_standard_input
from qra_lib.study import ResultError, chapters

_QUIET_S = 10
_ending = threading.Lock()


def main() -> None:
    orders = take_standard_input()
    job, folder, scratch, kernels = pickle.load(orders)
    litter = [scratch] if job.is_draft else [scratch, folder]
    threading.Thread(target=_stop_when_told, args=(orders, *litter)).start()
    try:
        ledger = _build(job, folder, scratch, kernels)
    except RunError as error:
        event = ["failed", str(error), error.details]
    except OSError as error:
        event = ["failed", file_fault(error, folder), traceback.format_exc()]
    except BaseException as error:  # A panic in Typst is no Exception.
        event = ["failed", f"The build failed unexpectedly: {error!r}", traceback.format_exc()]
    else:
        event = ["done", json.dumps(ledger)]
    _end(event, scratch)


def _build(job: Job, folder: Path, scratch: Path, kernels: int) -> dict[str, Any]:
    """Returns the ledger of what each chapter read and wrote."""
    gc.disable()
    sys.setswitchinterval(0.0005)  # Or each message from a kernel waits behind this thread's work.
    # jsonschema, which nbformat imports, would spend two seconds on a parser that it never uses.
    sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]
    from qra_lib.runner.schedule import Schedule

    steps = len(job.to_run) + (0 if job.is_draft else 1)
    started = iter(range(1, steps + 1))

    told = time.monotonic()

    def progress(step: str, within: str = "") -> None:
        nonlocal told
        if not within:
            _tell(["progress", f"{step} ({next(started)} of {steps})"])
        elif time.monotonic() - told >= _QUIET_S:
            _tell(["progress", f"{step}: {within}"])
        else:
            return
        told = time.monotonic()

    schedule = Schedule(job, folder, scratch, progress, kernels)
    running = schedule.start()
    if job.is_draft:
        gc.enable()
        for future in as_completed(running.values()):
            future.result()
        return {}

    # These take a second to import, which is spent while the kernels start.
    from qra_lib.report.export import ExportError, write_annex
    from qra_lib.report.export._exporters import read_ahead
    from qra_lib.report.workbook import write_workbook

    gc.freeze()
    gc.enable()

    def finished() -> Iterator[str]:
        for name in sorted(running):
            running[name].result()
            yield name

    # The first chapters' sheets are written while the later notebooks run.
    workbook = ThreadPoolExecutor(1).submit(write_workbook, folder, finished())
    read_ahead([each.path for each in job.notebooks.values()])
    for future in as_completed(running.values()):
        future.result()
    progress("annex")
    order = chapters.print_order(job.notebooks)
    try:
        write_annex(
            [folder / "notebooks" / f"{name}.ipynb" for name in order],
            pdf=folder / "annex.pdf",
            docx=folder / "annex.docx" if job.docx else None,
            appendices=[chapters.BASIS],
            verification=folder / "verification.pdf" if job.verification_apart else None,
        )
        workbook.result()
    except (ExportError, ResultError) as error:
        raise RunError(str(error)) from None
    return schedule.ledger.closed(["annex.pdf", "annex.docx", "verification.pdf", "results.xlsx"])


def _tell(event: list[str]) -> None:
    with contextlib.suppress(OSError):
        sys.stdout.buffer.write(EVENT + json.dumps(event).encode() + b"\n")
        sys.stdout.buffer.flush()


def _stop_when_told(orders: BinaryIO, *litter: Path) -> None:
    orders.read()
    _end(["stopped"], *litter)


def _end(event: list[str], *litter: Path) -> NoReturn:
    """Leave no kernel behind, and do not wait for the threads that were serving them."""
    with _ending:
        try:
            while children := psutil.Process().children(recursive=True):
                for child in children:
                    with contextlib.suppress(psutil.Error):
                        child.kill()
                if psutil.wait_procs(children, timeout=2)[1]:
                    break
            for folder in litter:
                shutil.rmtree(folder, ignore_errors=True)
            _tell(event)
        finally:
            os._exit(0)


if __name__ == "__main__":
    main()
