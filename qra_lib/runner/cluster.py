"""Studies on a Dask cluster. Files travel with the task, so no disk need be shared."""

import contextlib
import logging
import os
import re
import tempfile
import uuid
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from time import monotonic, sleep
from typing import Any

from qra_lib.runner import manifest, process, software
from qra_lib.runner.errors import RunError, Stopped, file_fault
from qra_lib.runner.job import Job, Source, is_absolute
from qra_lib.study import limits

_CONNECT_LIMIT_S = 10
_NO_WORKER_LIMIT_S = 60
# On Windows these are devices or streams, or lose their ending and so name another file.
_UNSAFE_PART = re.compile(r"(?i)^$|[\\:\x00-\x1f]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)")


@dataclass(frozen=True)
class _Parcel:
    """A job, and its files by checksum. It holds no path, as a worker may be on another system."""

    job: Job
    checksums: dict[str, dict[str, str]]
    contents: dict[str, bytes]


@dataclass(frozen=True)
class Connection:
    client: Any

    @property
    def slots(self) -> int:
        """Twice what the workers can run, so that none is idle and new ones find work."""
        return 2 * max(int(sum(self.client.nthreads().values())), 1)

    def build(
        self, job: Job, folder: Path, progress: Callable[[str], None], stopping: Callable[[], bool]
    ) -> None:
        from distributed import KilledWorker

        parcel = _pack(job)
        try:
            future = self.client.submit(_build_on_worker, parcel, key=f"qra-{uuid.uuid4().hex}")
            progress("sent to the cluster")
            try:
                files = self._result(future, stopping)
            finally:
                future.cancel()
        except (RunError, Stopped):
            raise
        except KilledWorker:
            raise RunError(
                "Every worker that took this study died. Give them more memory, and run again."
            ) from None
        except Exception as error:
            raise RunError(
                f"The cluster failed: {error!r}. Check that the scheduler is running and has "
                "this template installed, as must each worker, and run again."
            ) from None
        unpack(files, folder)

    def _result(self, future: Any, stopping: Callable[[], bool]) -> Any:
        worker_seen = monotonic()
        while not stopping():
            if future.done():
                return future.result()
            if self.client.nthreads():
                worker_seen = monotonic()
            elif monotonic() - worker_seen > _NO_WORKER_LIMIT_S:
                raise RunError("The cluster has no workers. Start some, and run again.")
            sleep(0.5)
        raise Stopped


@contextlib.contextmanager
def connect(address: str) -> Iterator[Connection]:
    try:
        from distributed import Client
    except ImportError:
        raise RunError("--scheduler needs Dask. Install it with: pip install distributed") from None
    try:
        client = Client(address, timeout=_CONNECT_LIMIT_S, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise RunError(
            f"No Dask scheduler answers at {address} ({error}). Check the address, and run again."
        ) from None
    # Dask would log a traceback for each fault that the study's outcome already explains.
    logging.disable()
    try:
        with client, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            yield Connection(client)
    finally:
        logging.disable(logging.NOTSET)


def unpack(files: Mapping[str, bytes], folder: Path) -> None:
    """Write a worker's files, none of which may land outside the folder."""
    for name in files:
        if any(_UNSAFE_PART.search(part) for part in name.split("/")):
            raise RunError(
                f"A worker sent the file {name!r}, which is no name for part of a report."
            )
    if "annex.pdf" not in files:
        raise RunError("A worker sent a report with no annex. Check its installation.")
    for name, content in files.items():
        _write(folder / name, content)


def _pack(job: Job) -> _Parcel:
    for name in filter(is_absolute, job.inputs):
        raise RunError(f"A worker cannot be sent {name}. Name it relative to the study file.")
    for name, file in job.inputs.items():
        if file.path.stat().st_size > limits.HASHED_BYTES:
            raise RunError(f"{name} is too large to send to a worker. Cut out the site's part.")
    groups = {"inputs": job.inputs, "notebooks": job.notebooks, "companions": job.companions}
    return _Parcel(
        replace(job, inputs={}, notebooks={}, companions={}),
        {key: {n: file.checksum for n, file in group.items()} for key, group in groups.items()},
        {f.checksum: f.path.read_bytes() for group in groups.values() for f in group.values()},
    )


def _build_on_worker(parcel: _Parcel) -> dict[str, bytes]:
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    _require_same_software(parcel.job)
    try:
        with tempfile.TemporaryDirectory(
            prefix="qra-", dir=worker.local_directory, ignore_cleanup_errors=True
        ) as name:
            job, folder = _lay_out(parcel, Path(name)), Path(name, "report")
            folder.mkdir()
            kernels = 2 if worker.state.nthreads > 1 else min(os.cpu_count() or 1, 2) + 1
            # Dask cannot stop a task that has begun, but marks it when its client gives it up.
            process.build(job, folder, lambda _: None, lambda: task.state == "cancelled", kernels)
            return {name: path.read_bytes() for name, path in manifest.files_in(folder).items()}
    except OSError as error:
        raise RunError(f"On a worker: {file_fault(error, Path(worker.local_directory))}") from None


def _require_same_software(job: Job) -> None:
    """The manifest names the sender's software, so the worker must have just that."""
    here = software.versions() | {"qra_lib": software.library_checksum()[:12]}
    wanted = job.versions | {"qra_lib": job.library[:12]}
    if other := [f"{n} {here.get(n)}, not {v}" for n, v in wanted.items() if here.get(n) != v]:
        raise RunError(f"A worker has {'; '.join(other)}. Install the same versions everywhere.")


def _lay_out(parcel: _Parcel, top: Path) -> Job:
    # Deep enough that a table named ../../shared/wells.csv still lies under `top`.
    depth = max(PurePosixPath(name).parts.count("..") for name in parcel.checksums["inputs"])

    def place(group: str, folder: Path, ending: str = "") -> dict[str, Source]:
        return {
            name: Source(_write(folder / f"{name}{ending}", parcel.contents[checksum]), checksum)
            for name, checksum in parcel.checksums[group].items()
        }

    return replace(
        parcel.job,
        inputs=place("inputs", top.joinpath("parameters", *["_"] * depth)),
        notebooks=place("notebooks", top / "notebooks", ".ipynb"),
        companions=place("companions", top / "notebooks"),
    )


def _write(path: Path, content: bytes) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return path
