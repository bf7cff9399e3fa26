"""What is released, into what air, and how people withstand it: the inputs of `effects`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from qra_lib.consequence import volatility
from qra_lib.consequence.atmosphere import ROUGHNESS_M, Air
from qra_lib.consequence.dispersion import Rows
from qra_lib.consequence.escape import Escape
from qra_lib.consequence.harm import Probit
from qra_lib.consequence.substances import Substance

if TYPE_CHECKING:
    import pandas as pd


Phase = Literal["gas", "liquefied_gas", "liquid"]


@dataclass(frozen=True, kw_only=True, eq=False)
class Leak:
    name: str
    substance: Substance
    phase: Phase
    rate_kg_s: float
    duration_s: float
    height_m: float
    ignited_after_s: float | None = None
    """When it is lit, in the outcomes where that is done on purpose."""
    fireball_mass_kg: float | None = None
    bund_area_m2: float | None = None
    flame_mach: float | None = None
    congested_mass_kg: float | None = None
    """The most fuel that can take part in an explosion. None is all the flammable cloud."""
    decline_s: float | None = None
    """σ of the concentration's decline. None is the cloud's own spread over the wind speed."""
    measured: "pd.DataFrame | None" = None
    """Concentrations of the toxic gas that replace the dispersion model's: see `measured`."""
    escape: Escape | None = None
    """Its source term, for the integral model. None takes the screening models."""
    screening_model: Literal["auto", "gaussian", "dense_gas"] = "auto"
    burst_pressure_pa: float | None = None
    """Of a BLEVE."""
    has_probit: bool = True
    """False leaves out the toxic part of a liquid."""
    explodes_in_areas: bool = False
    """Whether the blast of its cloud is counted at the congested areas, and not with it."""
    is_blast: bool = False
    """Whether it is only the explosion of `congested_mass_kg`, with nothing released."""

    @property
    def is_sudden(self) -> bool:
        return self.escape is not None and self.escape.is_sudden

    @property
    def gives_vapour(self) -> bool:
        """Whether any cloud of it is assessed."""
        if self.phase != "liquid":
            return not self.is_blast
        return self.escape is not None and volatility.is_known(self.substance)

    @property
    def toxic_gas(self) -> str | None:
        return self.substance.toxic_component if self.gives_vapour and self.has_probit else None


@dataclass(frozen=True)
class Weather:
    stability: str
    wind_m_s: float
    """At 10 m."""

    def __str__(self) -> str:
        return f"{self.stability} {self.wind_m_s:.6g} m/s"


@dataclass(frozen=True, kw_only=True)
class Vulnerability:
    """The row of the table `vulnerability`."""

    heat_exposure_s: float
    toxic_exposure_min: float
    certain_flux_kw_m2: float
    clothing_factor: float
    indoor_toxic_factor: float
    certain_overpressure_bar: float
    indoor_overpressure_bar: float
    indoor_blast_deaths: float


@dataclass(frozen=True, kw_only=True)
class Setting:
    """What all the releases of a study share."""

    air_temperature_k: float
    relative_humidity: float
    terrain: str
    vulnerability: Vulnerability
    probits: Mapping[str, Probit]
    """For "heat" and for each toxic gas."""
    gases: Mapping[str, Substance] = field(default_factory=dict)
    """The study's own substances, where a toxic gas is not the template's."""
    coefficients: Rows | None = None
    dense_gas_curves: Rows | None = None
    blast_curves: Rows | None = None
    roughness_m: float | None = None
    """None is the terrain's."""
    flames: dict[tuple[object, ...], list[Any]] = field(
        default_factory=dict, init=False, compare=False, repr=False
    )
    """The heat profiles that were last worked out in this setting."""

    def air(self, weather: Weather) -> Air:
        return Air(
            weather.wind_m_s,
            weather.stability,
            self.roughness_m or ROUGHNESS_M[self.terrain],
            self.air_temperature_k,
            self.relative_humidity,
        )
