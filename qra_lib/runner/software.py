"""What computes a report: the versions, and the library's own files."""

import platform
import re
from importlib import metadata

from qra_lib.study import library_files

_PROJECT = "qra-template"


def versions() -> dict[str, str]:
    """Python, the template and each package that it requires."""
    required = [line for line in metadata.requires(_PROJECT) or () if "extra ==" not in line]
    names = sorted(re.split(r"[^\w.-]", line)[0] for line in required)
    return {"python": platform.python_version()} | {n: _version(n) for n in (_PROJECT, *names)}


def library_checksum() -> str:
    return library_files.checksum()


def _version(name: str) -> str:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return "not installed"
