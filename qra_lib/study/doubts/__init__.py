"""What is valid in a study, but looks like a slip. The analyst mends it or confirms it."""

from collections.abc import Iterator
from dataclasses import dataclass

from qra_lib.study import input_ranges
from qra_lib.study.doubts import places, rows, weather
from qra_lib.study.errors import Location
from qra_lib.study.schema import Study
from qra_lib.study.section import Section
from qra_lib.study.table import Table


@dataclass(frozen=True)
class Found:
    location: Location
    message: str
    reason: str
    """Why the analyst holds it to be right. Empty until it is confirmed."""


def of(study: Study) -> Iterator[Found]:
    holders = dict(_holders((), study))
    found = [each for location, holder in holders.items() for each in _of_one(location, holder)]
    for location, message in (*found, *places.doubts(study, holders)):
        yield Found(location, message, _reason(location, holders))


def _holders(
    location: Location, value: object
) -> Iterator[tuple[Location, Section | Table[Section]]]:
    """Each section, table and row that the study gives."""
    if isinstance(value, Section):
        yield location, value
        for key, inner in value.__dict__.items():
            if not isinstance(inner, str | float | int | None) and key in value.model_fields_set:
                yield from _holders((*location, key), inner)
    elif isinstance(value, Table | tuple | list | dict):
        if isinstance(value, Table):
            yield location, value
        for step, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _holders((*location, step), item)


def _of_one(location: Location, holder: Section | Table[Section]) -> Iterator[tuple[Location, str]]:
    if isinstance(holder, Table):
        found = list(rows.repeats(holder))
    else:
        found = list(weather.doubts(holder))
        for inner, value, allowed in input_ranges.numbers(holder):
            if not allowed.is_usual(value):
                low, high = allowed.usual
                slip = input_ranges.slip(str(inner[0]), value, allowed) or "."
                found.append((inner, f"{value:g} is outside the usual {low:g} to {high:g}{slip}"))
    yield from (((*location, *inner), message) for inner, message in found)


def _reason(location: Location, holders: dict[Location, Section | Table[Section]]) -> str:
    """Only the row or the block that holds a value, or that row's table, can confirm it."""
    depth = max(depth for depth in range(len(location) + 1) if location[:depth] in holders)
    key, table = str(next(iter(location[depth:]), "")), holders.get(location[: depth - 1])
    for holder in (holders[location[:depth]], *([table] if isinstance(table, Table) else [])):
        mark = holder.confirmed
        if reason := mark.get(key, "") if isinstance(mark, dict) else mark:
            return reason
    return ""
