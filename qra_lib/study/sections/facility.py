"""The `facility` block: a plant, described once, from which its release cases follow."""

from collections.abc import Iterator, Mapping
from functools import cache
from itertools import pairwise
from typing import Annotated, Any

from pydantic import Field

from qra_lib import tables
from qra_lib._hints import closest
from qra_lib.frequency import scenarios
from qra_lib.frequency.parts import iogp_parts
from qra_lib.study.errors import Location, unknown
from qra_lib.study.section import Fault, Section, repeats, unknown_names
from qra_lib.study.sections import facility_items as items
from qra_lib.study.sections import facility_tables as rows
from qra_lib.study.sections._escaping import Share
from qra_lib.study.sections.facility_items import Item
from qra_lib.study.sections.site_risk_places import Place
from qra_lib.study.table import Table, lookup, no_rows
from qra_lib.study.values import Fraction, Positive, Text

PURPLE_BOOK, NO_ISOLATION = "purple book", "none"
ITEM_TABLES = ("sections", "tanks", "vessels", "loading", "wells", "pipelines")


def spelt(name: str) -> str:
    """A name from a table of the template, whatever its case and spacing."""
    return " ".join(name.replace("_", " ").casefold().split())


@cache
def purple_book_rows() -> tuple[rows.PartFrequency, ...]:
    return tuple(map(rows.PartFrequency.model_validate, tables.load("purple_book_leaks")["rows"]))


class Facility(Section):
    sections: Table[items.ProcessSection] = no_rows(items.ProcessSection)
    """The process plant, cut at its isolation valves."""
    parts: Table[rows.Part] = no_rows(rows.Part)
    """The parts count of each section."""
    tanks: Table[items.Tank] = no_rows(items.Tank)
    """Atmospheric storage."""
    vessels: Table[items.Vessel] = no_rows(items.Vessel)
    """Bullets, spheres and parked tankers of liquefied gas."""
    loading: Table[items.Loading] = no_rows(items.Loading)
    """Hoses and arms."""
    wells: Table[items.Well] = no_rows(items.Well)
    """Blowouts."""
    pipelines: Table[items.Pipeline] = no_rows(items.Pipeline)
    """Each has its corners in `routes` of the block `site_risk`."""
    pipeline_holes: Table[rows.PipelineHole] = no_rows(rows.PipelineHole)
    """How often each pipeline has each hole."""
    hazard: Text = ""
    """The register's hazard for every item that names none."""
    frequencies: items.Frequencies = "iogp"
    """The record of how often parts leak."""
    part_frequencies: Table[rows.PartFrequency] = no_rows(rows.PartFrequency)
    """The study's own record, for the parts that it names."""
    hole_classes: Table[rows.HoleClass] = lookup(rows.HoleClass, "hole_classes")
    """Into which IOGP's leaks are sorted."""
    gas_discharge_coefficient: Share = 1.0
    """For every hole in a gas."""
    liquid_discharge_coefficient: Share = 0.62
    """For a hole in a liquid or a liquefied gas. A severed pipe has 1."""
    isolation_systems: Table[rows.IsolationSystem] = no_rows(rows.IsolationSystem)
    """The study's own, beside the template's."""
    unisolated_min: Positive = Field(default=30.0, title="Feed of a leak that is not isolated")
    """How long a leak is fed if it is not isolated, before the supply is stopped some other way."""
    ignition_curves: Table[rows.CurvePoint] = no_rows(rows.CurvePoint)
    """The study's own, beside the template's."""
    immediate_share: Fraction | None = None
    """The share of a curve's ignitions that are immediate. Left out, immediate ignition has the
    probability 0.001, and the rest is delayed."""
    ignition_sources: Table[rows.IgnitionSource] = no_rows(rows.IgnitionSource)
    """Each adds to the delayed ignition of any cloud that reaches it."""
    congested_areas: Table[rows.CongestedArea] = no_rows(rows.CongestedArea)
    """Where a cloud that ignites late explodes."""
    explosion_share: Fraction | None = None
    """In place of `congested_areas`: the share of late ignitions in which the whole cloud
    explodes. The Purple Book has 0.4."""
    flame_mach: Positive | None = None
    """The flame speed of those explosions, from 0.2 to 5.2."""
    escalation: rows.Escalation = Field(default_factory=rows.Escalation)
    """What fires and blasts do to the tanks and vessels."""
    credible_per_year: Annotated[Fraction, Field(gt=0)] = Field(
        default=1e-4, title="Least frequency of a credible case"
    )
    """An item's most credible case is its worst that is at least this frequent."""

    def problems(self) -> Iterator[Fault]:
        if not self.items:
            yield (), f"needs at least one row in `{'`, `'.join(ITEM_TABLES)}`"
        seen = set()
        for key in (*ITEM_TABLES, "congested_areas"):
            for index, row in enumerate(getattr(self, key)):
                if row.name in seen:
                    yield (key, index, "name"), f"{row.name!r} is used twice"
                seen.add(row.name)
        yield from repeats("isolation_systems", self.isolation_systems)
        yield from repeats("ignition_sources", self.ignition_sources)
        yield from self._class_problems()
        yield from self._part_problems()
        yield from self._pipeline_problems()
        yield from self._curve_problems()
        for location, item in self.located():
            for key, message in (*self._isolation_faults(item), *self._ignition_faults(item)):
                yield (*location, key), message
        if self.congested_areas and self.explosion_share is not None:
            yield ("explosion_share",), "has no effect beside `congested_areas`; leave it out"
        elif bool(self.explosion_share) != bool(self.flame_mach):
            yield ("flame_mach",), "give it with an `explosion_share`, and only then"

    def located(self) -> Iterator[tuple[Location, Item]]:
        """Each item, with its table and its index there."""
        for key in ITEM_TABLES:
            yield from (((key, index), item) for index, item in enumerate(getattr(self, key)))

    @property
    def items(self) -> list[Item]:
        return [item for _, item in self.located()]

    def places(self) -> Iterator[tuple[str, Place]]:
        """Of each item but the pipelines."""
        for key in ITEM_TABLES[:-1]:
            yield from ((item.name, item.place()) for item in getattr(self, key))

    def systems(self) -> dict[str, rows.IsolationSystem]:
        """The template's isolation systems and the study's, by their names as `spelt`."""
        table = tables.load("isolation")
        template = [rows.IsolationSystem(source=table["source"], **row) for row in table["rows"]]
        return {spelt(row.name): row for row in (*template, *self.isolation_systems)}

    def curves(self) -> dict[str, Mapping[str, Any]]:
        """The template's ignition curves and the study's, by their names as `spelt`."""
        own: dict[str, dict[str, Any]] = {}
        for point in self.ignition_curves:
            empty = {"name": point.curve, "rate_kg_s": [], "probability": []}
            curve = own.setdefault(spelt(point.curve), empty)
            curve["rate_kg_s"].append(point.rate_kg_s)
            curve["probability"].append(point.probability)
        return {spelt(row["name"]): row for row in tables.load("ignition_curves")["rows"]} | own

    def record(self, name: str) -> dict[str, str | list[rows.PartFrequency]]:
        """By a part's name as `spelt`: its rows, or its name in IOGP's table."""
        found: dict[str, str | list[rows.PartFrequency]] = {}
        if name != PURPLE_BOOK:
            found = {spelt(part): part for part in iogp_parts()}
        for listed in (purple_book_rows() if name == PURPLE_BOOK else (), self.part_frequencies):
            by_part: dict[str, list[rows.PartFrequency]] = {}
            for row in listed:
                by_part.setdefault(spelt(row.part), []).append(row)
            found |= by_part
        return found

    def scenario_items(self) -> dict[str, str]:
        """All that the risk matrix may call its scenarios, each with its item or area."""
        ignitions = [
            *(scenarios.AT_ONCE, scenarios.FLASH_FIRE, scenarios.EXPLOSION),
            *(scenarios.DELIBERATE, scenarios.NOT_IGNITED),
        ]
        endings = [*ignitions, *(f"{items.BURST}, {each}" for each in ignitions)]
        endings += [items.BLEVE, items.TANK_FIRE, items.ESCALATED]
        names = {f"{item.name}, {ending}": item.name for item in self.items for ending in endings}
        return names | {f"{area.name}, explosion": area.name for area in self.congested_areas}

    def _class_problems(self) -> Iterator[Fault]:
        yield from repeats("hole_classes", self.hole_classes)
        bounds = [row.from_mm for row in self.hole_classes]
        if not bounds or any(low >= high for low, high in pairwise(bounds)):
            yield ("hole_classes",), "needs rows whose `from_mm` rises from one to the next"
            return
        for index, (row, end) in enumerate(zip(self.hole_classes, [*bounds[1:], 1e9], strict=True)):
            if row.hole_mm is None and index < len(bounds) - 1:
                yield ("hole_classes", index, "hole_mm"), "only the last class may leave it out"
            elif row.hole_mm and not row.from_mm <= row.hole_mm <= end:
                yield ("hole_classes", index, "hole_mm"), "must lie within its class"

    def _part_problems(self) -> Iterator[Fault]:
        sections = {row.name: row for row in self.sections}
        yield from unknown_names("parts", self.parts, "section", "section", sections)
        records = {name: self.record(name) for name in ("iogp", PURPLE_BOOK)}
        for index, part in enumerate(self.parts):
            if section := sections.get(part.section):
                record = records[section.frequencies or self.frequencies]
                for key, message in self._faults_of_part(part, record):
                    yield ("parts", index, key), message
        counted = {part.section for part in self.parts if part.count or part.length_m}
        if all(part.section in sections for part in self.parts):
            for index, name in enumerate(sections):
                if name not in counted:
                    message = f"{name!r} has no parts, so it would never leak; add them to `parts`"
                    yield ("sections", index, "name"), message
        # A company's table may list parts that this plant lacks, but a misspelt one must not pass.
        own = {spelt(row.part) for row in self.part_frequencies}
        used = {spelt(part.part) for part in self.parts}
        for index, row in enumerate(self.part_frequencies):
            name = spelt(row.part)
            is_known = name in used or name in map(spelt, iogp_parts())
            if not is_known and closest(name, sorted(used - own)):
                yield ("part_frequencies", index, "part"), unknown("part", row.part, used - own)

    def _faults_of_part(
        self, part: rows.Part, record: Mapping[str, str | list[rows.PartFrequency]]
    ) -> Iterator[tuple[str, str]]:
        if (entry := record.get(spelt(part.part))) is None:
            yield "part", f"{unknown('part', part.part, record)}; or add it to `part_frequencies`"
            return
        if isinstance(entry, str):
            by_length = {bool(iogp_parts()[entry].get("by_length"))}
            least_mm = min((row.from_mm for row in self.hole_classes), default=0)
        else:
            by_length = {row.per_m_year is not None for row in entry}
            least_mm = min(row.from_diameter_mm or 0 for row in entry)
        if by_length != {part.length_m is not None}:
            given, wanted = (
                ("count", "length_m") if part.length_m is None else ("length_m", "count")
            )
            yield given, f"the frequency of {part.part!r} goes by its `{wanted}`; give that"
        if part.diameter_mm < least_mm:
            yield "diameter_mm", f"is below {least_mm:g} mm, where its frequencies start"

    def _pipeline_problems(self) -> Iterator[Fault]:
        lines = {row.name: row for row in self.pipelines}
        yield from unknown_names(
            "pipeline_holes", self.pipeline_holes, "pipeline", "pipeline", lines
        )
        seen = set()
        for index, row in enumerate(self.pipeline_holes):
            location = ("pipeline_holes", index, "hole_mm")
            if row.pipeline in lines and row.hole_mm > (bore := lines[row.pipeline].bore_mm):
                yield location, f"is wider than the line; give its bore of {bore:g} for a rupture"
            elif (row.pipeline, row.hole_mm) in seen:
                yield location, f"{row.pipeline!r} has this hole in an earlier row"
            seen.add((row.pipeline, row.hole_mm))
        holed = {row.pipeline for row in self.pipeline_holes if row.frequency_per_km_year}
        for index, name in enumerate(lines):
            if name not in holed:
                yield ("pipelines", index, "name"), "has no frequency in `pipeline_holes`"

    def _curve_problems(self) -> Iterator[Fault]:
        last: dict[str, float] = {}
        for index, point in enumerate(self.ignition_curves):
            if point.rate_kg_s <= last.get(spelt(point.curve), 0):
                yield ("ignition_curves", index, "rate_kg_s"), "must rise from row to row"
            last[spelt(point.curve)] = point.rate_kg_s

    def _isolation_faults(self, item: Item) -> Iterator[tuple[str, str]]:
        if not isinstance(item, items.Fed):
            return
        known = [*self.systems(), NO_ISOLATION]
        if spelt(item.isolation) not in known:
            yield "isolation", unknown("isolation system", item.isolation, known)
        elif spelt(item.isolation) == NO_ISOLATION and getattr(item, "blowdown_mm", None):
            yield "blowdown_mm", "has no effect without isolation; leave it out"

    def _ignition_faults(self, item: Item) -> Iterator[tuple[str, str]]:
        if spelt(item.ignition) == PURPLE_BOOK:
            is_line = isinstance(item, items.Pipeline)
            if item.delayed_ignition is None and (is_line or not self.ignition_sources):
                either = "" if is_line else ", or list `ignition_sources`"
                message = (
                    f"is missing; the Purple Book gives only immediate ignition. Give it{either}"
                )
                yield "delayed_ignition", message
            return
        if item.delayed_ignition is not None:
            yield "delayed_ignition", "is used only with `ignition: purple book`"
        if not item.ignition:
            return
        curves = self.curves()
        if (curve := curves.get(spelt(item.ignition))) is None:
            yield "ignition", unknown("ignition curve", item.ignition, [*curves, PURPLE_BOOK])
        elif curve.get("only_liquids") and getattr(item, "phase", "") != "liquid":
            yield "ignition", "is a curve for liquids; a gas or a liquefied gas needs one for gas"
        elif curve.get("needs_bund") and not getattr(item, "bund_area_m2", None):
            yield "ignition", "is a curve for a bunded liquid, but `bund_area_m2` is not given"
