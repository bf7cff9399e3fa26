"""What is known while one study is being read: its folder, and the files opened so far."""

import hashlib
import os
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from pydantic import ValidationInfo

from qra_lib.consequence.substances import Substance
from qra_lib.study import limits
from qra_lib.study.files import notation, text
from qra_lib.study.files.table_file import TableFile

_END_BYTES = 2**20


class Conversion(NamedTuple):
    item: str
    key: str
    typed: str
    value: float
    column: str
    """The file and the heading, if it was the heading that named the unit."""


@dataclass
class Reading:
    folder: Path = field(default_factory=Path)
    checksums: dict[str, str] = field(default_factory=dict)
    """SHA-256 of each file opened, by its name in the study."""
    tables: dict[tuple[str, str | None], TableFile] = field(default_factory=dict)
    decimal: notation.DecimalMark = None
    dates: notation.DateOrder = None
    in_table_file: bool = False
    conversions: dict[Conversion, None] = field(default_factory=dict)
    substance: Callable[[str], Substance] | None = None
    """The study's substance of a name, for a unit that needs its density."""
    longitude: Callable[[], float | None] | None = None
    """The site's, for weather that is timed in UTC."""

    def open(self, name: str, limit_bytes: int = limits.TABLE_BYTES) -> tuple[Path, bytes]:
        """A file that the study names. Every one comes through here, to be checksummed."""
        name = _portable(name)
        path = self.folder / name
        content = text.read_bytes(path, limit_bytes)
        self.checksums[name] = hashlib.sha256(content).hexdigest()
        return path, content

    def beside(self, name: str, endings: Sequence[str]) -> str | None:
        """The name of the first file that differs from this one only in having such an ending."""
        stem = _portable(name).rpartition(".")[0]
        names = (stem + each for ending in endings for each in (ending, ending.upper()))
        return next((each for each in names if (self.folder / each).is_file()), None)

    def locate(self, name: str) -> Path:
        """As `open`, for a file that is too large to be read whole."""
        name = _portable(name)
        if (path := self.folder / name).is_file():
            self.checksums[name] = file_checksum(path)
        return path


def file_checksum(path: Path) -> str:
    """The SHA-256 of a file; empty if it cannot be read.

    That of a huge one covers only its two ends, its size and the time at which it last changed.
    """
    try:
        with path.open("rb") as file:
            if (status := path.stat()).st_size <= limits.HASHED_BYTES:
                return hashlib.file_digest(file, "sha256").hexdigest()
            start = file.read(_END_BYTES)
            file.seek(-_END_BYTES, os.SEEK_END)
            stamp = f"{status.st_size} {status.st_mtime_ns}".encode()
            return hashlib.sha256(start + file.read() + stamp).hexdigest()
    except OSError:
        return ""


def _portable(name: str) -> str:
    """Studies written on Windows must also run elsewhere."""
    if re.search("[\x00-\x1f\x85\u2028\u2029]", name):
        raise ValueError("inside double quotes a backslash is special, so write paths with /")
    return name.replace("\\", "/")


_NO_FILE = Reading()


def current(info: ValidationInfo) -> Reading:
    return info.context if isinstance(info.context, Reading) else _NO_FILE
