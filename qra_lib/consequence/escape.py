"""One release, from what is stored to what enters the air. Every chapter takes it from here."""

import math
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, Literal, cast

import numpy as np

from qra_lib.consequence import _cubic, evaporation, expansion, pool_fire, substances, volatility
from qra_lib.consequence import phase as phases
from qra_lib.consequence.atmosphere import GAS_CONSTANT, PRESSURE_PA, SHORTEST_AVERAGE_S, Air
from qra_lib.consequence.evaporation import Ground, Pool
from qra_lib.consequence.expansion import KEPT_MOMENTUM, Expanded
from qra_lib.consequence.history import ENDLESS_S, History, Steady
from qra_lib.consequence.integral import Area, Jet, Puff, Source
from qra_lib.consequence.substances import Substance

Purpose = Literal["flammable", "toxic"]

_LEAST_SHARE = 1e-6
_CRYOGENIC_BELOW_K = 250.0
"""A fluid whose critical temperature is lower is stored cold, and any other under pressure."""
_PUFF_EXPOSURE_S, _POOL_EXPOSURE_S = 1800.0, 3600.0


@dataclass(frozen=True, kw_only=True)
class Hole:
    diameter_m: float
    discharge_coefficient: float
    head_m: float = 0.0
    pipe_length_m: float = 0.0


@dataclass(frozen=True)
class Feed:
    """One of the sources of a cloud."""

    source: Source
    most_mole_fraction: float = 1.0
    """Over a pool the air holds no more vapour than saturates it."""
    beyond_circle_m: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Escape:
    substance: Substance
    phase: str
    outflow: History
    is_sudden: bool = False
    is_severed: bool = False
    """Whether it comes from the two ends of a line."""
    hole: Hole | None = None
    pressure_pa: float | None = None
    temperature_k: float | None = None
    """As stored. None is the air's, or the boiling point of what cannot be kept that warm."""
    vapour_temperature_k: float | None = None
    """If given, all of it is a vapour at this temperature."""
    velocity_m_s: float | None = None
    """Of a gas with no hole. None is the speed of sound, or nothing for a vapour."""
    height_m: float = 0.0
    elevation_deg: float = 0.0
    obstructed: bool = True
    ground: Ground = field(default_factory=Ground)

    @property
    def exposure_s(self) -> float:
        """The time for which a toxic level such as an AEGL is chosen."""
        if self.phase == "liquid":
            return max(self.outflow.duration_s, _POOL_EXPOSURE_S)
        return _PUFF_EXPOSURE_S if self.is_sudden else self.outflow.duration_s

    def stored_k(self, air_k: float) -> float:
        if self.temperature_k is not None:
            return self.temperature_k
        if self.phase == "gas":
            return air_k
        if self.phase == "liquefied_gas":
            if not self.substance.fluids:
                return air_k
            if (critical_k := _cubic.of(self.substance).critical_k) > _CRYOGENIC_BELOW_K:
                return min(air_k, 0.95 * critical_k)
        return min(air_k, phases.bubble_point_k(self.substance))

    def jet(self, air_k: float) -> Expanded | None:
        """At the air's pressure and the first rate. None for a liquid with no vapour pressure."""
        return _expanded(self, air_k)

    def pool_share(self, air_k: float) -> float:
        """The share of the mass that reaches the ground as a liquid."""
        return _pool_share(self, air_k)

    def pool(self, air: Air) -> Pool | None:
        share, jet = self.pool_share(air.temperature_k), self.jet(air.temperature_k)
        if share < _LEAST_SHARE:
            return None
        liquid, at_k = self.substance, self.stored_k(air.temperature_k)
        if jet is not None:
            liquid, at_k = jet.flash.liquid, jet.flash.temperature_k
        weather = replace(air, averaging_time_s=SHORTEST_AVERAGE_S)
        return evaporation.spreading(liquid, self.outflow.scaled(share), at_k, weather, self.ground)

    def fire_diameter_m(self, air: Air, *, late: bool) -> float:
        """Of its pool fire; 0 if it leaves no pool.

        Lit at once, a fed pool is as wide as just burns its feed. Lit late, or spilt at once, it
        burns at the widest that it has spread.
        """
        pool = self.pool(air)
        if self.is_sudden or self.phase != "liquid":
            return pool.widest_m if pool and (late or self.is_sudden) else 0.0
        rate = self.outflow.for_fire().rate_kg_s
        steady = float(pool_fire.diameter(substance=self.substance, rate_kg_s=rate))
        # The fire cannot be wider than all the liquid would spread, unburnt.
        volume = self.outflow.total_kg / (self.substance.liquid_density_kg_m3 or 700)
        most_m2 = min(self.ground.most_area_m2(volume), volume / self.ground.thickness_m)
        if self.ground.bund_area_m2 and not late:
            most_m2 = min(most_m2, self.ground.bund_area_m2)
        steady = min(steady, math.sqrt(4 * most_m2 / math.pi))
        return max(steady, pool.widest_m) if late and pool else steady

    def feeds(self, air: Air, purpose: Purpose) -> list[Feed]:
        """The jet or the puff, and the vapour of any pool, as steady sources for that purpose."""
        found = []
        jet, rained = self.jet(air.temperature_k), self.pool_share(air.temperature_k)
        if jet is not None and rained < 1 - _LEAST_SHARE:
            found.append(Feed(self._airborne(jet.airborne(rained), 1 - rained, purpose)))
        if jet is not None and (pool := self.pool(air)) and pool.evaporated_kg.any():
            found += _pool_vapour(pool, purpose, self.ground)
        # No trial has checked the lift-off, and gas that is wrongly lifted kills nobody on paper.
        if purpose == "toxic":
            return [replace(feed, source=_held_down(feed.source)) for feed in found]
        return found

    def _airborne(self, jet: Expanded, share: float, purpose: Purpose) -> Source:
        if self.is_sudden:
            return Puff(
                substance=jet.substance,
                mass_kg=share * self.outflow.total_kg,
                temperature_k=jet.rest_temperature_k,
                liquid_fraction=jet.rest_liquid_fraction,
            )
        rate, duration = _steady(self.outflow.scaled(share), purpose)
        if self.is_severed and self.elevation_deg:
            # The two jets meet in their crater, and their speed returns as heat.
            jet = replace(
                jet,
                velocity_m_s=KEPT_MOMENTUM * jet.velocity_m_s,
                temperature_k=jet.rest_temperature_k,
                liquid_fraction=jet.rest_liquid_fraction,
            )
        return Jet.of(
            jet.at_rate(rate),
            height_m=self.height_m,
            elevation_deg=self.elevation_deg,
            duration_s=None if duration > ENDLESS_S / 2 else duration,
            obstructed=self.obstructed,
        )


def _held_down(source: Source) -> Source:
    changed: Any = source
    return cast(Source, replace(changed, held_down=True))


def _steady(history: History, purpose: Purpose) -> Steady:
    return history.for_fire() if purpose == "flammable" else history.for_dose()


@lru_cache(maxsize=512)
def _expanded(escape: Escape, air_k: float) -> Expanded | None:
    substance, at_k = escape.substance, escape.stored_k(air_k)
    if escape.phase != "gas" and escape.vapour_temperature_k is None:
        if not volatility.is_known(substance):
            return None
    elif escape.hole is None or escape.vapour_temperature_k is not None:
        return _plain_gas(escape, air_k)
    if escape.hole is not None:
        return _from_hole(escape, escape.hole, at_k)
    return expansion.with_velocity(
        substance=substance,
        phase=escape.phase,
        pressure_pa=None,
        temperature_k=at_k,
        rate_kg_s=escape.outflow.for_fire().rate_kg_s,
        velocity_m_s=None,
        obstructed=escape.obstructed,
    )


@lru_cache(maxsize=512)
def _pool_share(escape: Escape, air_k: float) -> float:
    if (jet := escape.jet(air_k)) is None:
        return 1.0
    if escape.is_sudden or (escape.phase == "liquid" and escape.hole is None):
        return jet.flash.pool_share
    return expansion.rain_out(jet=jet, height_m=escape.height_m, air_temperature_k=air_k)


def _from_hole(escape: Escape, hole: Hole, at_k: float) -> Expanded:
    return expansion.from_hole(
        substance=escape.substance,
        phase=escape.phase,
        pressure_pa=escape.pressure_pa or (PRESSURE_PA if escape.phase == "liquid" else None),
        temperature_k=at_k,
        hole_diameter_m=hole.diameter_m,
        discharge_coefficient=hole.discharge_coefficient,
        head_m=hole.head_m,
        pipe_length_m=hole.pipe_length_m,
        obstructed=escape.obstructed,
    )


def _plain_gas(escape: Escape, air_k: float) -> Expanded:
    """A gas whose stored pressure is not known, or whose temperature in the open is given."""
    gas, at_k = (
        volatility.of(escape.substance),
        escape.vapour_temperature_k or escape.stored_k(air_k),
    )
    heat_capacity, gas_constant = (
        gas.vapour_heat_capacity_j_kg_k,
        GAS_CONSTANT / gas.molar_mass_kg_mol,
    )
    ratio = heat_capacity / (heat_capacity - gas_constant)
    velocity = math.sqrt(2 * ratio * gas_constant * at_k / (ratio + 1))
    if escape.velocity_m_s is not None:
        velocity = min(escape.velocity_m_s, 2 * velocity)
    elif escape.vapour_temperature_k is not None and not (escape.hole or escape.elevation_deg):
        velocity = 0.0
    return Expanded(
        substance=escape.substance,
        rate_kg_s=escape.outflow.for_fire().rate_kg_s,
        velocity_m_s=velocity,
        temperature_k=max(at_k - velocity**2 / (2 * heat_capacity), 0.2 * at_k),
        liquid_fraction=0.0,
        rest_temperature_k=at_k,
        rest_liquid_fraction=0.0,
        droplet_diameter_m=0.0,
        flash=expansion.Flash(temperature_k=at_k, flash_share=1.0, liquid=escape.substance),
    )


def _pool_vapour(pool: Pool, purpose: Purpose, ground: Ground) -> list[Feed]:
    """A mixture's light ends leave first, so a toxic one is followed by itself."""
    liquid, shares = pool.substance, np.ones(pool.evaporated_kg.shape[1])
    if purpose == "toxic" and len(shares) > 1:
        pure = [substances.portion(liquid, moles) for moles in np.eye(len(shares))]
        shares = np.array([each.toxic_mass_fraction for each in pure])
    history = pool.vapour(shares)
    if not history.total_kg > 0:
        return []
    rate, duration = _steady(history, purpose)
    # The pool is taken as it is while most of that leaves it.
    weights = np.diff(history.mass_kg) * history.rate_kg_s(pool.time_s[:-1]) / history.total_kg
    flows = pool.evaporated_kg / np.maximum(pool.evaporated_kg.sum(axis=1, keepdims=True), 1e-300)
    masses = np.average(flows, axis=0, weights=weights)
    molar_masses = [part.molar_mass_kg_mol for part, _ in volatility.components(liquid)]
    diameter = math.sqrt(4 * np.average(pool.area_m2, weights=weights) / math.pi)
    source = Area(
        substance=substances.portion(liquid, masses / molar_masses),
        rate_kg_s=rate / float(masses @ shares),
        diameter_m=diameter,
        temperature_k=float(np.average(pool.temperature_k, weights=weights)),
        duration_s=duration,
    )
    return [Feed(source, float(pool.saturation.max()), ground.beyond_circle_m(diameter))]
