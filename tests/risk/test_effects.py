"""The saved profiles, read back as footprints, against the consequence models called directly."""

import dataclasses

import numpy as np
import pandas as pd
import pytest
from risk_cases import direct_sum, site

from qra_lib import tables
from qra_lib.consequence import (
    atmosphere,
    dense_gas,
    dispersion,
    explosion,
    flash_fire,
    harm,
    jet_fire,
    pool_fire,
    substances,
)
from qra_lib.consequence.distance import farthest
from qra_lib.frequency import scenarios
from qra_lib.published.sources import xu_fan
from qra_lib.ranges import RangeWarning
from qra_lib.risk.site import clouds, effects, footprints, individual, reach
from qra_lib.risk.site.leak import Leak, Setting, Vulnerability, Weather

SETTING = Setting(
    air_temperature_k=288.15,
    relative_humidity=0.7,
    terrain="rural",
    vulnerability=Vulnerability(**tables.load("vulnerability")["rows"][0]),
    probits={
        "heat": harm.probit("heat", "Tsao and Perry"),
        "h2s": harm.probit("h2s", "Purple Book"),
        "so2": harm.probit("so2", "Purple Book"),
    },
)
SOUR = substances.mixture(name="sour", composition={"methane": 0.9, "h2s": 0.1})
WELL = Leak(name="Well", substance=SOUR, phase="gas", rate_kg_s=30, duration_s=7200, height_m=2)
LPG = dataclasses.replace(WELL, substance=substances.get("propane"), phase="liquefied_gas")
D5 = Weather("D", 5)
ANY_WIND = footprints.Rose({D5: np.full((2, 4), 1 / 8)}, (0, 90, 180, 270))


def build(leak, rose=ANY_WIND, vertical_share=0, immediate_ignition=0, **branches):
    outcomes = scenarios.outcomes(
        vertical_share=vertical_share, immediate_ignition=immediate_ignition, **branches
    )
    outcomes = outcomes.assign(release=leak.name, effects=effects.of_outcomes(leak, outcomes))
    profiles = effects.profiles(leak, outcomes, rose.weathers, SETTING, rose.sectors_deg)
    return footprints.releases(outcomes, profiles, rose, SETTING.vulnerability)[leak.name]


def h2s_deaths(x, y, exposure_s):
    wind = 5 * 0.2**0.15
    stream = dispersion.plume(
        rate_kg_s=30, wind_m_s=wind, stability="D", height_m=2, x_m=x, y_m=y, z_m=2
    )
    return harm.toxic(
        probit=SETTING.probits["h2s"],
        concentration_kg_m3=stream * SOUR.toxic_mass_fraction,
        exposure_s=exposure_s,
    )


def test_purple_book_appendix_6b():
    assert xu_fan.purple_book_risk() == pytest.approx(7.0e-9, rel=0.02)


def test_a_toxic_plume_survives_being_saved():
    (cloud,) = build(WELL).scenarios[0].footprints
    x, y = np.meshgrid(np.geomspace(10, 1500, 80), np.linspace(0, 80, 30))
    expected = h2s_deaths(x, y, 1800)
    counted = expected > 1e-5
    np.testing.assert_allclose(cloud.lethality(x, y)[counted], expected[counted], rtol=0.03)
    np.testing.assert_allclose(cloud.indoors(x, y), 0.1 * cloud.lethality(x, y))
    assert not cloud.lethality(-x, y).any()


def test_a_barely_sour_gas_is_never_deadlier_than_when_undiluted():
    mild = substances.mixture(name="mild", composition={"methane": 0.9995, "h2s": 0.0005})
    (cloud,) = build(dataclasses.replace(WELL, substance=mild)).scenarios[0].footprints
    undiluted = harm.toxic(
        probit=SETTING.probits["h2s"],
        concentration_kg_m3=atmosphere.from_ppm(substance="h2s", concentration_ppm=500),
        exposure_s=1800,
    )
    assert cloud.lethality(np.array(2.0), np.array(0.0)) == pytest.approx(undiluted, rel=0.01)


def test_deliberate_ignition_cuts_the_load_to_the_time_before_it_and_the_decline():
    lit = dataclasses.replace(WELL, ignited_after_s=900, decline_s=120)
    cloud = build(lit, deliberate_ignition=1).scenarios[0].footprints[0]
    time = np.linspace(0, 1800, 20_001)
    history = np.exp(-0.5 * (np.maximum(time - 900, 0) / 120) ** 2)
    expected = h2s_deaths(300, 0, np.trapezoid(history**1.9, time))
    assert cloud.lethality(np.array(300.0), np.array(0.0)) == pytest.approx(expected, rel=0.01)


def test_a_vertical_jet_carries_the_gas_over_peoples_heads():
    vertical, obstructed = (site(build(WELL, vertical_share=share)) for share in (1, 0))
    assert individual.at([vertical], east_m=200, north_m=0) < 1e-12
    assert individual.at([obstructed], east_m=200, north_m=0) > 1e-6


def test_all_the_sulphur_of_a_burning_well_is_in_its_fumes():
    # The plume is still at the wellhead's height if the fire gives it no heat.
    cold = dataclasses.replace(SOUR, heat_of_combustion_j_kg=1e-9)
    rate, _, height = clouds.fumes(
        dataclasses.replace(WELL, substance=cold), D5, SETTING, np.array(500.0)
    )
    so2_kg_s = 30 / (0.9 * 16.043 + 0.1 * 34.081) * 0.1 * 64.064
    assert (rate, height) == pytest.approx((so2_kg_s, 2), rel=0.001)
    outcomes = scenarios.outcomes(vertical_share=1, immediate_ignition=1)
    assert effects.of_outcomes(WELL, outcomes) == ["Jet fire, vertical; SO₂ from the fire"]


@pytest.mark.parametrize("phase", ["gas", "liquid"])
def test_the_risk_of_a_fire_matches_the_flame_model(phase):
    air = {"wind_m_s": 5, "air_temperature_k": 288.15, "relative_humidity": 0.7}
    fuel = substances.get("methane" if phase == "gas" else "crude_oil")
    leak = dataclasses.replace(WELL, substance=fuel, phase=phase)
    fire = build(leak, vertical_share=0 if phase == "gas" else None, immediate_ignition=1)
    size = pool_fire.diameter(substance="crude_oil", rate_kg_s=30)

    def flux(x, y):
        if phase == "liquid":
            return pool_fire.flux(substance=fuel, diameter_m=size, x_m=x, y_m=y, **air)
        return jet_fire.flux(
            substance=fuel, rate_kg_s=30, height_m=2, elevation_deg=0, x_m=x, y_m=y, z_m=2, **air
        )

    angles = np.radians(np.arange(0.25, 180, 0.5))
    for distance in (10, 30, 60, 90) if phase == "gas" else (10, 25, 35):
        heat = flux(distance * np.cos(angles), distance * np.sin(angles))
        dying = harm.heat(probit=SETTING.probits["heat"], flux_w_m2=heat, exposure_s=20)
        expected = np.where(heat >= 35e3, 1, dying).mean()
        risk = individual.at([site(fire, frequency_per_year=1)], east_m=distance, north_m=0)
        assert risk == pytest.approx(expected, rel=0.05)


def test_buildings_and_clothes_protect_only_below_35_kw_m2():
    ball = dataclasses.replace(LPG, fireball_mass_kg=20_000)
    fireball = build(ball, immediate_ignition=1).scenarios[0].footprints[0]
    x, y = np.array([100.0, 250]), np.zeros(2)
    near, far = fireball.lethality(x, y)
    assert (near, 0.01 < far < 0.9) == (1, True)
    assert fireball.outdoors(x, y) == pytest.approx([1, 0.14 * far])
    assert fireball.indoors(x, y).tolist() == [1, 0]


def test_a_dense_cloud_burns_to_its_flammable_limit_and_explodes_from_its_middle():
    leak = dataclasses.replace(LPG, flame_mach=0.7, congested_mass_kg=200)
    flash, blast, _ = build(leak, delayed_ignition=1, explosion_share=1).scenarios[0].footprints

    def cloud(x, y=0):
        return dense_gas.plume(
            substance="propane",
            rate_kg_s=30,
            wind_m_s=5,
            release_temperature_k=LPG.substance.boiling_point_k,
            x_m=x,
            y_m=y,
        )

    limit = float(flash_fire.flammable_limit(substance="propane"))
    length = farthest(effect=cloud, threshold=limit)
    x, y = np.meshgrid(np.linspace(-50, 1.2 * length, 300), np.linspace(0, length, 300))
    assert flash.lethality(x, y).sum() == pytest.approx((cloud(x, y) > limit).sum(), rel=0.03)
    radius = farthest(
        effect=lambda r: explosion.baker_strehlow_tang(
            substance="propane", mass_kg=200, flame_mach=0.7, distance_m=r
        ),
        threshold=0.3e5,
    )
    across = radius * np.array([0.97, 1.03])
    assert blast.lethality(np.full(2, length / 2), across).tolist() == [1, 0]
    assert blast.indoors(np.full(2, length / 2), across).tolist() == [1, 0.025]


@pytest.mark.slow
def test_the_engine_matches_a_direct_sum_for_a_whole_blowout():
    weights = np.random.default_rng(3).random((2, 2, 8))
    weights /= weights.sum()
    rose = footprints.Rose(
        {D5: weights[0], Weather("F", 2.5): weights[1]}, tuple(range(0, 360, 45))
    )
    lit = dataclasses.replace(WELL, ignited_after_s=900)
    blowout = build(lit, rose, 0.5, 0.1, delayed_ignition=0.1, deliberate_ignition=0.9)

    def both_ways(distance, shifts):
        east, north = distance * [
            np.sin(np.arange(len(distance))),
            np.cos(np.arange(len(distance))),
        ]
        direct = np.array([direct_sum(blowout, by * east, by * north, 150) for by in shifts]) / 1000
        counted = direct[0] > 1e-8
        return individual.at([site(blowout)], east_m=east, north_m=north)[counted], direct[
            :, counted
        ]

    risk, (direct,) = both_ways(np.geomspace(8, 6000, 150), [1])
    np.testing.assert_allclose(risk, direct, rtol=0.02)
    # The target is missed at a sheer edge, as of the flame: the risk is that of a place 2 % away.
    risk, direct = both_ways(np.geomspace(1, 100, 120), [1, 0.98, 1.02])
    assert (risk >= 0.98 * direct.min(axis=0)).all()
    assert (risk <= 1.02 * direct.max(axis=0)).all()


def test_a_cloud_that_is_never_lit_has_zones_to_the_limit_and_to_half_of_it():
    outcomes = scenarios.outcomes(vertical_share=0, immediate_ignition=0.2, delayed_ignition=0.3)
    outcomes = outcomes.assign(release=LPG.name, scenario=outcomes.ignition)
    zones = reach.flammable_zones([LPG], outcomes, [D5], SETTING, {"LFL": 1, "Half LFL": 0.5})
    assert zones.scenario.unique().tolist() == ["not ignited", "late flash fire"]
    limit = float(flash_fire.flammable_limit(substance="propane"))
    source = {"rate_kg_s": 30, "release_temperature_k": LPG.substance.boiling_point_k}
    expected = [
        farthest(
            effect=lambda x: dense_gas.plume(
                substance="propane", wind_m_s=5, x_m=x, y_m=0, **source
            ),
            threshold=share * limit,
        )
        for share in (1, 0.5)
    ]
    np.testing.assert_allclose(zones.distance_m, 2 * expected, rtol=0.011)


def tunnel(ppm_at_1_km, distances=(100, 1000, 5000)):
    rows = [
        (bearing, distance, ppm * (1000 / distance) ** 1.5)
        for bearing, ppm in ppm_at_1_km.items()
        for distance in distances
    ]
    table = pd.DataFrame(rows, columns=["wind_from_deg", "distance_m", "concentration_ppm"])
    return table.assign(wind_m_s=2.5, stability="", sigma_y_m=np.nan)


def test_imported_concentrations_go_by_direction_and_scale_with_the_wind():
    valley = tunnel({0: 10, 90: 10, 180: 10, 270: 800})
    blowout = build(dataclasses.replace(WELL, measured=valley))
    (westerly,) = [scenario for scenario in blowout.scenarios if scenario.probability[0, 3]]
    # Twice the tunnel's wind halves 800 ppm at 1 km, and 1 / x^1.5 gives 218 ppm at 1.5 km.
    at_1500_m = atmosphere.from_ppm(substance="h2s", concentration_ppm=400 / 1.5**1.5)
    expected = harm.toxic(
        probit=SETTING.probits["h2s"], concentration_kg_m3=at_1500_m, exposure_s=1800
    )
    found = westerly.footprints[0].lethality(np.array(1500.0), np.array(0.0))
    assert found == pytest.approx(expected, rel=0.01)
    east, west = individual.at([site(blowout)], east_m=[1000, -1000], north_m=0)
    assert east > 1e-6 > 1e-10 > west


def test_a_sector_between_two_imported_directions_takes_the_worse():
    table = tunnel({45: 10, 135: 10, 225: 10, 315: 800})
    blowout = site(build(dataclasses.replace(WELL, measured=table)))
    east, south, west = individual.at([blowout], east_m=[900, 0, -900], north_m=[0, -900, 0])
    assert east == pytest.approx(south, rel=1e-3)
    assert west < 1e-3 * east


def test_an_imported_table_that_ends_while_still_lethal_is_reported():
    short = tunnel(dict.fromkeys((0, 90, 180, 270), 800), distances=(100, 300))
    with pytest.warns(RangeWarning, match="end at 300 m"):
        build(dataclasses.replace(WELL, measured=short))
