"""How the rate from a hole falls as a vessel, a long line or a tank empties."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from qra_lib._arrays import Array, fraction, not_negative, positive
from qra_lib.consequence import _cubic, _equilibrium, _outflow, substances
from qra_lib.consequence._cubic import Cubic, State
from qra_lib.consequence._solve import rising_root
from qra_lib.consequence.atmosphere import GRAVITY_M_S2, PRESSURE_PA
from qra_lib.consequence.history import History
from qra_lib.consequence.substances import Substance

__all__ = ["Blowdown", "vessel"]

_STEEL_J_KG_K = 500.0
# Assumed for every gas. The heat transfer goes only with their cube root.
_VISCOSITY_PA_S, _PRANDTL = 1.3e-5, 0.72
_PIPE_ROUGHNESS_M = 45e-6
_MOST_STEPS = 400


@dataclass(frozen=True)
class Blowdown:
    """The state of a vessel at each time."""

    pressure_pa: Array
    rate_kg_s: Array
    temperature_k: Array


@dataclass(frozen=True)
class Emptying:
    """The rate at each stage, as the mass that was stored runs out."""

    lost_kg: Array
    rate_kg_s: Array
    most_inflow_kg_s: float
    """What a supply that holds the first pressure would deliver."""

    def history(
        self, isolation_time_s: float = 0.0, inflow_kg_s: float | None = None, vent: float = 0.0
    ) -> History:
        """Until it is isolated the store gains the inflow, so d(lost)/dt = rate - inflow.

        Then a blowdown valve opens, with `vent` times the hole's area. Both pass the same flux, so
        the hole gets 1 / (1 + vent) of what is left, in that share of the time.
        """
        inflow = min(math.inf if inflow_kg_s is None else inflow_kg_s, self.most_inflow_kg_s)
        rates = np.minimum.accumulate(self.rate_kg_s)
        times, lost = np.zeros(1), np.zeros(1)
        if isolation_time_s and rates[0] > 1.001 * inflow:
            # The rate settles at the inflow only after an endless time, so it stops just short.
            settled = np.interp(-1.001 * inflow, -rates, self.lost_kg)
            lost = np.append(self.lost_kg[self.lost_kg < settled], settled)
            times = _times(lost, np.interp(lost, self.lost_kg, rates) - inflow)
        at_isolation = float(np.interp(isolation_time_s, times, lost))
        fed = times < isolation_time_s
        later = np.append(at_isolation, self.lost_kg[self.lost_kg > at_isolation])
        after_s = _times(later, np.interp(later, self.lost_kg, rates))
        if vent:
            after_s, later = after_s / (1 + vent), (later + vent * at_isolation) / (1 + vent)
        return History.of(
            np.append(times[fed], isolation_time_s + after_s),
            np.append(lost[fed] + inflow * times[fed], later + inflow * isolation_time_s),
        )


def vessel(
    substance: str | Substance,
    pressure_pa: float,
    temperature_k: float,
    volume_m3: float,
    hole_diameter_m: float,
    discharge_coefficient: float,
    time_s: ArrayLike,
    wall_mass_kg: float | None = None,
    wall_area_m2: float | None = None,
) -> Blowdown:
    """A vessel of real gas that empties through a hole, at the rate of `discharge.gas_rate`.

    What remains expands and cools, du = -p dv + dq, and may condense to a mist. The steel wall
    starts as warm as the gas and heats it by free convection, Nu = 0.13 Ra^(1/3), as in Andreasen
    (2026). With neither of the wall's values there is no heat. With only its area the wall stays as
    warm as it was, and with only its mass the area is that of a cylinder four diameters long.

    >>> air = Substance(name="air", source="", molar_mass_kg_mol=0.029, heat_capacity_ratio=1.4)
    >>> found = vessel(air, 10e5, 288.15, 1.0, 0.01, 1.0, time_s=[0, 30])
    >>> (found.pressure_pa / 1e5).round(1).tolist()  # 10 × (1 + 0.2 × 30 s / 64.7 s)^-7
    [10.0, 5.4]
    """
    if wall_mass_kg is not None and wall_area_m2 is None:
        wall_area_m2 = usual_wall_area_m2(float(positive("volume_m3", volume_m3)))
    gas, times = substances.get(substance), not_negative("time_s", time_s)
    pressure = _outflow.absolute(pressure_pa).item()
    stored = _outflow.stored_gas(gas, pressure, float(positive("temperature_k", temperature_k)))
    area = math.pi / 4 * float(not_negative("hole_diameter_m", hole_diameter_m)) ** 2
    time, _, rate, pressures, temperature = _follow(
        _cubic.of(gas),
        stored,
        float(positive("volume_m3", volume_m3)),
        area * float(fraction("discharge_coefficient", discharge_coefficient)),
        math.inf if wall_mass_kg is None else float(not_negative("wall_mass_kg", wall_mass_kg)),
        float(not_negative("wall_area_m2", wall_area_m2 or 0)),
    )
    return Blowdown(
        np.exp(np.interp(times, time, np.log(pressures))),
        np.asarray(np.interp(times, time, rate, right=0)),
        np.asarray(np.interp(times, time, temperature)),
    )


def stored_density_kg_m3(
    *, substance: Substance, phase: str, pressure_pa: float | None, temperature_k: float
) -> float:
    """Of a gas or a liquefied gas, by the equation of state. A liquid has its listed density."""
    if phase == "liquid":
        return substance.require("liquid_density_kg_m3")
    if phase == "gas":
        stored = _outflow.stored_gas(substance, pressure_pa or PRESSURE_PA, temperature_k)
    else:
        stored = _outflow.stored_liquid(substance, pressure_pa, temperature_k)
    return _cubic.of(substance).density_kg_m3(stored)


def usual_wall_area_m2(volume_m3: float) -> float:
    """Of a cylinder that is four diameters long."""
    return 4.5 * math.pi * math.cbrt(volume_m3 / math.pi) ** 2


def of_gas(
    *, gas: Substance, pressure_pa: float, temperature_k: float, mass_kg: float, rate_kg_s: float
) -> Emptying:
    """A `vessel` that holds this mass and first leaks at this rate. Its wall stays warm, which
    keeps the pressure up."""
    fluid, stored = _cubic.of(gas), _outflow.stored_gas(gas, pressure_pa, temperature_k)
    volume = mass_kg / fluid.density_kg_m3(stored)
    area = rate_kg_s / fluid.throat(stored).flux_kg_m2_s
    _, lost, rates, _, _ = _follow(
        fluid, stored, volume, area, math.inf, usual_wall_area_m2(volume)
    )
    return Emptying(lost, rates, rate_kg_s)


def of_tank(*, mass_kg: float, rate_kg_s: float, share_from_head: float) -> Emptying:
    """An upright tank with this mass above the hole. The gas over it keeps its pressure.

    Q = Q₀ sqrt(1 - s lost / mass), where the head gives the share s of the first driving pressure.

    >>> tank = of_tank(mass_kg=1000, rate_kg_s=10, share_from_head=1)
    >>> round(tank.history().time_s[-1] / 100)  # Torricelli: twice as long as at the first rate
    2
    """
    left = np.linspace(1, 0.01, 60) ** 2
    rates = rate_kg_s * np.sqrt(1 - share_from_head * (1 - left))
    return Emptying(mass_kg * (1 - left) / (1 - left[-1]), rates, rate_kg_s)


def of_line(
    *,
    substance: Substance,
    phase: str,
    pressure_pa: float | None,
    temperature_k: float,
    length_m: float,
    bore_m: float,
    rate_kg_s: float,
) -> Emptying:
    """A long line of gas or of liquefied gas, which first leaks at this rate halfway along it.

    On each side a zone of length l has begun to flow, with a flux G (s / l)² at s from its far end.
    Friction then gives ∫ rho dp = f G² l / (10 D) across it, and the hole's rate follows the
    pressure behind it. The zone lengthens to the valve, after which the whole line's pressure
    falls. The fluid's volume is v₀ (1 + w (p₀ / p - 1)), with w = 1 for a gas, which the ground
    keeps warm, and w = rho₀ p₀ / Ge² for a liquid that boils, where Ge is Fauske's flux.
    """
    fluid = _cubic.of(substance)
    if phase == "gas":
        stored = _outflow.stored_gas(substance, pressure_pa or PRESSURE_PA, temperature_k)
    else:
        stored = _outflow.stored_liquid(substance, pressure_pa, temperature_k)
    density, top_pa, swelling = fluid.density_kg_m3(stored), stored.pressure_pa, 1.0
    if phase != "gas" and _equilibrium.bubble_pressure_pa(fluid, temperature_k):
        top_pa, choked_squared = _outflow.equilibrium_flow(fluid, temperature_k)
        top_pa = max(top_pa, 1.01 * PRESSURE_PA)
        swelling = max(density * top_pa / choked_squared, 1.0)
    # Once the pumps stop, a liquid's pressure drops at once to that at which it boils.
    driving = (top_pa - PRESSURE_PA) / max(stored.pressure_pa - PRESSURE_PA, 1e-3)
    pressure = PRESSURE_PA + (top_pa - PRESSURE_PA) * np.append(0, np.geomspace(1e-4, 1, 160))
    volume = (1 + swelling * (top_pa / pressure - 1)) / density
    work, potential = _integral(volume, pressure), _integral(1 / volume, pressure)
    # The flux from each pressure is the greatest over all that the throat could have.
    flux = (np.sqrt(np.maximum(work[:, None] - work, 0)) / volume).max(axis=1)
    rates = rate_kg_s * math.sqrt(min(driving, 1)) * flux / flux[-1]

    section, half_m = math.pi / 4 * bore_m**2, length_m / 2
    friction = half_m / (2 * bore_m) / (2 * math.log10(3.7 * bore_m / _PIPE_ROUGHNESS_M)) ** 2
    over_half = np.maximum(friction * (rates / 2 / section) ** 2 / 5, 1e-30)
    across = np.minimum(over_half, potential[-1] - potential)
    along = potential[:, None] + across[:, None] * (1 - ((np.arange(50) + 0.5) / 50) ** 5)
    thinned = density - np.interp(along, potential, 1 / volume).mean(axis=1)
    lost = np.maximum.accumulate((length_m * section * across / over_half * thinned)[:0:-1])
    supplied = potential[-1] + density * max(stored.pressure_pa - top_pa, 0)
    most_inflow = (rate_kg_s**-2 + friction / supplied / section**2) ** -0.5
    return Emptying(lost, rates[:0:-1], most_inflow)


def _integral(values: Array, over: Array) -> Array:
    return np.append(0, np.cumsum((values[1:] + values[:-1]) / 2 * np.diff(over)))


def _times(lost_kg: Array, rates_kg_s: Array) -> Array:
    """Between two stages the rate is even in the mass, so their logarithmic mean applies."""
    before, after = np.maximum(rates_kg_s[:-1], 1e-30), np.maximum(rates_kg_s[1:], 1e-30)
    fall = np.log(before / after)
    even = np.abs(fall) < 1e-9
    mean = np.where(even, before, (before - after) / np.where(even, 1, fall))
    return np.append(0, np.cumsum(np.diff(lost_kg) / mean))


def _contents(fluid: Cubic, at_k: float, volume: float) -> tuple[State, float]:
    """The gas in a vessel at this molar volume, and the energy of a mole of it with any mist."""
    both = _equilibrium.coexisting(fluid, at_k)
    if both and both[0].volume_m3_mol < volume < both[1].volume_m3_mol:
        liquid, vapour = both
        share = (volume - liquid.volume_m3_mol) / (vapour.volume_m3_mol - liquid.volume_m3_mol)
        return vapour, liquid.energy_j_mol + share * (vapour.energy_j_mol - liquid.energy_j_mol)
    state = fluid.state(at_k, volume)
    return state, state.energy_j_mol


def _warmed(
    fluid: Cubic, volume: float, energy: float, wall_k: float, gain: float, last_k: float
) -> float:
    """The temperature of a mole with this energy, plus `gain` for each K under the wall's."""

    def excess(at_k: float) -> float:
        return _contents(fluid, at_k, volume)[1] - energy - gain * (wall_k - at_k)

    coldest_k = max(0.05 * wall_k, 0.25 * fluid.critical_k)
    return rising_root(excess, last_k, coldest_k, 1.1 * wall_k + 100, 1e-7)


@lru_cache(maxsize=256)
def _follow(
    fluid: Cubic, gas: State, volume_m3: float, area_m2: float, wall_kg: float, wall_m2: float
) -> Array:
    """Rows of time, mass lost, rate, pressure and temperature. A step sheds up to a tenth."""
    volume, energy, wall_k = gas.volume_m3_mol, gas.energy_j_mol, gas.temperature_k
    first_kg = mass = volume_m3 * fluid.density_kg_m3(gas)
    rate, time = area_m2 * fluid.throat(gas).flux_kg_m2_s, 0.0
    rows = [(time, 0.0, rate, gas.pressure_pa, gas.temperature_k)]
    end_pa = PRESSURE_PA + 1e-3 * min(gas.pressure_pa - PRESSURE_PA, PRESSURE_PA)
    while rate > 0 and gas.pressure_pa > end_pa and len(rows) < _MOST_STEPS:
        heating = gas.temperature_k * gas.pressure_by_temperature**2 / gas.cv_j_mol_k
        stiffness = max((heating - gas.pressure_by_volume) * gas.volume_m3_mol / gas.pressure_pa, 1)
        fall = min(0.1, 0.3 * (1 - PRESSURE_PA / gas.pressure_pa))
        kept = math.exp(-fall / stiffness)
        growth = (volume - fluid.shift_m3_mol) * (1 / kept - 1)
        step_s = mass * (1 - kept) / rate * math.exp(fall / 2)
        conductance = wall_m2 * step_s * _convection_w_m2_k(fluid, gas, wall_k)
        if conductance:
            conductance /= 1 + conductance / max(wall_kg * _STEEL_J_KG_K, 1e-30)
        moles = mass * math.sqrt(kept) / fluid.molar_mass_kg_mol
        energy -= gas.pressure_pa * math.exp(-fall / 2) * growth
        volume += growth
        at_k = _warmed(fluid, volume, energy, wall_k, conductance / moles, gas.temperature_k)
        wall_k -= conductance * (wall_k - at_k) / max(wall_kg * _STEEL_J_KG_K, 1e-30)
        gas, energy = _contents(fluid, at_k, volume)
        # A mist leaves with the gas, and makes it denser.
        flux = fluid.throat(gas).flux_kg_m2_s * math.sqrt(gas.volume_m3_mol / volume)
        if not flux > 0:
            break
        time += _times(np.array([0, mass * (1 - kept)]), np.array([rate, area_m2 * flux]))[1]
        mass, rate = mass * kept, area_m2 * flux
        rows.append((time, first_kg - mass, rate, gas.pressure_pa, at_k))
    return np.array(rows).T


def _convection_w_m2_k(fluid: Cubic, gas: State, wall_k: float) -> float:
    heat_capacity = fluid.ideal_gas(gas.temperature_k)[0] / fluid.molar_mass_kg_mol
    buoyancy = GRAVITY_M_S2 * max(wall_k - gas.temperature_k, 1) / gas.temperature_k
    rayleigh_per_m3 = buoyancy * _PRANDTL * (fluid.density_kg_m3(gas) / _VISCOSITY_PA_S) ** 2
    return 0.13 * _VISCOSITY_PA_S * heat_capacity / _PRANDTL * math.cbrt(rayleigh_per_m3)
