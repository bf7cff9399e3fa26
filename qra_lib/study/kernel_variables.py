"""What the runner tells a notebook's kernel, through its environment."""

import json
import os
from collections.abc import Mapping, Sequence
from pathlib import Path

_RUNNING = "QRA_RUNNING_NOTEBOOK"
_NOTEBOOKS = "QRA_NOTEBOOKS"
_REPLACED = "QRA_REPLACED_NOTEBOOKS"


def for_notebook(name: str, paths: Mapping[str, Path], replaced: Sequence[str]) -> dict[str, str]:
    return {
        _RUNNING: str(paths[name]),
        _NOTEBOOKS: json.dumps({other: str(path) for other, path in paths.items()}),
        _REPLACED: json.dumps(replaced),
    }


def running_notebook() -> Path | None:
    """None in a notebook that is run by hand."""
    return Path(os.environ[_RUNNING]) if os.environ.get(_RUNNING) else None


def notebooks() -> dict[str, Path]:
    """All the notebooks of the run; none in a notebook that is run by hand."""
    listed = json.loads(os.environ.get(_NOTEBOOKS) or "{}")
    return {name: Path(path) for name, path in listed.items()}


def replaced() -> list[str]:
    """The workspace's unedited copies from an earlier release, for which the template's run."""
    return list(json.loads(os.environ.get(_REPLACED) or "[]"))


PROGRESS = "application/x-qra-progress"
"""The kind of output by which a kernel tells the runner how far a long cell has come."""
