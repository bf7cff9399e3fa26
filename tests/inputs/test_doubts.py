"""Values that are impossible are refused, and those that look like slips are doubted."""

import pytest
from in_process import compute
from running import ROOT, qra
from small_plants import loaded, one_hole, part, plant_study
from small_sites import corners, gas_release, receptor, site_study, source

from qra_lib.study import StudyError, input_ranges, load, outline


def doubts(folder, study):
    return [str(each) for each in loaded(folder, study).doubts if not each.reason]


def leak(**block):
    return site_study(**{"releases": [gas_release()], "sources": [source()]} | block)


def test_every_number_of_the_schema_has_a_possible_range_and_a_usual_one():
    schema = outline.json_schema()
    fields = [
        (f"{name}.{key}", field)
        for name, section in [("Study", schema), *schema["definitions"].items()]
        for key, field in section["properties"].items()
        if outline._holds_numbers(field)
    ]
    assert len(fields) > 400
    assert [name for name, field in fields if "x-usual" not in field] == []
    for allowed in input_ranges.by_key().values():
        assert allowed.possible[0] <= allowed.usual[0] < allowed.usual[1] <= allowed.possible[1]


@pytest.mark.parametrize("path", sorted(ROOT.glob("parameters/*.yaml")), ids=lambda path: path.stem)
def test_the_shipped_studies_raise_no_doubt(path):
    assert load(path).doubts == ()


def test_a_target_without_its_minus_is_refused(tmp_path):
    target = {"receptor": "Public", "severity": "Fatality", "tolerable_per_year": "1e6"}
    with pytest.raises(StudyError, match=r"tolerable_per_year: must be from 0 to 1.*\(1e-06\)"):
        loaded(tmp_path, {"format": 1, "title": "Slip", "lopa": {"targets": [target]}})


@pytest.mark.parametrize(
    ("study", "expected"),
    [
        (leak(sources=[source(per_year=1e3)]), "minus of its exponent (0.001)"),
        (plant_study(**one_hole(temperature_c=303)), "in kelvin (29.85)"),
        (plant_study(**one_hole(pressure_barg=1015)), "in psi (69.98)"),
        (
            site_study(
                [{"stability": "F", "wind_m_s": 7.2, "day": 1, "night": 1}],
                releases=[gas_release()],
                sources=[source()],
            ),
            "km/h (2)",
        ),
        (plant_study(**one_hole() | {"parts": [part("spool", 300)] * 2}), "same as row 1"),
        (
            leak(receptors=[receptor("Ford", 90, 0, 5), receptor("Ford 2", 90, 0, 5)]),
            "but for its name",
        ),
        (leak(receptors=[receptor("Ford", 90, 0, 5), receptor("ford", 0, 90, 5)]), "only in case"),
        (
            leak(receptors=[receptor("Ford", 90, 0, 5), receptor("Mill", 9000, 0, 5)]),
            "8.9 km from every other",
        ),
        (leak(receptors=[receptor("Ford", 30_000, 0, 5)]), "30.0 km from the nearest source"),
        (
            leak(
                sources=[source(east=95.2, north=27.4)],
                receptors=[receptor("Ford", 95.2, 27.42, 5)],
            ),
            "Are they degrees?",
        ),
        (
            leak(
                sources=[{"name": "Line", "release": "Leak", "frequency_per_km_year": 1e-4}],
                routes=corners("Line", (0, 0), (500, 20_000), (1000, 0)),
            ),
            "20.0 km out and back",
        ),
    ],
)
def test_a_slip_is_doubted_once_with_its_line(tmp_path, study, expected):
    (doubt,) = doubts(tmp_path, study)
    assert doubt.startswith("study.yaml, line ")
    assert expected in doubt


def test_a_doubt_in_a_table_file_names_its_cell_and_can_be_confirmed_there(tmp_path):
    rows = "section,part,diameter_mm,count,confirmed\nSeparator,spool,300,50000,{}\n"
    study = plant_study(**one_hole() | {"parts": "parts.csv"})
    (tmp_path / "parts.csv").write_text(rows.format(""), encoding="utf-8")
    assert doubts(tmp_path, study)[0].startswith("parts.csv, line 2, column D: count: 50000")
    (tmp_path / "parts.csv").write_text(rows.format("Counted twice"), encoding="utf-8")
    assert doubts(tmp_path, study) == []
    (tmp_path / "parts.csv").write_text(rows.format("yes"), encoding="utf-8")
    with pytest.raises(StudyError, match="give the reason"):
        loaded(tmp_path, study)


def test_only_the_row_that_holds_a_value_can_confirm_it(tmp_path):
    hot = {"temperature_c": 303, "pressure_barg": 500}
    assert len(doubts(tmp_path, plant_study(**one_hole(**hot)) | {"confirmed": "All is well"})) == 2
    study = plant_study(**one_hole(**hot, confirmed={"temperature_c": "A regenerator"}))
    (left,) = doubts(tmp_path, study)
    assert "pressure_barg" in left


@pytest.mark.parametrize("reason", ["", "A test rig"])
def test_the_summary_repeats_a_doubt_until_it_is_confirmed(tmp_path, reason):
    study = leak(sources=[source(per_year=2) | {"confirmed": reason}])
    printed = compute(tmp_path, study, "09_basis").text
    assert ("An input is in doubt" in printed) == (not reason)
    assert (reason or "Not confirmed") in printed


def test_check_warns_with_the_file_line_and_key_and_succeeds(tmp_path):
    loaded(tmp_path, leak(sources=[source(per_year=1e3)]))
    run = qra("check", tmp_path / "study.yaml")
    assert run.returncode == 0
    assert f"warning: {tmp_path / 'study.yaml'}, line " in run.stdout
    assert "site_risk.sources[1].frequency_per_year" in run.stdout


def test_the_largest_number_gets_no_guess_and_no_overflow():
    from qra_lib.study import input_ranges

    allowed = input_ranges.by_key()["distance_m"]
    assert input_ranges.slip("distance_m", 1e308, allowed) == ""


def test_a_facility_that_never_fails_is_refused_before_the_run(tmp_path):
    tank = (
        "{name: T, substance: crude_oil, easting: 0, northing: 0, diameter_m: 12, volume_m3: 800, "
        "leak_per_year: 0, leak_hole_mm: 50, failure_per_year: 0, fire_per_year: 0, "
        "least_thickness_mm: 10, ignition: small liquid plant}"
    )
    path = tmp_path / "study.yaml"
    path.write_text(f"format: 1\ntitle: T\nfacility: {{assumed: yes, tanks: [{tank}]}}\n")
    with pytest.raises(StudyError, match="line 3: facility: every frequency of the facility is 0"):
        load(path)
