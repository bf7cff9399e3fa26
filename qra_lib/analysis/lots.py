"""A long piece of work in lots, shared among the processor's cores, with its progress told."""

import multiprocessing
import os
import sys
import threading
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from typing import Any, TypeVar

from qra_lib import ranges

Result = TypeVar("Result")

_MOST_CORES = 4
_LEAST_LOTS = 4

listeners: list[Callable[[str], None]] = []
"""Each is told how far the work has come."""
_helpers: list[ProcessPoolExecutor] = []


def worked_out(
    what: str, function: Callable[..., Result], lots: Sequence[Sequence[Any]]
) -> list[Result]:
    """`function(*lot)` for each lot, with the same results and warnings on any number of cores.

    The same lot goes to the same process each time, where its pools and clouds are still at hand.
    """
    helpers = _started() if len(lots) >= _LEAST_LOTS else []
    theirs: dict[int, Future[Any]] = {
        index: helpers[turn - 1].submit(_recorded, function, lot)
        for index, lot in enumerate(lots)
        if (turn := index % (len(helpers) + 1))
    }
    found = []
    with ranges.gathered():
        for index, lot in enumerate(lots):
            result, raised = (
                theirs.pop(index).result() if index in theirs else _recorded(function, lot)
            )
            found.append(result)
            for warning in raised:
                ranges.repeat(warning)
            for listener in listeners if len(lots) >= _LEAST_LOTS else ():
                listener(f"{what}, {100 * (index + 1) // len(lots)} %")
    return found


def stop_helpers() -> None:
    while _helpers:
        _helpers.pop().shutdown(wait=False, cancel_futures=True)


def _recorded(function: Callable[..., Result], lot: Sequence[Any]) -> tuple[Result, list[Warning]]:
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", ranges.RangeWarning)
        result = function(*lot)
    return result, [each.message for each in raised if isinstance(each.message, Warning)]


def _started() -> list[ProcessPoolExecutor]:
    """Only under a notebook's kernel: a new process would run a plain script again from its top."""
    if not _helpers and "ipykernel.kernelapp" in sys.modules:
        usable = getattr(os, "sched_getaffinity", None)
        cores = len(usable(0)) if usable else os.cpu_count() or 1
        vars(sys.modules["__main__"]).setdefault("__spec__", None)  # A cleared kernel has lost it.
        context = multiprocessing.get_context("spawn")
        for _ in range(min(cores, _MOST_CORES) - 1):
            _helpers.append(ProcessPoolExecutor(1, context, initializer=_end_with_parent))
    return _helpers


def _end_with_parent() -> None:
    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(0)

    threading.Thread(target=wait, daemon=True).start()
