"""What the user is told about bad input."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from qra_lib._hints import closest, closest_chemical, closest_key

Location = tuple[str | int, ...]
"""The keys and row indices that lead to a value."""

_HINTS: dict[str, Callable[[str, Iterable[str]], str | None]] = {
    **dict.fromkeys(["key", "column", "question"], closest_key),
    **dict.fromkeys(["substance", "component"], closest_chemical),
}


@dataclass(frozen=True)
class Problem:
    file: str
    place: str
    """For instance "line 12" or "sheet Wells, cell C7"; empty for the file as a whole."""
    key: str
    message: str

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.file, self.place) if part)
        return ": ".join(part for part in (where, self.key, self.message) if part)


@dataclass(frozen=True)
class Doubt(Problem):
    """A valid value that looks like a slip. Its `file` is relative to the study's folder."""

    reason: str = ""
    """Why the analyst holds it to be right. Empty until it is confirmed."""


class _ForTheAnalyst(Exception):
    def _render_traceback_(self) -> list[str]:
        """A notebook shows the message alone: the fault is not in the library's code."""
        return str(self).splitlines()


class StudyError(_ForTheAnalyst, ValueError):
    """A study file or one of its tables is not valid. `problems` holds all that was found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class ResultError(_ForTheAnalyst, RuntimeError):
    """A result of an earlier notebook is missing or out of date."""


def file_error(file: object, message: str, place: str = "") -> StudyError:
    return StudyError([Problem(str(file), place, "", message)])


def unknown(what: str, name: object, known: Iterable[str]) -> str:
    """The message for a name that is not among `known`, with the likeliest one."""
    names = list(dict.fromkeys(known))
    start = f"unknown {what} {str(name)!r}"
    if match := _HINTS.get(what, closest)(str(name), names):
        return f"{start}; did you mean {match!r}?"
    if not names:
        return f"{start}; the study defines none"
    return f"{start}; expected one of: {', '.join(names[:25])}{' ...' if names[25:] else ''}"
