"""The release cases: each failure of each item, on each branch of its isolation."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from qra_lib import tables
from qra_lib._text import words
from qra_lib._units import ZERO_C_K
from qra_lib.analysis.outflow import rate_kg_s
from qra_lib.analysis.plant.failures import BLOWOUT, Failure
from qra_lib.consequence.substances import Substance
from qra_lib.frequency import ignition
from qra_lib.study.sections import facility_items as items
from qra_lib.study.sections.facility import NO_ISOLATION, PURPLE_BOOK, Facility, spelt
from qra_lib.study.sections.facility_releases import CaseRelease
from qra_lib.study.sections.facility_tables import AT_ONCE, HOLE, SEVERED, TEN_MINUTES
from qra_lib.study.sections.scenarios import absolute_pa

NOT_ISOLATED, ISOLATED = "not isolated", "isolated"
BLOWN_DOWN, NOT_BLOWN_DOWN = "isolated and blown down", "isolated but not blown down"
_TEN_MINUTES_S = 600.0


@dataclass(frozen=True)
class Branch:
    name: str
    probability: float
    fed_s: float | None = None
    blowdown_mm: float | None = None


@dataclass(frozen=True)
class Case:
    item: items.Item
    failure: Failure
    branch: Branch
    release: CaseRelease
    rate_kg_s: float | None
    """At first. None if it is all released at once."""

    @property
    def frequency_per_year(self) -> float:
        return self.failure.per_year * self.branch.probability


def of_item(
    facility: Facility, item: items.Item, failures: list[Failure], substance: Substance
) -> Iterator[Case]:
    held_kg = inventory_kg(item, substance)
    base = CaseRelease.of(facility, item)
    # Without a register, cases of one fluid share their action cards.
    base = _with(base, hazard=base.hazard or f"Release of {words(item.substance).lower()}")
    for failure in failures:
        release = _release(base, item, failure, substance, held_kg)
        rate = None if release.mass_kg else rate_kg_s(release, substance)
        if release.event in ("", items.BURST):
            release = _with(release, **_ignition(facility, item, substance, release, rate))
        for branch in _branches(facility, item, failure, rate or 0.0):
            name = ", ".join(filter(None, (item.name, failure.name, branch.name)))
            own = _with(release, name=name)
            if branch.fed_s and isinstance(item, items.Fed):
                fed = {"isolation_time_s": branch.fed_s, "inflow_kg_s": item.feed_kg_s}
                own = _with(own, **fed, blowdown_mm=branch.blowdown_mm)
            yield Case(item, failure, branch, own, rate)


def inventory_kg(item: items.Item, substance: Substance) -> float | None:
    """What it holds, between its valves. None for a well."""
    from qra_lib.consequence import blowdown

    volume_m3 = getattr(item, "volume_m3", None)
    if isinstance(item, items.Pipeline) and item.between_valves_km:
        volume_m3 = math.pi / 4 * (item.bore_mm / 1000) ** 2 * 1000 * item.between_valves_km
    if volume_m3 is None:
        return None
    state = item.conditions()
    barg = state.get("pressure_barg")
    density = blowdown.stored_density_kg_m3(
        substance=substance,
        phase=state["phase"],
        pressure_pa=None if barg is None else absolute_pa(barg),
        temperature_k=state.get("temperature_c", 0) + ZERO_C_K,
    )
    return float(volume_m3 * density)


def _with(release: CaseRelease, **keys: Any) -> CaseRelease:
    return release.model_copy(update=keys)


def _release(
    base: CaseRelease,
    item: items.Item,
    failure: Failure,
    substance: Substance,
    held_kg: float | None,
) -> CaseRelease:
    if failure.kind == BLOWOUT:
        return _with(base, discharge_coefficient=None)
    if failure.kind == TEN_MINUTES:
        trial = _with(base, hole_mm=10.0)
        scale = (held_kg or 0) / _TEN_MINUTES_S / (rate_kg_s(trial, substance) or math.inf)
        return _with(base, hole_mm=10 * math.sqrt(scale), duration_min=_TEN_MINUTES_S / 60)
    if failure.kind not in (HOLE, SEVERED):
        return _all_at_once(base, item, failure, held_kg)
    release = _with(base, hole_mm=failure.hole_mm, inventory_kg=held_kg)
    if isinstance(item, items.Pipeline):
        if item.between_valves_km:
            line = {"line_length_km": item.between_valves_km, "line_bore_mm": item.bore_mm}
            release = _with(release, **line, inventory_kg=None)
        if failure.hole_mm == item.bore_mm:
            failure = replace(failure, kind=SEVERED)
    if failure.kind == SEVERED:
        return _with(release, both_ends=True, discharge_coefficient=1.0)
    return release


def _all_at_once(
    base: CaseRelease, item: items.Item, failure: Failure, held_kg: float | None
) -> CaseRelease:
    unused = dict.fromkeys(["vertical_share", "height_m", "discharge_coefficient", "head_m"])
    event = items.BURST if failure.kind == AT_ONCE else failure.kind
    release = _with(base, **unused, mass_kg=held_kg, event=event)
    if event != items.BURST and item.ignition:
        release = _with(release, immediate_ignition=1.0)
    if isinstance(item, items.Vessel) and event == items.BLEVE:
        return _with(release, burst_pressure_barg=item.burst_pressure_barg)
    if isinstance(item, items.Tank) and event == items.TANK_FIRE:
        return _with(release, bund_area_m2=item.area_m2, bund_height_m=None)
    if isinstance(item, items.Tank) and item.bund_area_m2 and item.bund_height_m:
        # The surge leaves the bund holding less, as if its wall were lower.
        kept_m = (1 - (item.overtopping_share or 0)) * item.volume_m3 / item.bund_area_m2
        if item.overtopping_share:
            return _with(release, bund_height_m=min(item.bund_height_m, kept_m))
    return release


def _branches(facility: Facility, item: items.Item, failure: Failure, rate: float) -> list[Branch]:
    if not isinstance(item, items.Fed) or failure.kind not in (HOLE, SEVERED):
        return [Branch("", 1.0)]
    longest_s = 60 * facility.unisolated_min
    if spelt(item.isolation) == NO_ISOLATION:
        return [Branch(NOT_ISOLATED, 1.0, longest_s)]
    system = facility.systems()[spelt(item.isolation)]
    works = system.success if rate >= (system.least_detected_kg_s or 0) else 0.0
    found = [Branch(ISOLATED, works, system.time_s)]
    if isinstance(item, items.ProcessSection) and item.blowdown_mm:
        fails = item.blowdown_failure or 0.0
        found = [
            Branch(BLOWN_DOWN, works * (1 - fails), system.time_s, item.blowdown_mm),
            Branch(NOT_BLOWN_DOWN, works * fails, system.time_s),
        ]
    found.append(Branch(NOT_ISOLATED, 1 - works, max(longest_s, system.time_s)))
    return [branch for branch in found if branch.probability > 0]


def _ignition(
    facility: Facility,
    item: items.Item,
    substance: Substance,
    release: CaseRelease,
    rate: float | None,
) -> dict[str, float]:
    """Immediate ignition, and delayed ignition given none at once, before any source on the map."""
    if not item.ignition:
        return {}
    fluid = "gas of low reactivity" if substance.is_methane_rich else "other gas"
    by_book = ignition.immediate(
        fluid="liquid" if release.phase == "liquid" else fluid,
        rate_kg_s=rate or 0.0,
        mass_kg=release.mass_kg or 0.0,
    )
    if spelt(item.ignition) == PURPLE_BOOK:
        return {"immediate_ignition": by_book, "delayed_ignition": item.delayed_ignition or 0.0}
    curve = facility.curves()[spelt(item.ignition)]
    total = float(
        ignition.on_curve(
            rate_kg_s=rate or math.inf,
            rates_kg_s=curve["rate_kg_s"],
            probabilities=curve["probability"],
        )
    )
    total = min(total, 1.0)
    if release.mass_kg and release.phase != "liquid":
        # The curves are for leaks, and would all but rule out the fireball of a burst.
        return {"immediate_ignition": by_book, "delayed_ignition": total}
    at_once = min(tables.load("ignition_curves")["immediate"], total)
    if facility.immediate_share is not None:
        at_once = facility.immediate_share * total
    late = (total - at_once) / (1 - at_once) if at_once < 1 else 0.0
    return {"immediate_ignition": at_once, "delayed_ignition": late if late > 1e-12 else 0.0}
