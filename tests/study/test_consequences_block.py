import subprocess
import sys

import pytest
from pytest import approx

from qra_lib.consequence import atmosphere, harm
from qra_lib.report.chapters.frequency import unequal_rates
from qra_lib.study import load
from qra_lib.study.errors import StudyError

START = """format: 1
title: Test
site: {name: Site, air_temperature_c: 20}
consequences:
"""
AIR = """  relative_humidity_percent: 0
  terrain: rural
  weathers: [{name: D5, stability: D, wind_m_s: 5}]
"""
HOLE = "hole_mm: 25, phase: gas, pressure_barg: 68.987, temperature_c: 15, discharge_coefficient: 1"
CLOUD = "phase: gas, rate_kg_s: 1, height_m: 1"


@pytest.fixture
def block(tmp_path):
    def read(text, air=AIR):
        (tmp_path / "study.yaml").write_text(START + air + text, encoding="utf-8")
        return load(tmp_path / "study.yaml").consequences

    return read


def one(table, row):
    return f"  {table}:\n    - {{name: A, {row}}}\n"


def test_a_hole_in_analysts_units_gives_the_rate_of_hyram(block):
    cases = block(one("jet_fires", f"substance: methane, {HOLE}"))
    assert cases.rates_kg_s()["A"] == approx(6.474, rel=1e-3)


def test_inventory_and_isolation_set_the_duration(block):
    row = f"substance: h2s, {CLOUD}, inventory_kg: 200, isolation_time_s: 90"
    assert block(one("toxic_releases", row)).toxic_releases[0].lasts_s(4) == 140


def test_own_substances_from_a_csv_file(block, tmp_path):
    (tmp_path / "own.csv").write_text(
        "name,like,composition,boiling_point_c\n"
        "Well gas,,methane: 90%; h2s: 10%,\n"
        "crude_oil,crude_oil,,200\n",
        encoding="utf-8",
    )
    cases = block("  substances: own.csv\n" + one("jet_fires", "substance: Well gas, rate_kg_s: 1"))
    assert cases.substance("Well gas").toxic_mass_fraction == approx(3.408 / 17.847, rel=1e-3)
    assert cases.substance("crude_oil").boiling_point_k == approx(473.15)
    assert cases.substance("crude_oil").liquid_density_kg_m3 == 790


def test_an_own_toxic_gas_joins_the_templates_tables(block):
    cases = block(
        "  substances: [{name: co, molar_mass_g_mol: 28, toxic: yes}]\n"
        "  toxic_probit: Lees\n"
        "  probits: [{effect: co, author: Purple Book, a: -7.4, b: 1, n: 1, unit: mg/m3}]\n"
        "  toxic_levels: [{substance: h2s, level: AEGL-2, exposure_min: 5, concentration_ppm: 9}]\n"
        + one("toxic_releases", f"substance: co, {CLOUD}, duration_min: 5")
    )
    assert (cases.probit("co").a, cases.probit("h2s").a) == (-7.4, -31.42)
    levels = [row for row in cases.table("toxic_levels") if row["level"] == "AEGL-2"]
    assert [row["concentration_ppm"] for row in levels if row["substance"] == "h2s"] == [9]
    assert [row["concentration_ppm"] for row in levels if row["substance"] == "so2"] == [0.75]


@pytest.mark.parametrize(
    ("table", "row", "message"),
    [
        ("jet_fires", "substance: methane", "rate_kg_s: is empty; give it, or `hole_mm`"),
        ("jet_fires", f"substance: methane, rate_kg_s: 1, {HOLE}", "not both"),
        ("jet_fires", "substance: methane, hole_mm: 5, phase: gas", "pressure_barg: is missing"),
        ("jet_fires", "substance: methane, rate_kg_s: 1, pressure_barg: 5", "has no effect"),
        ("jet_fires", "substance: methane, rate_kg_s: 1, height_m: 5", "model: multi_point"),
        ("jet_fires", "substance: methane, rate_kg_s: 1, model: multi point", "height_m: is miss"),
        ("jet_fires", "substance: methan, rate_kg_s: 1", "did you mean 'methane'"),
        ("jet_fires", "substance: so2, rate_kg_s: 1", "no `heat_of_combustion_mj_kg`"),
        ("jet_fires", "substance: lpg, rate_kg_s: 1, isolation_time_s: 5", "inventory_kg: is miss"),
        ("pool_fires", "substance: methane, rate_kg_s: 1", "no `burning_rate_kg_m2_s`"),
        ("fireballs", "substance: lpg, model: bleve, mass_kg: 1", "burst_pressure_barg: is miss"),
        ("explosions", "substance: lpg, model: tnt, mass_kg: 1", "efficiency: is missing"),
        (
            "explosions",
            "substance: lpg, model: baker_strehlow_tang, mass_kg: 1, flame_mach: 7",
            "from 0.2 to 5.2",
        ),
        ("flash_fires", "substance: lng, rate_kg_s: 1, height_m: 0", "phase: is missing"),
        ("flash_fires", f"substance: lng, {CLOUD}", "cold, heavy vapour"),
        ("flash_fires", f"substance: methane, {CLOUD}, model: dense_gas", "no heavier than air"),
        ("flash_fires", f"substance: lpg, {CLOUD}, mass_kg: 5", "needs one of"),
        ("toxic_releases", f"substance: h2s, {CLOUD}", "sets the exposure"),
        ("toxic_releases", f"substance: lpg, {CLOUD}, duration_min: 5", "holds no toxic gas"),
        ("spills", "substance: diesel, rate_kg_s: 1, least_thickness_mm: 5", "`duration_h` or"),
    ],
)
def test_a_bad_scenario_is_named_with_its_line(block, table, row, message):
    with pytest.raises(StudyError, match=rf"line 9: consequences.{table}\[1\].*{message}"):
        block(one(table, row))


@pytest.mark.parametrize(
    ("air", "message"),
    [
        ("", "weathers: is missing"),
        (AIR.replace("  terrain: rural\n", ""), "terrain: is missing"),
        (AIR.replace("percent: 0", "percent: 0.7"), "write 70, not 0.7"),
        (AIR + "  heat_probit: TNO\n", "unknown author 'TNO'"),
        (AIR + "  cloud_zones: [{level: ERPG2, action: Go, lethal: no}]\n", "mean 'ERPG-2'"),
        (AIR + "  substances: [{name: G, composition: {methane: 0.5}}]\n", "add to 0.5"),
        (AIR + "  substances: [{name: G, like: naphtha}]\n", "unknown substance 'naphtha'"),
        (AIR + "  substances: [{name: G, lfl_percent: 0.05}]\n", "0.2 or more"),
        (AIR + "  blast_curves: []\n", "needs at least one row"),
    ],
)
def test_a_bad_setting(block, air, message):
    with pytest.raises(StudyError, match=message):
        block(one("flash_fires", f"substance: methane, {CLOUD}"), air)


def test_a_liquid_behind_a_gas_hole_is_refused_with_its_line(block):
    with pytest.raises(StudyError, match=r"line 9: .*\[1\].phase: propane .* is a liquid"):
        block(one("jet_fires", f"substance: propane, {HOLE}"))


def test_checking_a_study_with_a_hole_imports_no_equation_of_state(block, tmp_path):
    block(one("jet_fires", f"substance: methane, {HOLE}"))
    code = (
        "import sys, qra_lib.study as s; s.load('study.yaml'); sys.exit('CoolProp' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=False).returncode == 0


@pytest.mark.parametrize(("gas", "ppm"), [("h2s", 202), ("so2", 208)])
def test_the_default_probit_is_the_first_to_reach_one_percent(block, gas, ppm):
    cases = block(one("jet_fires", "substance: methane, rate_kg_s: 1"))
    dose = {
        "concentration_kg_m3": atmosphere.from_ppm(substance=gas, concentration_ppm=ppm),
        "exposure_s": 1800,
    }
    every = [harm.toxic(probit=harm.probit(gas, by), **dose) for by in ("Purple Book", "Lees")]
    assert harm.toxic(probit=cases.probit(gas), **dose) == max(every) == approx(0.01, rel=0.05)


def test_two_rates_for_one_release_are_pointed_out(block, tmp_path):
    block(
        "  jet_fires: [{name: Lit, substance: methane, rate_kg_s: 23}]\n"
        f"  flash_fires: [{{name: Unlit, substance: methane, {CLOUD}}}]\n"
        "frequency:\n  duration_years: 1\n  blowouts:\n"
        "    {hazard: Blowout, wells: 1, per_well: 1e-3,\n"
        "     releases: [{name: Gas, fluid: gas, share: 1, ignited: Lit, unignited: Unlit}]}\n"
    )
    study = load(tmp_path / "study.yaml")
    (sentence,) = unequal_rates(study)
    assert "23 kg/s for its fire, and 1 kg/s" in sentence
