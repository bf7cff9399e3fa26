"""The ways in which each item of a facility loses its fluid, and how often."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from qra_lib._text import number
from qra_lib.frequency import parts
from qra_lib.study.sections import facility_items as items
from qra_lib.study.sections import facility_tables as tables
from qra_lib.study.sections.facility import PURPLE_BOOK, Facility, purple_book_rows, spelt
from qra_lib.study.sections.facility_tables import AT_ONCE, HOLE, SEVERED, TEN_MINUTES

BLOWOUT = "blowout"
IOGP, BOOK, OWN = "IOGP (2019)", "Purple Book (1999)", "The study"
_WIDEST_TENTH_MM = 50.0


@dataclass(frozen=True)
class Failure:
    kind: str
    """A failure of `PartFrequency`, a blowout, or an event that burns from the start."""
    hole_mm: float | None
    per_year: float
    record: str
    """Where the frequency comes from."""

    @property
    def name(self) -> str:
        if self.kind in (HOLE, SEVERED):
            size = f"{number(self.hole_mm or 0, 6)} mm"
            return f"{size} hole" if self.kind == HOLE else f"{size} pipe severed"
        return {AT_ONCE: items.BURST, TEN_MINUTES: "emptying in ten minutes"}.get(
            self.kind, self.kind
        )


def of_parts(facility: Facility) -> Iterator[tuple[tables.Part, list[Failure]]]:
    """Each row of the parts count, with its failures in a whole year of use."""
    records = {name: facility.record(name) for name in ("iogp", PURPLE_BOOK)}
    chosen = {row.name: row.frequencies or facility.frequencies for row in facility.sections}
    own = {spelt(row.part) for row in facility.part_frequencies}
    for part in facility.parts:
        entry = records[chosen[part.section]][spelt(part.part)]
        if isinstance(entry, str):
            found = _by_class(entry, part.diameter_mm, facility.hole_classes)
        else:
            found = _as_listed(entry, part.diameter_mm, OWN if spelt(part.part) in own else BOOK)
        yield part, _times(found, part.count or part.length_m or 0.0)


def of_items(facility: Facility, lengths_km: Mapping[str, float]) -> dict[str, list[Failure]]:
    """By item, with like failures added up. `lengths_km` are those of the pipelines."""
    found: dict[str, list[Failure]] = {item.name: [] for item in facility.items}
    for part, failures in of_parts(facility):
        found[part.section] += failures
    for hole in facility.pipeline_holes:
        per_year = hole.frequency_per_km_year * lengths_km[hole.pipeline]
        found[hole.pipeline].append(Failure(HOLE, hole.hole_mm, per_year, OWN))
    for item in facility.items:
        share = getattr(item, "share_of_year", None) or 1.0
        listed = _times(_added([*found[item.name], *_of_its_own(item)]), share)
        found[item.name] = [each for each in listed if each.per_year]
        kind = escalated_failure(item) if facility.escalation.add_frequency else ""
        if kind and kind not in {each.kind for each in found[item.name]}:
            found[item.name].append(Failure(kind, None, 0.0, "Escalation"))
    return found


def escalated_failure(item: items.Item) -> str:
    """The kind of failure to which escalation adds. Empty if it adds to none."""
    if isinstance(item, items.Tank):
        return items.ESCALATED
    if isinstance(item, items.Vessel) and not item.mounded:
        return items.BLEVE if item.ignition else items.ESCALATED
    return ""


def _by_class(part: str, bore_mm: float, classes: Sequence[tables.HoleClass]) -> list[Failure]:
    bounds = [row.from_mm for row in classes]
    yearly = parts.by_class(part=part, diameter_mm=bore_mm, from_mm=bounds)
    return [
        Failure(HOLE, min(row.hole_mm or bore_mm, bore_mm), float(per_year), IOGP)
        for row, per_year in zip(classes, yearly, strict=True)
        if per_year > 0
    ]


def _as_listed(rows: Sequence[tables.PartFrequency], bore_mm: float, record: str) -> list[Failure]:
    start = max(size for row in rows if (size := row.from_diameter_mm or 0) <= bore_mm)
    found = []
    for row in rows:
        if (row.from_diameter_mm or 0) != start:
            continue
        kind, hole_mm = {
            HOLE: (HOLE, min(row.hole_mm or 0, bore_mm)),
            tables.TENTH: (HOLE, _tenth(bore_mm)),
            tables.FULL_BORE: (HOLE, bore_mm),
            SEVERED: (SEVERED, bore_mm),
        }.get(row.failure, (row.failure, None))
        found.append(Failure(kind, hole_mm, row.per_item_year or row.per_m_year or 0.0, record))
    return found


def _tenth(bore_mm: float) -> float:
    return min(round(bore_mm / 10, 6), _WIDEST_TENTH_MM)


def _of_its_own(item: items.Item) -> Iterator[Failure]:
    if isinstance(item, items.Tank):
        yield Failure(HOLE, item.leak_hole_mm, item.leak_per_year, OWN)
        yield Failure(AT_ONCE, None, item.failure_per_year, OWN)
        yield Failure(items.TANK_FIRE, None, item.fire_per_year, OWN)
    elif isinstance(item, items.Vessel):
        given = {
            HOLE: item.leak_per_year,
            TEN_MINUTES: item.emptying_per_year,
            AT_ONCE: item.burst_per_year,
        }
        rows = [row for row in purple_book_rows() if row.part == "storage vessel"]
        for usual in _as_listed(rows, 1000 * item.diameter_m, BOOK):
            own = given[usual.kind]
            yield usual if own is None else replace(usual, per_year=own, record=OWN)
        yield Failure(items.BLEVE, None, item.bleve_per_year or 0.0, OWN)
    elif isinstance(item, items.Loading):
        uses = item.hours_per_year or item.transfers_per_year or 0.0
        leak = item.leak_per_hour or item.leak_per_transfer or 0.0
        rupture = item.rupture_per_hour or item.rupture_per_transfer or 0.0
        yield Failure(HOLE, _tenth(item.diameter_mm), uses * leak, OWN)
        yield Failure(SEVERED, item.diameter_mm, uses * rupture, OWN)
    elif isinstance(item, items.Well):
        each = item.blowout_per_well or item.blowout_per_well_year or 0.0
        yield Failure(BLOWOUT, None, each * (item.wells_per_year or item.wells or 0), OWN)


def _times(failures: Iterable[Failure], factor: float) -> list[Failure]:
    return [replace(each, per_year=factor * each.per_year) for each in failures]


def _added(failures: Iterable[Failure]) -> list[Failure]:
    """Holes come first, from the smallest."""
    groups: dict[str, list[Failure]] = {}
    for each in sorted(failures, key=lambda each: each.hole_mm or float("inf")):
        groups.setdefault(each.name, []).append(each)
    return [
        replace(
            alike[0],
            per_year=sum(each.per_year for each in alike),
            record="; ".join(dict.fromkeys(each.record for each in alike)),
        )
        for alike in groups.values()
    ]
