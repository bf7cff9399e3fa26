"""Which notebooks hold exactly the code that the template ships.

Only these share a kernel or are reused from an earlier report, since only they are known to keep
to the library. In a checkout the analyst edits the template's own files, so the code is recognised
by a list of fingerprints. Renew it with: python -m qra_lib.runner.shipped
"""

from pathlib import Path

from qra_lib._template import template_folder
from qra_lib.study import chapters, library_files, notebook_files

LIST = Path(__file__).with_suffix(".txt")


def is_shipped(path: Path) -> bool:
    return _line(path) in LIST.read_text(encoding="utf-8").splitlines()


def current_list() -> str:
    folder = template_folder("notebooks")
    return "".join(f"{_line(folder / f'{name}.ipynb')}\n" for name in sorted(chapters.TEMPLATE))


def _line(path: Path) -> str:
    code = [cell.source for cell in notebook_files.cells(path) if cell.kind == "code"]
    return f"{path.stem} {notebook_files.fingerprint(code)}"


if __name__ == "__main__":
    LIST.write_text(current_list(), encoding="utf-8", newline="\n")
    library_files.LIST.write_text(library_files.current_list(), encoding="utf-8", newline="\n")
