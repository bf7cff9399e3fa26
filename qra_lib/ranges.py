"""How a formula says that it was used outside its range."""

import contextlib
import warnings
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

__all__ = ["RangeWarning"]


class RangeWarning(UserWarning):
    """A model was used outside its range. The text is a sentence that the annex prints."""

    outside: "tuple[tuple[str, str, float, float, str], list[float]] | None" = None
    """From `warn_outside`: the model, quantity, range and unit, and the values outside it."""


_gathering: list[dict[tuple[str, str, float, float, str], list[float]]] = []


def warn_outside(
    model: str, quantity: str, values: ArrayLike, low: float, high: float, unit: str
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
            f"and the range is {_plain(low)} to {_plain(high)}{suffix}."
        )
        warning.outside = (model, quantity, low, high, unit), extremes
        warnings.warn(warning, stacklevel=3)


@contextlib.contextmanager
def gathered() -> Iterator[None]:
    """The warnings that are repeated in here on one range come as one, with the farthest values."""
    _gathering.append({})
    try:
        yield
    finally:
        for (model, quantity, *limits), values in _gathering.pop().items():
            warn_outside(model, quantity, values, *limits)  # type: ignore[arg-type]


def repeat(warning: Warning) -> None:
    """Raise a warning that was recorded, perhaps in another process."""
    if _gathering and isinstance(warning, RangeWarning) and warning.outside:
        _gathering[-1].setdefault(warning.outside[0], []).extend(warning.outside[1])
    else:
        warnings.warn(warning, stacklevel=2)


def _plain(value: float) -> str:
    return np.format_float_positional(value, precision=4, fractional=False, trim="-")
