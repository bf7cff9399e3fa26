"""A report is built aside and swapped in, so the folder is always one whole report or another."""

import contextlib
import json
import os
import shutil
import time
import uuid
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from qra_lib.runner import manifest
from qra_lib.runner.errors import RunError
from qra_lib.study import chapters, records
from qra_lib.study.errors import file_error

_OUR_NAMES = {"annex.pdf", "annex.docx", "verification.pdf", "results.xlsx", records.MANIFEST}
_OUR_FOLDERS = ("notebooks/", "results/", "gis/")
_LOCK_WAIT_S = 2
# Virus scanners and indexers on Windows hold new files for a moment.
_RENAME_PAUSES_S = (0.1, 0.3, 0.6, 1.0)


@dataclass(frozen=True)
class ReportFolder:
    out: Path
    study_file: Path

    @property
    def path(self) -> Path:
        return self.out / self.study_file.stem

    @property
    def log(self) -> Path:
        """Holds the traceback of a failed run, until one succeeds."""
        return self.out / f"{self.path.name}.failed.log"

    @property
    def _work(self) -> Path:
        return self.out / ".qra" / self.path.name

    def require_replaceable(self) -> None:
        """Raises `StudyError` unless the place is free or holds a report of this study."""
        if self.path.name.startswith("."):
            raise file_error(self.study_file, "would give a hidden report. Rename the file")
        if not os.path.lexists(self.path):
            return
        if self.path.is_symlink() or not self.path.is_dir() or not self._is_report_or_empty():
            message = "is in the way, and is not a report. Move it, or choose another --out"
            raise file_error(self.path, message)
        owner = self._owner()
        if owner and any(self.path.iterdir()) and not owner.samefile(self.study_file):
            message = (
                f"{self.path} is the report of another study, {owner}. "
                "Rename one of the two files, choose another --out, or delete that report"
            )
            raise file_error(self.study_file, message)

    @contextlib.contextmanager
    def locked(self) -> Iterator[None]:
        """Keeps other runs out, and clears up after one that was killed."""
        self._work.mkdir(parents=True, exist_ok=True)
        try:
            lock = FileLock(self._work / "lock").acquire(timeout=_LOCK_WAIT_S)
        except Timeout:
            raise RunError(
                f"Another run is building {self.path}. Wait for it, or choose another --out."
            ) from None
        with lock:
            if (self._work / "previous").is_dir() and not os.path.lexists(self.path):
                _rename(self._work / "previous", self.path)
            for left in self._work.iterdir():
                if left.is_dir():
                    shutil.rmtree(left, ignore_errors=True)
            yield

    @contextlib.contextmanager
    def aside(self) -> Iterator[Path]:
        # The name is new each time, as the kernels of a killed run may still be writing.
        folder = self._work / f"part-{uuid.uuid4().hex[:6]}"
        folder.mkdir()
        try:
            yield folder
        finally:
            shutil.rmtree(folder, ignore_errors=True)

    def replace_with(self, built: Path) -> None:
        for file in manifest.files_in(built).values():
            with file.open("r+b") as opened:
                os.fsync(opened.fileno())
        self.require_replaceable()
        self._copy_users_files(built)
        self._record_owner()
        previous = self._work / "previous"
        try:
            if self.path.exists():
                _rename(self.path, previous)
            _rename(built, self.path)
        except PermissionError:
            raise RunError(
                f"{self.path} cannot be replaced, as a file in it is open or read-only. Close "
                "annex.pdf in your viewer, and any of its files in Word or Excel, and run again."
            ) from None
        finally:
            if previous.exists() and not self.path.exists():
                _rename(previous, self.path)
        # Under another name, a half-deleted report can never be taken for one to restore.
        with contextlib.suppress(OSError):
            shutil.rmtree(previous.rename(built))
        with contextlib.suppress(OSError):
            self.log.unlink()

    def ledger(self) -> Any:
        """What each chapter of the report read and wrote; empty if that is not known."""
        try:
            return json.loads((self._work / "ledger.json").read_bytes())
        except (OSError, ValueError):
            return {}

    def keep_ledger(self, text: str) -> None:
        """Beside the report, as it names this machine's paths. Losing it costs only time."""
        with contextlib.suppress(OSError):
            (self._work / "ledger.json").write_text(text, encoding="utf-8")

    def _is_report_or_empty(self) -> bool:
        # Together these show a report that we put here, whose manifest is lost or damaged.
        marks = ("results.xlsx", f"notebooks/{chapters.BASIS}.ipynb")
        return (
            bool(manifest.read(self.path))
            or (self._owner() is not None and all((self.path / name).is_file() for name in marks))
            or not any(self.path.iterdir())
        )

    def _copy_users_files(self, built: Path) -> None:
        """What someone put in the report folder, such as a signed copy, is not ours to delete."""
        listed = manifest.read(self.path).get("outputs")
        for name, file in manifest.files_in(self.path).items():
            ours = name in listed if listed else name in _OUR_NAMES or name.startswith(_OUR_FOLDERS)
            is_office_lock = file.name.startswith("~$")
            if not (ours or is_office_lock or (built / name).exists()):
                (built / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy2(file, built / name, follow_symlinks=False)

    def _owner(self) -> Path | None:
        """The study that the report was built from, if it is still there."""
        try:
            owner = (self.out / os.fsdecode((self._work / "study").read_bytes())).resolve()
            return owner if owner.is_file() else None
        except (OSError, ValueError):
            return None

    def _record_owner(self) -> None:
        name = str(self.study_file.resolve())
        # Relative, so that a workspace can be copied with its reports; but Windows has drives.
        with contextlib.suppress(ValueError):
            name = os.path.relpath(name, self.out)
        (self._work / "study").write_bytes(os.fsencode(name))


def _rename(old: Path, new: Path) -> None:
    for pause in _RENAME_PAUSES_S:
        with contextlib.suppress(PermissionError):
            old.rename(new)
            return
        time.sleep(pause)
    old.rename(new)
