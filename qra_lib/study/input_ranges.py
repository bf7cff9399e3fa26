"""The range in which each number of a study is possible, and that in which it is usual."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from pydantic import BaseModel

from qra_lib import tables
from qra_lib.study.errors import Location


@dataclass(frozen=True)
class Range:
    possible: tuple[float, float]
    usual: tuple[float, float]
    or_zero: bool = False

    def is_usual(self, value: float) -> bool:
        return self.usual[0] <= value <= self.usual[1] or (self.or_zero and value == 0)


@cache
def by_key() -> dict[str, Range]:
    return {
        key: Range(tuple(row["possible"]), tuple(row["usual"]), row.get("or_zero", False))
        for row in tables.load("input_ranges")["rows"]
        for key in row["keys"].split()
    }


@cache
def of_section(section: type[BaseModel]) -> dict[str, Range]:
    """A section that a notebook defines has none, as its keys may mean something else."""
    if not section.__module__.startswith("qra_lib."):
        return {}
    known = by_key()
    found = {
        key: known.get(f"{section.__name__}.{key}") or known.get(key)
        for key in section.model_fields
    }
    return {key: each for key, each in found.items() if each}


def numbers(section: BaseModel) -> Iterator[tuple[Location, float, Range]]:
    """Each number that the study gives in this section itself, with its range."""
    ranges = of_section(type(section))
    for key in ranges.keys() & section.model_fields_set:
        yield from (
            (at, value, ranges[key]) for at, value in _within((key,), getattr(section, key))
        )


def impossible(section: BaseModel) -> Iterator[tuple[Location, str]]:
    for location, value, allowed in numbers(section):
        low, high = allowed.possible
        if not low <= value <= high:
            yield (
                location,
                f"must be from {low:g} to {high:g}, not "
                f"{value:g}{slip(str(location[0]), value, allowed)}",
            )


def slip(key: str, value: float, allowed: Range) -> str:
    """The end of a sentence, with the slips that would have turned a usual value into this one."""
    guesses = [
        f"{cause} ({meant:.4g})"
        for ending, cause, meant in _slips(value)
        if key.endswith(ending) and meant and allowed.is_usual(meant)
    ]
    return f". Is it {', or '.join(guesses[:2])}?" if guesses else ""


def _slips(value: float) -> list[tuple[str | tuple[str, ...], str, float]]:
    """The ending of a key, a slip, and the value that was meant if it was made."""
    frequencies = ("_year", "_well", "_hour", "_transfer", "_per_h")
    power = 10.0 ** int(f"{value:e}".partition("e")[2])
    return [
        (
            frequencies,
            "missing the minus of its exponent",
            value / power / power if power > 1 else 0,
        ),
        ("_mm", "in metres", 1000 * value),
        ("_mm", "in inches", 25.4 * value),
        ("_c", "in kelvin", value - 273.15),
        ("_c", "in °F", (value - 32) / 1.8),
        ("_barg", "in psi", value / 14.504),
        (("_barg", "_bar"), "in kPa", value / 100),
        ("_kpa", "in pascals", value / 1000),
        ("_kpa", "in bar", 100 * value),
        ("_kw_m2", "in W/m²", value / 1000),
        ("_kg_s", "in kg/h", value / 3600),
        ("wind_m_s", "in km/h", value / 3.6),
        ("_kg", "in tonnes", 1000 * value),
        ("_km", "in metres", value / 1000),
        ("_m", "in millimetres", value / 1000),
        ("_m", "in kilometres", 1000 * value),
        ("_time_s", "in minutes", 60 * value),
        ("_min", "in seconds", value / 60),
        ("_months", "in hours", value / 730),
        ("_percent", "a fraction and not a percentage", 100 * value),
        ("_fatality", "in millions", 1e6 * value),
    ]


def _within(location: Location, value: object) -> Iterator[tuple[Location, float]]:
    if isinstance(value, float | int):
        if not isinstance(value, bool):
            yield location, value
    elif isinstance(value, tuple | list | dict):
        for step, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _within((*location, step), item)
