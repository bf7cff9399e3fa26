"""What every row of the `consequences` block says about what escapes, and onto what."""

from collections.abc import Iterable, Iterator
from typing import Annotated, Literal

from pydantic import Field

from qra_lib._units import ATMOSPHERE_PA, ZERO_C_K
from qra_lib.consequence.substances import Substance
from qra_lib.study.section import Fault, Section
from qra_lib.study.values import Choice, Fraction, Name, NonNegative, Number, Positive

Celsius = Annotated[Number, Field(gt=-273, le=600)]
Share = Annotated[Fraction, Field(gt=0)]

BUND_KEYS = ["bund_area_m2", "bund_length_m", "bund_width_m", "bund_height_m"]
GROUND_KEYS = [*BUND_KEYS, "surface", "least_thickness_mm"]
LINE_KEYS = ["line_length_km", "line_bore_mm"]

_HOLE_KEYS = {
    "gas": (["pressure_barg", "temperature_c"], []),
    "liquid": (["pressure_barg"], ["head_m", "temperature_c"]),
    "liquefied_gas": (["temperature_c"], ["pressure_barg", "head_m", "pipe_length_m"]),
}
BOILING = ["heat_of_vaporisation_j_kg", "liquid_heat_capacity_j_kg_k"]


def absolute_pa(barg: float) -> float:
    return 1e5 * barg + ATMOSPHERE_PA


class Scenario(Section):
    name: Name
    """Other blocks refer to the scenario by this name."""
    substance: Name
    """A name from the substance table, or from `substances`."""

    def needs(self) -> list[str]:
        """The properties of the substance that its model reads."""
        return ["heat_of_combustion_j_kg"]

    def _missing(self, keys: Iterable[str], who: str) -> Iterator[Fault]:
        for key in keys:
            if getattr(self, key) is None:
                yield (key,), f"is missing; {who} needs it"

    def _unused(self, keys: Iterable[str], when: str) -> Iterator[Fault]:
        for key in keys:
            if getattr(self, key) is not None:
                yield (key,), f"has no effect {when}; leave it out"


class Release(Scenario):
    rate_kg_s: Positive | None = None
    """The release rate. Give this, or a hole and its conditions."""
    hole_mm: Positive | None = None
    """The hole's diameter."""
    phase: Choice[Literal["gas", "liquid", "liquefied_gas"]] | None = None
    """The state behind the hole."""
    pressure_barg: Annotated[NonNegative, Field(le=1500)] | None = None
    """The pressure behind the hole. Without it a liquefied gas is at its vapour pressure."""
    temperature_c: Celsius | None = None
    """The stored temperature. Without a hole, or for a liquid, it is the air's if left out."""
    discharge_coefficient: Share | None = None
    """About 0.62 for a sharp-edged hole, and 1 for a full bore or if in doubt."""
    head_m: NonNegative | None = None
    """The depth of liquid over the hole."""
    pipe_length_m: NonNegative | None = None
    """The pipe along which a liquefied gas can boil. Without it the hole is in a wall."""
    isolation_time_s: Positive | None = None
    """How long the leak is fed before the valves close."""
    inventory_kg: NonNegative | None = None
    """What escapes after that, or all that an unfed vessel holds. Through a hole, a gas's rate
    then falls with its pressure, and a liquid's with its head."""
    line_length_km: Annotated[Positive, Field(ge=0.01, le=1000)] | None = None
    """Between the valves of a line of gas or liquefied gas, in place of `inventory_kg`."""
    line_bore_mm: Annotated[Positive, Field(ge=10, le=2000)] | None = None
    """That line's inside diameter. A hole as wide as this severs it, and both ends flow."""
    inflow_kg_s: NonNegative | None = None
    """The most that the supply delivers until isolation. Left out, it holds its pressure."""

    def problems(self) -> Iterator[Fault]:
        conditions = ["pressure_barg", "temperature_c", "head_m", "pipe_length_m"]
        if self.rate_kg_s and self.hole_mm:
            yield (), "give either `rate_kg_s` or `hole_mm`, not both"
        elif not self.hole_mm:
            unused = [key for key in conditions if key != "temperature_c" or not self.phase]
            unused += ["discharge_coefficient", *LINE_KEYS, "inflow_kg_s"]
            yield from self._unused(unused, "without `hole_mm`")
        else:
            yield from self._missing(["phase", "discharge_coefficient"], "a hole")
        if self.hole_mm and self.phase:
            required, optional = _HOLE_KEYS[self.phase]
            state = self.phase.replace("_", " ")
            yield from self._missing(required, f"a {state}")
            others = [key for key in conditions if key not in required + optional]
            yield from self._unused(others, f"on a {state}")
            if self.pressure_barg == 0 and not self.head_m:
                yield ("pressure_barg",), "nothing flows at 0 barg without `head_m`"
        if self.line_length_km or self.line_bore_mm:
            yield from self._missing([*LINE_KEYS, "isolation_time_s"], "a line")
            yield from self._unused(["inventory_kg"], "on a line, whose contents are computed")
            if self.phase == "liquid":
                yield ("line_length_km",), "is for a gas or a liquefied gas; give `inventory_kg`"
        elif self.isolation_time_s:
            yield from self._missing(["inventory_kg"], "an isolated leak, even if it is 0,")
        elif self.inventory_kg == 0:
            yield ("inventory_kg",), "must be above 0 without `isolation_time_s`"
        if self.inflow_kg_s is not None:
            yield from self._missing(["isolation_time_s"], "an inflow")
        yield from self._amount_problems()

    def phase_faults(self, substance: Substance) -> Iterator[Fault]:
        """Whether the substance can be stored in that phase, and will flow."""
        if self.phase is None or self.temperature_c is None:
            return
        from qra_lib.consequence import phase

        at_k = self.temperature_c + ZERO_C_K
        pressure_pa = None if self.pressure_barg is None else absolute_pa(self.pressure_barg)
        if fault := phase.fault(
            substance=substance, phase=self.phase, pressure_pa=pressure_pa, temperature_k=at_k
        ):
            yield ("phase",), fault
        elif self.hole_mm and pressure_pa is None and not self.head_m:
            bubble_pa = phase.bubble_pressure_pa(substance=substance, temperature_k=at_k)
            if (bubble_pa or 0) <= absolute_pa(0.001):
                yield (
                    ("temperature_c",),
                    "nothing flows, as it does not boil; give `pressure_barg` or `head_m`",
                )

    @property
    def is_limited(self) -> bool:
        """Whether an inventory or a line's valves end it."""
        return self.inventory_kg is not None or self.line_length_km is not None

    @property
    def is_severed(self) -> bool:
        return bool(self.line_bore_mm and (self.hole_mm or 0) >= self.line_bore_mm)

    @property
    def vent_over_hole(self) -> float:
        """The effective area of a blowdown valve that opens at isolation, over the hole's."""
        return 0.0

    def _amount_problems(self) -> Iterator[Fault]:
        if not self.has_rate:
            yield ("rate_kg_s",), "is empty; give it, or `hole_mm` and its conditions"

    @property
    def has_rate(self) -> bool:
        return bool(self.rate_kg_s or self.hole_mm)

    @property
    def discharge_method(self) -> str:
        """Its key in `tables/methods`; empty if the rate is given."""
        kind = "flashing" if self.phase == "liquefied_gas" else self.phase
        return f"{kind}_discharge" if self.hole_mm else ""

    def discharge_needs(self, substance: Substance) -> list[str]:
        return {
            "gas_discharge": []
            if substance.fluids
            else ["molar_mass_kg_mol", "heat_capacity_ratio"],
            "liquid_discharge": ["liquid_density_kg_m3"],
        }.get(self.discharge_method, [])

    @property
    def given_duration_s(self) -> float | None:
        return None


class Spilling(Release):
    """A release whose liquid, if it has any, forms a pool."""

    bund_area_m2: Positive | None = None
    """The floor of the bund or tank that holds the pool, taken as round."""
    bund_length_m: Positive | None = None
    """With `bund_width_m`, a rectangular bund in place of `bund_area_m2`."""
    bund_width_m: Positive | None = None
    """Its other side."""
    bund_height_m: Positive | None = None
    """What the wall cannot hold overflows. Left out, the bund holds it all."""
    surface: Choice[Literal["concrete", "soil", "water"]] | None = None
    """What the pool lies on. Left out, it is concrete."""
    least_thickness_mm: Annotated[Positive, Field(ge=0.1, le=1000)] | None = None
    """The depth at which the pool stops spreading. Left out, it is 5 on land and 2 on water."""

    def problems(self) -> Iterator[Fault]:
        yield from super().problems()
        if self.bund_length_m or self.bund_width_m:
            yield from self._missing(["bund_length_m", "bund_width_m"], "a rectangular bund")
            yield from self._unused(["bund_area_m2"], "beside a length and a width")
        elif not self.bund_area_m2:
            yield from self._unused(["bund_height_m"], "without a bund's area or sides")

    @property
    def bund_floor_m2(self) -> float | None:
        if self.bund_length_m and self.bund_width_m:
            return self.bund_length_m * self.bund_width_m
        return self.bund_area_m2
