"""The files that come with a workspace's notebooks."""

import filecmp
import os
from pathlib import Path

from qra_lib._template import template_folder


def companions(top: Path | None, out: Path) -> dict[str, Path]:
    """What a cell may import, run or read: all in `top` but the chapters, through any link."""
    if top is None:
        return {}
    found: list[Path] = []
    for parent, folders, files in os.walk(top, followlinks=True):
        above = {each.resolve() for each in (Path(parent), *Path(parent).parents)}
        folders[:] = [
            name
            for name in folders
            if not name.startswith((".", "__pycache__"))
            and Path(parent, name).resolve() not in above
            and not _holds(Path(parent, name).resolve(), out, top.resolve())
        ]
        found += [Path(parent, name) for name in files if not name.startswith((".", "~$"))]
    return {
        path.relative_to(top).as_posix(): path
        for path in sorted(found)
        if path.is_file()
        and not (path.parent == top and path.match("[!_]*.ipynb"))
        and not _is_as_shipped(path, top)
    }


def _is_as_shipped(path: Path, top: Path) -> bool:
    shipped = template_folder("notebooks") / path.relative_to(top)
    return path.suffix == ".ipynb" and shipped.is_file() and filecmp.cmp(path, shipped, False)


def _holds(folder: Path, out: Path, top: Path) -> bool:
    """Whether the reports go there. A link to a folder above them may hold data as well."""
    return folder == out or (out.is_relative_to(folder) and folder.is_relative_to(top))
