"""The releases of the `site_risk` block: what escapes, how it may ignite, and whom it harms.

Substances, probits, terrain and the models' tables are those of the block `consequences`.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import Field

from qra_lib.consequence.substances import Substance
from qra_lib.frequency.scenarios import outcome_rows
from qra_lib.study.section import Fault, Section, repeats, unknown_names
from qra_lib.study.sections import scenarios
from qra_lib.study.sections.consequence_tables import Stability
from qra_lib.study.sections.wind import Bearing
from qra_lib.study.table import Table, lookup, no_rows
from qra_lib.study.values import Fraction, Name, NonNegative, Positive, Text

if TYPE_CHECKING:
    import pandas as pd

    from qra_lib.risk.site.leak import Vulnerability

_WIDEST_GAP_DEG = 90.0
_NOT_FOR_A_LIQUID = (
    *("vertical_share", "deliberate_ignition", "ignited_after_min", "fireball_mass_kg"),
    *("burst_pressure_barg", "decline_min"),
)


class RiskRelease(scenarios.Dispersing):
    hazard: Text = ""
    """Its hazard in the register."""
    vertical_share: Fraction | None = None
    """How often it is a free jet, straight up. Otherwise it is level and obstructed."""
    immediate_ignition: Fraction
    """The probability that it ignites at once."""
    delayed_ignition: Fraction
    """If it does not, the probability that it ignites late, by accident."""
    explosion_share: Fraction | None = None
    """The share of late ignitions that explode. The Purple Book has 0.4."""
    flame_mach: Positive | None = None
    """The flame speed of such an explosion, from 0.2 to 5.2."""
    congested_mass_kg: Positive | None = None
    """The most fuel that can explode. Left out, it is all the flammable cloud."""
    deliberate_ignition: Fraction | None = None
    """If it has not ignited by accident, the probability that it is lit on purpose."""
    ignited_after_min: Positive | None = None
    """When that is done."""
    fireball_mass_kg: Positive | None = None
    """The fuel in the fireball of an immediate ignition. Left out, a jet has none, and a mass
    released at once has all that is airborne."""
    burst_pressure_barg: Positive | None = None
    """Makes a liquefied gas's `mass_kg` a BLEVE at this pressure, with all of it in the ball."""
    decline_min: Positive | None = None
    """The standard deviation of a toxic gas's decline. Left out, it follows the cloud's spread."""

    def problems(self) -> Iterator[Fault]:
        yield from super().problems()
        if not self.hole_mm:
            yield from self._missing(["phase"], "a release")
        if not self.has_end:
            yield (), "needs either `duration_min` or `inventory_kg`"
        if self.explosion_share:
            yield from self._missing(["flame_mach"], "an explosion")
        if self.phase == "liquid":
            yield from self._unused(_NOT_FOR_A_LIQUID, "on a liquid")
        elif self.phase:
            yield from self._direction_problems()
            if self.delayed_ignition:
                yield from self._missing(["explosion_share"], "late ignition, even if it is 0,")
            if self.deliberate_ignition:
                yield from self._missing(["ignited_after_min"], "deliberate ignition")
            elif self.deliberate_ignition is None:
                yield from self._unused(["ignited_after_min"], "without `deliberate_ignition`")
            if not (self.mass_kg and self.phase == "liquefied_gas"):
                yield from self._unused(
                    ["burst_pressure_barg"], "but on a liquefied gas's `mass_kg`"
                )

    def _direction_problems(self) -> Iterator[Fault]:
        if not self.mass_kg:
            yield from self._missing(["height_m", "vertical_share"], "a gas")
            return
        unused = ["vertical_share", "deliberate_ignition", "height_m"]
        yield from self._unused(unused, "on a mass released at once, which starts on the ground")
        if (self.fireball_mass_kg or 0) > self.mass_kg:
            yield ("fireball_mass_kg",), "must not be above `mass_kg`"

    @property
    def burns(self) -> bool:
        return bool(self.immediate_ignition or self.delayed_ignition or self.deliberate_ignition)

    def needs(self) -> list[str]:
        if self.phase == "liquid":
            return ["heat_of_combustion_j_kg", "burning_rate_kg_m2_s"] if self.burns else []
        needs = ["molar_mass_kg_mol"]
        if self.burns or self.vertical_share:
            needs.append("heat_capacity_ratio")
        if self.burns:
            needs.append("heat_of_combustion_j_kg")
        if self.delayed_ignition:
            needs.append("lower_flammable_limit")
        if self.phase == "liquefied_gas":
            needs.append("boiling_point_k")
        if self.burst_pressure_barg:
            needs += scenarios.BOILING
        return needs

    def branches(self) -> dict[str, Any]:
        """The arguments of `frequency.scenarios.outcomes`."""
        return {
            "vertical_share": self.vertical_share,
            "immediate_ignition": self.immediate_ignition,
            "delayed_ignition": self.delayed_ignition,
            "explosion_share": self.explosion_share or 0.0,
            "deliberate_ignition": self.deliberate_ignition or 0.0,
            "sudden": bool(self.mass_kg),
        }

    @property
    def subject(self) -> str:
        """What a caution calls it."""
        return self.name

    def outcome_rows(self) -> list[tuple[str, str, str, float]]:
        """The name, direction, ignition and probability of each outcome."""
        return outcome_rows(**self.branches())

    def scenario(self, ignition: str) -> str:
        """What the risk matrix calls its outcomes with this kind of ignition."""
        return f"{self.name}, {ignition}"

    def scenario_names(self) -> list[str]:
        return list(dict.fromkeys(self.scenario(row[2]) for row in self.outcome_rows()))

    def gases(self, substance: Substance) -> list[str]:
        """The toxic gases that it gives, unlit or burning."""
        if (gas := substance.toxic_component) is None:
            return []
        has_fumes = gas == "h2s" and self.burns and self.phase != "liquid" and not self.mass_kg
        return [gas, "so2"] if has_fumes else [gas]


class Concentration(Section):
    release: Name
    """The release, at its own rate, whose toxic cloud this describes."""
    wind_from: Bearing
    """Where the wind blows from: degrees, or a compass point such as NNE."""
    wind_m_s: Positive
    """The wind at 10 m in which it was found."""
    stability: Stability | None = None
    """The Pasquill class. Rows with none stand for every class that has no rows of its own."""
    distance_m: Positive
    """Downwind of the source."""
    concentration_ppm: Annotated[NonNegative, Field(le=1e6)]
    """Of the toxic gas, at head height on the cloud's centre line, at full scale."""
    sigma_y_m: Positive | None = None
    """The cloud's crosswind spread. Left out, it is that over flat ground."""

    def problems(self) -> Iterator[Fault]:
        if self.wind_from == "calm":
            yield ("wind_from",), "needs a direction; calms are shared out by the wind rose"


class VulnerabilityRow(Section):
    heat_exposure_s: Positive
    """The longest exposure to heat."""
    toxic_exposure_min: Positive
    """The longest exposure to a toxic gas."""
    certain_flux_kw_m2: Annotated[Positive, Field(ge=10)]
    """From here up everyone dies, indoors too. Below it buildings protect in full."""
    clothing_factor: Fraction
    """Below that flux, the deaths outdoors over those of unprotected people."""
    indoor_toxic_factor: Fraction
    """The deaths from gas indoors over those outdoors."""
    certain_overpressure_bar: Positive
    """From here up everyone dies."""
    indoor_overpressure_bar: Annotated[Positive, Field(ge=0.01)]
    """From here up some die indoors."""
    indoor_blast_deaths: Fraction
    """The share who do."""

    def problems(self) -> Iterator[Fault]:
        if self.indoor_overpressure_bar > self.certain_overpressure_bar:
            yield ("indoor_overpressure_bar",), "must not be above `certain_overpressure_bar`"


class Releases(Section):
    releases: Table[RiskRelease] = no_rows(RiskRelease)
    """The kinds of release, beside those of a `facility`. Any number of sources can share one."""
    concentrations: Table[Concentration] = no_rows(Concentration)
    """From a wind tunnel or a terrain model, in place of dispersion over flat ground."""
    vulnerability: Table[VulnerabilityRow] = lookup(VulnerabilityRow, "vulnerability")
    """One row: how long people are exposed, and how well they are protected."""

    def problems(self) -> Iterator[Fault]:
        yield from repeats("releases", self.releases)
        if len(self.vulnerability) != 1:
            yield ("vulnerability",), "needs exactly one row"
        names = [release.name for release in self.releases]
        yield from unknown_names("concentrations", self.concentrations, "release", "release", names)
        yield from self._concentration_problems()

    @property
    def people(self) -> "Vulnerability":
        from qra_lib.risk.site.leak import Vulnerability

        return Vulnerability(**self.vulnerability[0].model_dump(exclude=set(Section.model_fields)))

    def scenario_names(self) -> list[str]:
        """What the risk matrix calls each release and kind of ignition."""
        return [name for row in self.releases for name in row.scenario_names()]

    def measured(self, release: str) -> "pd.DataFrame | None":
        if not any(row.release == release for row in self.concentrations):
            return None
        table = self.concentrations.to_frame().rename(columns={"wind_from": "wind_from_deg"})
        table = table[table.release == release].astype({"wind_from_deg": float, "sigma_y_m": float})
        return table.assign(stability=table.stability.fillna(""))

    def _concentration_problems(self) -> Iterator[Fault]:
        runs: dict[tuple[object, ...], dict[float, list[int]]] = {}
        for index, row in enumerate(self.concentrations):
            directions = runs.setdefault((row.release, row.stability, row.wind_m_s), {})
            directions.setdefault(float(row.wind_from) % 360, []).append(index)
        for directions in runs.values():
            bearings = sorted(directions)
            for bearing, onward in zip(bearings, [*bearings[1:], bearings[0] + 360], strict=True):
                rows = [self.concentrations[index] for index in directions[bearing]]
                first = ("concentrations", directions[bearing][0])
                if onward - bearing > _WIDEST_GAP_DEG:
                    gap = f"no direction follows within {_WIDEST_GAP_DEG:g}°, in this weather"
                    yield (*first, "wind_from"), gap
                if not 2 <= len(rows) == len({row.distance_m for row in rows}):
                    yield (*first, "distance_m"), "each direction needs two or more, all different"
                if len({row.sigma_y_m is None for row in rows}) > 1:
                    yield (*first, "sigma_y_m"), "give it at every distance or at none"
