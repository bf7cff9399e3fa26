"""How a formula says that it was used outside its range."""

import contextlib
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from qra_lib._text import join

__all__ = ["RangeWarning"]

_MOST_NAMED = 4
_Item = TypeVar("_Item")
_Range = tuple[str, str, float, float, str]
"""The model, the quantity, its least and greatest value, and the unit."""


class RangeWarning(UserWarning):
    """A model was used outside its range. The text is a sentence that the annex prints."""

    outside: "tuple[_Range | str, list[float], list[str]] | None" = None
    """The range or else the bare sentence, the values outside it, and the scenarios concerned."""


_gathering: list[dict[_Range | str, tuple[list[float], list[str]]]] = []


def warn_outside(
    model: str,
    quantity: str,
    values: ArrayLike,
    low: float,
    high: float,
    unit: str,
    scenarios: Sequence[str] = (),
) -> None:
    """Warn once if any of `values` lies outside `low` to `high`."""
    array = np.asarray(values, dtype=np.float64)
    extremes = [array.min()] if (array < low).any() else []
    extremes += [array.max()] if (array > high).any() else []
    if extremes:
        suffix = f" {unit}" if unit else ""
        used = " and ".join(_plain(value) for value in extremes)
        warning = RangeWarning(
            f"{model} was used outside its range: {quantity} reaches {used}{suffix}, "
            f"and the range is {_plain(low)} to {_plain(high)}{suffix}.{_concerning(scenarios)}"
        )
        warning.outside = (model, quantity, low, high, unit), extremes, list(scenarios)
        warnings.warn(warning, stacklevel=3)


@contextlib.contextmanager
def gathered() -> Iterator[None]:
    """The warnings that are repeated in here on one range come as one, with the farthest values."""
    _gathering.append({})
    try:
        yield
    finally:
        for what, (values, scenarios) in _gathering.pop().items():
            if isinstance(what, str):
                warning = RangeWarning(what + _concerning([s for s in scenarios if s not in what]))
                warning.outside = what, [], scenarios
                warnings.warn(warning, stacklevel=3)
            else:
                model, quantity, low, high, unit = what
                warn_outside(model, quantity, values, low, high, unit, scenarios)


def naming(items: Iterable[_Item], scenario: Callable[[_Item], str]) -> Iterator[_Item]:
    """For a loop that runs to its end. Its warnings come once, and name their scenarios."""
    with gathered():
        for item in items:
            with warnings.catch_warnings(record=True) as raised:
                warnings.simplefilter("always", RangeWarning)
                yield item
            for each in raised:
                if isinstance(each.message, Warning):
                    repeat(each.message, scenario(item))


def repeat(warning: Warning, scenario: str = "") -> None:
    """Raise a warning that was recorded, perhaps in another process."""
    if _gathering and isinstance(warning, RangeWarning):
        what, values, scenarios = warning.outside or (str(warning), [], [])
        all_values, all_scenarios = _gathering[-1].setdefault(what, ([], []))
        all_values += values
        all_scenarios += scenarios or filter(None, [scenario])
    else:
        warnings.warn(warning, stacklevel=2)


def _concerning(scenarios: Sequence[str]) -> str:
    names = [f"“{name}”" for name in dict.fromkeys(scenarios)]
    if len(names) > _MOST_NAMED + 1:
        names[_MOST_NAMED:] = [f"{len(names) - _MOST_NAMED:,} more"]
    return f" This concerns {join(names)}." if names else ""


def _plain(value: float) -> str:
    if abs(value) >= 10_000 and np.isfinite(value):
        return f"{float(f'{value:.4g}'):,.0f}"
    return np.format_float_positional(value, precision=4, fractional=False, trim="-")
