"""The field's terms for the kinds of ignition.

An outcome's name is a key of study files and of results, so it is reworded only in print.
"""

import re
from typing import Any

_TERMS = {
    "ignited at once": "immediate ignition",
    "ignited on purpose": "deliberate ignition",
    "late flash fire": "delayed ignition, flash fire",
    "late explosion": "delayed ignition, explosion",
}
# Only the last part of an outcome's name, so that an analyst's sentence stays as it is.
_IN_A_NAME = re.compile(rf"(?:^|(?<=, ))({'|'.join(_TERMS)})(?=$|[,;:.)”]| \(| and )", re.I)


def of_the_field(text: str) -> str:
    """
    >>> of_the_field("Leak, ignited at once"), of_the_field("It is ignited at once")
    ('Leak, immediate ignition', 'It is ignited at once')
    """
    return _IN_A_NAME.sub(_term, text) if "ignited " in text.lower() or "ate " in text else text


def throughout(value: Any) -> Any:
    if isinstance(value, str):
        return of_the_field(value)
    if isinstance(value, list):
        return [throughout(item) for item in value]
    if isinstance(value, dict):
        return {key: throughout(item) for key, item in value.items()}
    return value


def _term(found: re.Match[str]) -> str:
    term = _TERMS[found[1].lower()]
    return term.capitalize() if found[1][0].isupper() else term
