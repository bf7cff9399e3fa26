"""A pool that spreads, and boils or evaporates, on land or on water."""

import math
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from qra_lib import tables
from qra_lib._arrays import Array, not_negative, positive
from qra_lib.consequence import phase, substances, volatility
from qra_lib.consequence._solve import rising_root
from qra_lib.consequence.atmosphere import GAS_CONSTANT, GRAVITY_M_S2, PRESSURE_PA, VON_KARMAN, Air
from qra_lib.consequence.history import History
from qra_lib.consequence.substances import Substance
from qra_lib.consequence.volatility import Volatility

__all__ = ["pool"]

AT_ONCE_S = 0.5
"""The first time step, in which a mass that is spilt at once arrives."""

_LONGEST_FEED_S, _AFTER_FEED_S = 86_400.0, 3600.0
_WATER_KG_M3 = 1000.0
_RADIATION_W_M2_K4 = 0.97 * 5.67e-8
_AIR_J_M3_K = 1.2 * 1004
_LEAST_WIND_M_S = 0.5
# For Brighton's model, from ALOHA (2013). The liquid's roughness is assumed.
_POOL_ROUGHNESS_M, _TURBULENT_SCHMIDT = 4e-4, 0.85
_AIR_VISCOSITY_M2_S, _HEAT_DIFFUSIVITY_M2_S, _WATER_DIFFUSIVITY_M2_S = 1.5e-5, 2.0e-5, 2.39e-5
_WIND_EXPONENTS = {"A": 0.108, "B": 0.112, "C": 0.120, "D": 0.142, "E": 0.203, "F": 0.253}
_HIGHEST_SATURATION = 0.98
_SETTLED_K = 1e-5


@dataclass(frozen=True, kw_only=True)
class Ground:
    """What a liquid falls on."""

    surface: str = "concrete"
    """A row of the table `surfaces`."""
    least_thickness_m: float | None = None
    """None is the surface's own."""
    bund_area_m2: float | None = None
    bund_height_m: float | None = None
    """None holds any amount."""
    bund_width_m: float | None = None
    """The shorter side of a rectangular bund."""

    @property
    def thickness_m(self) -> float:
        return self.least_thickness_m or float(_surface(self.surface)["least_thickness_m"])

    def most_area_m2(self, volume_m3: float) -> float:
        """What a bund allows: its own floor, and round it whatever has overflowed."""
        if self.bund_area_m2 is None:
            return math.inf
        overflow = volume_m3 - self.bund_area_m2 * (self.bund_height_m or math.inf)
        return self.bund_area_m2 + max(overflow, 0) / self.thickness_m

    def beyond_circle_m(self, diameter_m: float) -> float:
        """How far the ends of a pool in a long bund stand outside a circle of the same area."""
        if self.bund_width_m is None or self.bund_area_m2 is None:
            return 0.0
        length = min(math.pi / 4 * diameter_m**2, self.bund_area_m2) / self.bund_width_m
        return max(length - diameter_m, 0) / 2


@dataclass(frozen=True, eq=False)
class Pool:
    """Each array has a row for each step in time."""

    substance: Substance
    time_s: Array
    """The ends of the steps, from 0."""
    area_m2: Array
    temperature_k: Array
    saturation: Array
    """The mole fraction of vapour at the surface."""
    evaporated_kg: Array
    """In that step, with a column for each component."""
    left_kg: float

    @property
    def widest_m(self) -> float:
        return math.sqrt(4 * self.area_m2.max() / math.pi)

    def vapour(self, share_by_component: ArrayLike = 1.0) -> History:
        masses = (self.evaporated_kg * np.asarray(share_by_component)).sum(axis=1)
        return History.of(self.time_s, np.append(0, masses.cumsum()))


def pool(
    substance: str | Substance,
    mass_kg: float,
    diameter_m: float,
    temperature_k: float,
    air: Air,
    time_s: ArrayLike,
    surface: str = "concrete",
) -> Array:
    """The evaporation in kg/s of a pool of fixed size, on ground as warm as the air, at night.

    Each component leaves at j u* C, with C its saturated concentration by Raoult's law and j
    Brighton's coefficient, which is raised by -ln(1 - y) / y for a vapour of mole fraction y. That
    cools the pool, and the ground, the air and the sky's radiation warm it. A pool at its bubble
    point boils off all the heat that it gets, and none starts warmer. ALOHA (2013), section 3.3.

    >>> air = Air(5, "D", roughness_m=0.03, temperature_k=288.15, relative_humidity=0.6)
    >>> round(float(pool("benzene", 1000, 3.57, 288.15, air, time_s=60)), 2)  # ALOHA: 0.0215
    0.02
    """
    times, liquid = not_negative("time_s", time_s), substances.get(substance)
    if not volatility.is_known(liquid):
        liquid.require("molar_mass_kg_mol")
        liquid.require("boiling_point_k")
    area = math.pi / 4 * float(positive("diameter_m", diameter_m)) ** 2
    spilt = History((0.0, AT_ONCE_S), (0.0, float(not_negative("mass_kg", mass_kg))))
    temperature = float(positive("temperature_k", temperature_k))
    ground, end_s = Ground(surface=surface), float(times.max(initial=0))
    return _follow(liquid, spilt, temperature, air, ground, end_s, area).vapour().rate_kg_s(times)


@lru_cache(maxsize=20_000)  # A plant's pools, at about 15 kB each.
def spreading(liquid: Substance, feed: History, at_k: float, air: Air, ground: Ground) -> Pool:
    """The pool of a spill, until an hour after it ends. A spill is followed for a day at most.

    Its radius grows at sqrt(2 g' h) for the depth h, after Briscoe and Shaw in ALOHA (2013), until
    it meets a bund or has thinned to the least thickness. It evaporates as `pool` has it.
    """
    feed = feed.until(_LONGEST_FEED_S)
    return _follow(liquid, feed, at_k, air, ground, feed.duration_s + _AFTER_FEED_S, None)


def _steps(end_s: float) -> list[float]:
    times = [0.0, AT_ONCE_S]
    while times[-1] <= end_s:
        now = times[-1]
        times.append(now + max(min(0.1 * now, max(15, 0.03 * now)), AT_ONCE_S))
    return times


def _follow(
    liquid: Substance,
    feed: History,
    feed_k: float,
    air: Air,
    ground: Ground,
    end_s: float,
    fixed_area_m2: float | None,
) -> Pool:
    parts, fractions = zip(*_components(liquid), strict=True)
    molar_mass = np.array([part.molar_mass_kg_mol for part in parts])
    heat_capacity = np.array([part.liquid_heat_capacity_j_kg_k for part in parts])
    feed_shares = molar_mass * fractions / (molar_mass @ fractions)
    density = liquid.liquid_density_kg_m3 or volatility.of(liquid).liquid_density_kg_m3
    surface, feed_k = _surface(ground.surface), min(feed_k, phase.bubble_point_k(liquid))
    gravity = GRAVITY_M_S2
    if ground.surface == "water":  # A liquid that is denser is taken to float all the same.
        gravity *= max(1 - density / _WATER_KG_M3, 0.05)
    times = np.array(_steps(end_s))
    fed, wetted = np.diff(feed.by(times)), np.zeros(len(times) - 1)
    mass, evaporated = np.zeros(len(parts)), np.zeros((len(fed), len(parts)))
    areas, temperatures, saturations = np.zeros((3, len(fed)))
    root_steps = np.diff(np.sqrt(np.maximum(times[:, None] - times[:-1], 0)), axis=0)
    area, at_k, sinking_m_s = 0.0, feed_k, 0.0
    for step, step_s in enumerate(np.diff(times).tolist()):
        mass = mass + fed[step] * feed_shares
        if not (total := float(mass.sum())) > 1e-9 * feed.total_kg:
            continue
        at_k += (feed_k - at_k) * float(fed[step]) / total
        volume = total / density
        area = fixed_area_m2 or min(
            area + 2 * math.sqrt(2 * math.pi * gravity * volume) * step_s,
            # The depth that counts is that at the step's end, after what boils off during it.
            volume / (ground.thickness_m + sinking_m_s * step_s),
            ground.most_area_m2(volume),
        )
        wetted[step] = max(area - wetted.sum(), 0)
        # Each ring of ground has been cooling since the pool first reached it.
        mean_root_s = root_steps[step] @ wetted / wetted.sum()
        from_below = surface.get("transfer_w_m2_k", 0) * step_s
        if "conductivity_w_m_k" in surface:
            reach = math.sqrt(math.pi * surface["diffusivity_m2_s"])
            from_below = 2 * surface["conductivity_w_m_k"] * float(mean_root_s) / reach
        diameter = math.sqrt(4 * area / math.pi)
        radiation = (
            _RADIATION_W_M2_K4 * (at_k + air.temperature_k) * (at_k**2 + air.temperature_k**2)
        )
        from_air = _AIR_J_M3_K * transfer_m_s(_HEAT_DIFFUSIVITY_M2_S, diameter, air)
        balance = _Balance(
            parts,
            mass.tolist(),
            [area * step_s * transfer_m_s(_diffusivity(part), diameter, air) for part in parts],
            held_j_k=float(mass @ heat_capacity),
            start_k=at_k,
            gain_j_k=area * (from_below + (radiation + from_air) * step_s),
            air_k=air.temperature_k,
        )
        at_k = balance.temperature_k()
        evaporated[step], saturations[step] = balance.evaporated_kg(at_k)
        mass = mass - evaporated[step]
        sinking_m_s = float(evaporated[step].sum()) / (density * area * step_s)
        areas[step], temperatures[step] = area, at_k
    return Pool(liquid, times, areas, temperatures, saturations, evaporated, float(mass.sum()))


@dataclass(frozen=True)
class _Balance:
    """The heat of one step, which is solved at the step's end so that no step is too long."""

    parts: tuple[Volatility, ...]
    mass_kg: list[float]
    swept_m3: list[float]
    """For each component, the volume of saturated air that the wind carries off."""
    held_j_k: float
    start_k: float
    gain_j_k: float
    air_k: float

    def evaporated_kg(self, at_k: float) -> tuple[list[float], float]:
        """Of each component; and the mole fraction of vapour at the surface."""
        pairs = list(zip(self.parts, self.mass_kg, strict=True))
        moles = sum(mass / part.molar_mass_kg_mol for part, mass in pairs)
        shares = [part.saturation(at_k) * mass / moles for part, mass in pairs]
        saturation = sum(
            s / part.molar_mass_kg_mol for s, part in zip(shares, self.parts, strict=True)
        )
        held = min(max(saturation, 1e-12), _HIGHEST_SATURATION)
        # Past its bubble point the flux rises so steeply that the pool gets no warmer.
        boost = -math.log1p(-held) / held + 1e4 * max(saturation - 1, 0)
        mol_m3 = boost * PRESSURE_PA / (GAS_CONSTANT * at_k)
        amounts = zip(shares, self.swept_m3, self.mass_kg, strict=True)
        return [min(share * swept * mol_m3, mass) for share, swept, mass in amounts], min(
            saturation, 1
        )

    def temperature_k(self) -> float:
        def excess_j(at_k: float) -> float:
            taken = zip(self.parts, self.evaporated_kg(at_k)[0], strict=True)
            latent = sum(part.heat_of_vaporisation_j_kg * mass for part, mass in taken)
            excess = latent + self.held_j_k * (at_k - self.start_k)
            excess += self.gain_j_k * (at_k - self.air_k)
            return excess if abs(excess) > _SETTLED_K * (self.held_j_k + self.gain_j_k) else 0.0

        low, high = 0.6 * min(self.start_k, self.air_k), max(self.start_k, self.air_k)
        return rising_root(excess_j, self.start_k, low, high, 1e-7)


@lru_cache(maxsize=64)  # A pool that fills its bund asks the same at every step.
def transfer_m_s(diffusivity_m2_s: float, diameter_m: float, air: Air) -> float:
    """j u*, Brighton's mean coefficient of transfer from a pool. ALOHA (2013), section 3.3.1."""
    n, schmidt = _WIND_EXPONENTS[air.stability], _AIR_VISCOSITY_M2_S / diffusivity_m2_s
    friction = 0.03 * max(air.wind_m_s * (10 / air.wind_height_m) ** n, _LEAST_WIND_M_S)
    ratio, reynolds = (
        VON_KARMAN / _TURBULENT_SCHMIDT,
        friction * _POOL_ROUGHNESS_M / _AIR_VISCOSITY_M2_S,
    )
    smooth = (3.85 * math.cbrt(schmidt) - 1.3) ** 2 + math.log(0.13 * schmidt) / ratio
    rough = 7.3 * max(reynolds, 2) ** 0.25 * math.sqrt(schmidt) - 5 * _TURBULENT_SCHMIDT
    sublayer = smooth + (rough - smooth) * min(max((reynolds - 0.13) / 1.87, 0), 1)
    fetch = n * VON_KARMAN * ratio * max(diameter_m, 0.1) / _POOL_ROUGHNESS_M
    log = math.log(fetch) + 1 + 2 * math.log1p(n) - 2 * np.euler_gamma + ratio * (1 + n) * sublayer
    square, rest = log**2 + math.pi**2, 1 - np.euler_gamma
    series = 0.5 - math.atan(log / math.pi) / math.pi + rest / square
    series += (1 + rest**2 + math.pi**2 / 6) * log / square**2
    return float(friction * ratio * (1 + n) * series)


def _diffusivity(part: Volatility) -> float:
    """By Graham's law, from that of water."""
    return _WATER_DIFFUSIVITY_M2_S * math.sqrt(0.018015 / part.molar_mass_kg_mol)


def _components(liquid: Substance) -> tuple[tuple[Volatility, float], ...]:
    if volatility.is_known(liquid):
        return volatility.components(liquid)
    # With no vapour pressure it is taken to spread and not to evaporate.
    heavy = Substance(name=liquid.name, source="", molar_mass_kg_mol=0.5, boiling_point_k=5000)
    return volatility.components(heavy)


@cache
def _surface(name: str) -> dict[str, Any]:
    rows = {row["name"]: row for row in tables.load("surfaces")["rows"]}
    if name not in rows:
        raise ValueError(f"surface must be one of {', '.join(rows)}, not {name!r}")
    return dict(rows[name])
