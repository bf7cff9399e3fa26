"""The library's own files, which decide a result as much as a study does.

`tables/shipped.txt` lists each table as it was shipped. Renew it with `python -m
qra_lib.runner.shipped`.
"""

import hashlib
import re
from pathlib import Path

PACKAGE = Path(__file__).parents[1]
LIST = PACKAGE / "tables" / "shipped.txt"


def checksum() -> str:
    """Over the code, tables and page templates, as an edited checkout keeps its version."""
    files = {path.relative_to(PACKAGE).as_posix(): path for path in PACKAGE.rglob("*.*")}
    digest = hashlib.sha256()
    for name, path in sorted(files.items()):
        if not re.search(r"^template/|__pycache__|(^|/)\.|~$", name) and path.is_file():
            digest.update(name.encode() + _digest(path))
    return digest.hexdigest()


def table_checksums() -> dict[str, str]:
    paths = sorted(LIST.parent.rglob("[!.]*.toml"), key=Path.as_posix)
    return {path.relative_to(LIST.parent).as_posix(): _digest(path).hex()[:12] for path in paths}


def changed_tables() -> list[str]:
    """Those that have been edited, added or removed since the template was shipped."""
    shipped = dict(line.rsplit(" ", 1) for line in LIST.read_text(encoding="utf-8").splitlines())
    now = table_checksums()
    return [name for name in sorted(shipped | now) if shipped.get(name) != now.get(name)]


def current_list() -> str:
    return "".join(f"{name} {digest}\n" for name, digest in table_checksums().items())


def _digest(path: Path) -> bytes:
    # Git may have given a checkout on Windows other line ends.
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).digest()
