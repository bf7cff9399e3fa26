"""Values and headings in other units, against conversions by hand."""

import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st
from in_process import compute
from small_plants import loaded, one_hole, plant_study, tank

from qra_lib.study import StudyError
from qra_lib.study.errors import unknown
from qra_lib.study.files import units

JET = "Name,Substance,Model,Phase,{},Discharge coefficient\nLine,methane,screening,gas,{},0.85\n"


@pytest.mark.parametrize(
    ("key", "typed", "expected"),
    [
        ("blowdown_mm", '2"', 50.8),
        ("height_m", "10 ft", 3.048),
        ("pressure_barg", "1000 psi", 68.9476),
        ("pressure_barg", "1000 psig", 68.9476),
        ("pressure_barg", "1000 psia", 67.9343),
        ("pressure_barg", "50 kg/cm²", 49.0333),
        ("pressure_barg", "50 kg/cm2 (a)", 48.0200),
        ("pressure_barg", "7 MPa", 70),
        ("pressure_barg", "7.1 MPa abs", 69.9868),
        ("pressure_barg", "51 bara", 49.9868),
        ("pressure_barg", "50 barg", 50),
        ("temperature_c", "303.15 K", 30),
        ("temperature_c", "86 °F", 30),
        ("temperature_c", "-4 deg F", -20),
        ("volume_m3", "100 bbl", 15.8987),
        ("feed_kg_s", "36 t/h", 10),
        ("feed_kg_s", "3.6×10⁴ kg/hr", 10),
        # Methane is 16.043 kg/kmol. A kmol is 836.6 scf, or 23.645 Sm³.
        ("feed_kg_s", "50 MMSCFD", 50e6 / 836.6 * 16.043 / 86400),
        ("feed_kg_s", "1e6 Sm³/d", 1e6 / 23.645 * 16.043 / 86400),
    ],
)
def test_a_value_that_names_its_unit(tmp_path, key, typed, expected):
    plant = one_hole(**{"blowdown_mm": 20, "blowdown_failure": 0.01, key: typed})
    (section,) = loaded(tmp_path, plant_study(**plant)).facility.sections
    assert getattr(section, key) == pytest.approx(expected, rel=2e-4)


def test_barrels_and_tonnes_of_a_liquid_go_by_its_density(tmp_path):
    study = plant_study(**one_hole(substance="Oil", phase="liquid", feed_kg_s="8640 bbl/d"))
    study["consequences"]["substances"] = [
        {"name": "Oil", "like": "crude_oil", "liquid_density_kg_m3": "0.8 t/m3"}
    ]
    study["facility"]["tanks"] = [tank(substance="Oil", volume_m3="400 t")]
    plant = loaded(tmp_path, study).facility
    assert plant.sections[0].feed_kg_s == pytest.approx(0.1 * 0.158987 * 800, rel=1e-5)
    assert plant.tanks[0].volume_m3 == pytest.approx(500)


@pytest.mark.parametrize(
    ("key", "typed", "expected"),
    [
        ("height_m", "3 kg", "cannot be converted"),
        ("height_m", "3 cubits", "cannot be converted"),
        ("feed_kg_s", "30 tons/h", "more than one meaning"),
        ("feed_kg_s", "30 m3/h", "only for a liquid"),
        ("height_m", "3 m**9**9**9", "cannot be converted"),
    ],
)
def test_a_unit_that_cannot_be_converted_is_refused(tmp_path, key, typed, expected):
    with pytest.raises(StudyError, match=rf"line \d+: .*{key}: .*{expected}"):
        loaded(tmp_path, plant_study(**one_hole(**{key: typed})))


def jets(table):
    site = {"name": "Pad", "air_temperature_c": 25}
    return {"format": 1, "title": "Jets", "site": site, "consequences": {"jet_fires": table}}


@pytest.mark.parametrize(
    ("headings", "cells", "renamed"),
    [
        ("Hole (in),Pressure (MPa),Temperature (K)", "2,7,303.15", None),
        ("hole_m,pressure_kPa,Temperature in °F", "0.0508,7000,86", None),
        ("Hole [mm],Pressure (bar abs),Temperature (°C)", "2 in,71.01325,30", None),
        ("Bore (in),P (MPa),T (K)", "2,7,303.15", ["hole_mm", "pressure_barg", "temperature_c"]),
    ],
)
def test_a_heading_that_names_its_unit(tmp_path, headings, cells, renamed):
    (tmp_path / "jets.csv").write_text(JET.format(headings, cells), encoding="utf-8")
    columns = dict(zip(renamed, headings.split(","), strict=True)) if renamed else {}
    (jet,) = loaded(tmp_path, jets({"file": "jets.csv", "columns": columns})).consequences.jet_fires
    assert (jet.hole_mm, jet.pressure_barg, jet.temperature_c) == pytest.approx((50.8, 70, 30))


@pytest.mark.parametrize("heading", ["Bore (kg)", "Bore (furlong)", "Bore (×10^-3)"])
def test_a_heading_in_a_unit_that_cannot_be_converted_is_refused(tmp_path, heading):
    headings = f"{heading},pressure_barg,temperature_c"
    (tmp_path / "jets.csv").write_text(JET.format(headings, "2,70,30"), encoding="utf-8")
    with pytest.raises(StudyError, match="line 1, column E"):
        loaded(tmp_path, jets({"file": "jets.csv", "columns": {"hole_mm": heading}}))


def test_the_appendix_shows_both_units(tmp_path):
    table = JET.format("Hole (in),Pressure (MPa),temperature_c", "2,7,86 F")
    printed = compute(tmp_path, jets("jets.csv"), "09_basis", {"jets.csv": table}).text
    for pair in ('"2 in", "50.8 mm"', '"7 MPa, taken as gauge", "70 barg"', '"86 F", "30 °C"'):
        assert pair in printed


@given(
    st.text("0123456789 .,eE+-/^*×mkgstinf°%()²³\"'", max_size=14),
    st.sampled_from(["hole_mm", "rate_kg_s", "temperature_c", "pressure_barg"]),
)
def test_any_text_is_converted_or_refused(text, key):
    def no_fluid():
        raise ValueError("none")

    _, unit = units.split(text)
    with contextlib.suppress(ValueError):
        assert isinstance(units.convert(1.0, unit, key, no_fluid), float)


@pytest.mark.parametrize(
    ("what", "typed", "known", "hinted"),
    [
        ("key", "inventory_m3", "inventory_kg", False),
        ("key", "frequency_per_hour", "frequency_per_year", False),
        ("key", "people_per_ha", "people_by_day", False),
        ("key", "bund_length_m", "pipe_length_m", False),
        ("key", "pressure_bara", "pressure_barg", False),
        ("key", "duration_s", "duration_min", False),
        ("column", "Hole (m)", "hole_mm", False),
        ("substance", "ethanol", "ethane", False),
        ("substance", "propene", "propane", False),
        ("substance", "ethane", "methane", False),
        ("key", "presure_barg", "pressure_barg", True),
        ("key", "pressure", "pressure_barg", True),
        ("substance", "Propan", "propane", True),
    ],
)
def test_a_hint_never_changes_the_unit_the_meaning_or_the_chemical(what, typed, known, hinted):
    assert ("did you mean" in unknown(what, typed, [known])) == hinted
