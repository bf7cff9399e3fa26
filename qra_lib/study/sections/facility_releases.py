"""A release case of a facility, as a row like those that a study lists in `site_risk`."""

from typing import Any

from pydantic import PrivateAttr

from qra_lib.frequency import scenarios
from qra_lib.study.sections.facility import Facility
from qra_lib.study.sections.facility_items import BURST, Item
from qra_lib.study.sections.site_risk_releases import RiskRelease


class CaseRelease(RiskRelease):
    item: str
    """The item of the facility, or the congested area, where it happens."""
    event: str = ""
    """What sets it apart from the item's leaks on the risk matrix, if anything."""
    both_ends: bool = False
    """Whether a pipe is severed, and flows from both ends."""
    blowdown_mm: float | None = None
    _leak: Any = PrivateAttr(default=None)

    @classmethod
    def of(cls, facility: Facility, item: Item, **keys: Any) -> "CaseRelease":
        """With the item's conditions, unless `keys` has others. A key that is None is left out."""
        is_gas = item.conditions()["phase"] == "gas"
        values: dict[str, Any] = item.conditions() | {
            "name": item.name,
            "item": item.name,
            "hazard": item.hazard or facility.hazard,
            "model": "integral",
            "discharge_coefficient": facility.gas_discharge_coefficient
            if is_gas
            else facility.liquid_discharge_coefficient,
            "immediate_ignition": 0.0,
            "delayed_ignition": 0.0,
            "explosion_share": facility.explosion_share or 0.0,
            "flame_mach": facility.flame_mach,
        }
        return cls.model_construct(**values | keys)

    @property
    def subject(self) -> str:
        return self.item

    @property
    def is_severed(self) -> bool:
        return self.both_ends or super().is_severed

    @property
    def vent_over_hole(self) -> float:
        if not (self.blowdown_mm and self.hole_mm and self.discharge_coefficient):
            return 0.0
        # An orifice is credited with the coefficient of a sharp edge, however the leak flows.
        holes = 2 if self.is_severed else 1
        return 0.62 * self.blowdown_mm**2 / (holes * self.discharge_coefficient * self.hole_mm**2)

    def scenario(self, ignition: str) -> str:
        """An item's holes share their scenarios. Ranked apart, each would seem less likely."""
        if self.event not in ("", BURST):
            return f"{self.item}, {self.event}"
        return ", ".join(filter(None, (self.item, self.event, ignition)))


class AreaBlast(CaseRelease):
    """The explosion of `congested_mass_kg` in a congested area. Nothing is released."""

    def outcome_rows(self) -> list[tuple[str, str, str, float]]:
        return [("Explosion", "Congested", scenarios.EXPLOSION, 1.0)]

    def scenario(self, ignition: str) -> str:
        return f"{self.item}, explosion"
