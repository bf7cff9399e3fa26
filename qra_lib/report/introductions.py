"""What the prose says of each of the template's tables and figures."""

import tomllib
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path


def of(caption: str) -> str:
    """The words that follow its number. Empty for a caption that is not the template's.

    >>> of("Weather classes"), of("My own table")
    ('gives the share of the time in each weather class', '')
    """
    known = _known()
    matches = (says for pattern, says in known.items() if fnmatchcase(caption, pattern))
    return known.get(caption) or next(matches, "")


@cache
def _known() -> dict[str, str]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
