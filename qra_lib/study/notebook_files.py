"""Reads a notebook's file, and tells how it stands against the template's and the release's."""

import ast
import hashlib
import json
import tomllib
from pathlib import Path
from typing import Any, Literal, NamedTuple

from qra_lib._template import template_folder
from qra_lib.study import chapters
from qra_lib.study.errors import file_error
from qra_lib.study.files import text

Standing = Literal["template", "edited", "added", "released", "released and edited"]

_LARGEST_BYTES = 500 * 2**20
_RELEASED = Path(__file__).parents[1] / "_released"
_PARAMETERS = ("study_file", "output_folder")
_SHORTER = "the shorter cells of today's notebook, which change no result"


class Cell(NamedTuple):
    kind: str
    source: str
    tags: list[str]


def read(path: Path) -> bytes:
    """The content of a notebook. Raises `StudyError` if it is not one."""
    content = text.read_bytes(path, _LARGEST_BYTES)
    _parse(content, path)
    return content


def cells(path: Path) -> list[Cell]:
    """The cells, without what merely running or saving a notebook or choosing its study changes."""
    found = []
    for cell in _parse(text.read_bytes(path, _LARGEST_BYTES), path):
        source = "".join(cell["source"]).replace("\r\n", "\n").strip()
        tags = sorted(map(str, cell["metadata"].get("tags", ())))
        if {"parameters", "injected-parameters"} & set(tags) and only_chooses(source):
            continue
        if source:
            found.append(Cell(cell["cell_type"], source, tags))
    return found


def fingerprint(content: object) -> str:
    """A short checksum of a cell, or of a list of cells."""
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:12]


def standing(path: Path) -> Standing:
    """An edited copy is taken to come from whichever notebook it shares more cells with."""
    if path.stem not in chapters.TEMPLATE:
        return "added"
    own = [fingerprint(cell) for cell in cells(path)]
    template = [fingerprint(cell) for cell in cells(template_folder("notebooks") / path.name)]
    if own == template:
        return "template"
    released = _table("notebook_cells").get(path.stem, "none").split()
    if own == released:
        return "released"
    is_old = len(set(own) & set(released)) > len(set(own) & set(template))
    return "released and edited" if is_old else "edited"


def is_only_in_release(name: str, source: str) -> bool:
    """Whether this code is a cell of the release's notebook `name`, and not of today's."""
    if name not in chapters.TEMPLATE:
        return False
    cell = Cell("code", source.strip(), [])
    is_current = cell in cells(template_folder("notebooks") / f"{name}.ipynb")
    return not is_current and fingerprint(cell) in _table("notebook_cells").get(name, "")


def gained(name: str) -> list[str]:
    """The corrections and additions that the template's notebook has had since the release."""
    return list(_table("notebook_gains").get(name, ()))


def what_it_misses(name: str) -> str:
    """A sentence on the release's copy of a notebook."""
    return f"It misses {'; '.join(gained(name) or [_SHORTER])}."


def warning_of_edited_copy(name: str) -> str:
    return (
        f"{name}.ipynb is an edited copy of an earlier release's notebook, and is used as it is. "
        f"{what_it_misses(name)}"
    )


def _table(name: str) -> dict[str, Any]:
    return tomllib.loads((_RELEASED / f"{name}.toml").read_text(encoding="utf-8"))


def only_chooses(source: str) -> bool:
    """Whether this code does nothing but set the two parameters to plain text."""
    try:
        statements = ast.parse(source).body
    except (SyntaxError, ValueError):
        return False
    return all(
        isinstance(statement, ast.Assign)
        and isinstance(statement.value, ast.Constant)
        and all(ast.unparse(target) in _PARAMETERS for target in statement.targets)
        for statement in statements
    )


def _parse(content: bytes, path: Path) -> list[dict[str, Any]]:
    advice = "Restore it, or start its name with _ to leave it out"
    try:
        notebook = json.loads(content.decode("utf-8-sig"))
    except json.JSONDecodeError as error:
        message = f"is not valid JSON ({error.msg}). {advice}"
        raise file_error(path, message, f"line {error.lineno}") from None
    except UnicodeDecodeError:
        raise file_error(path, f"is not UTF-8 text. {advice}") from None
    listed = notebook.get("cells") if isinstance(notebook, dict) else None
    if not isinstance(listed, list) or notebook.get("nbformat") != 4:
        raise file_error(path, f"is not a Jupyter notebook of format 4. {advice}")
    for number, cell in enumerate(listed, 1):
        if not _is_cell(cell):
            message = f"lacks a proper type, source or metadata. {advice}"
            raise file_error(path, message, f"cell {number}")
    return listed


def _is_cell(cell: object) -> bool:
    match cell:
        case {
            "cell_type": "code" | "markdown" | "raw",
            "source": str() | list() as source,
            "metadata": dict() as metadata,
        }:
            is_text = all(isinstance(line, str) for line in source)
            return is_text and isinstance(metadata.get("tags", []), list)
    return False
