"""Workbooks, Open-PSA files, and the wording of the thresholds."""

import io
import math
import re
import zipfile

import openpyxl
import pytest
from scipy.stats import norm
from small_plants import loaded, one_hole, plant_study

from qra_lib import tables
from qra_lib.frequency.fault_tree import open_psa
from qra_lib.study import StudyError

ROWS = [["section", "part", "diameter_mm", "count"], ["Separator", "spool", 300, 7]]


def parts_from(folder, name):
    return loaded(folder, plant_study(**one_hole() | {"parts": name})).facility.parts


def workbook(path, change):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in ROWS:
        book.active.append(row)
    book.save(saved)
    with zipfile.ZipFile(saved) as archive, zipfile.ZipFile(path, "w") as changed:
        for name in archive.namelist():
            changed.writestr(name, change(archive.read(name)))
    return path.name


def test_a_strict_workbook_is_read(tmp_path):
    def strict(xml):
        usual = rb"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument|drawingml)/2006/"
        return re.sub(usual, rb"http://purl.oclc.org/ooxml/\1/", xml)

    assert parts_from(tmp_path, workbook(tmp_path / "strict.xlsx", strict))[0].count == 7


def test_a_workbook_past_the_limit_is_refused_before_its_rows_are_read(tmp_path, monkeypatch):
    name = workbook(
        tmp_path / "long.xlsx", lambda xml: xml.replace(b'<row r="2"', b'<row r="1000001"')
    )
    monkeypatch.delattr(openpyxl, "load_workbook")
    with pytest.raises(StudyError, match="row 1000001: is past the limit"):
        parts_from(tmp_path, name)


def test_the_index_column_of_pandas_is_passed_over(tmp_path):
    lines = [",".join(map(str, [label, *row])) for label, row in zip(("", 0), ROWS, strict=True)]
    (tmp_path / "parts.csv").write_text("\n".join(lines), encoding="utf-8")
    assert parts_from(tmp_path, "parts.csv")[0].count == 7


def tree(folder, top, definitions):
    gate = f'<define-gate name="top"><or><basic-event name="a"/>{top}</or></define-gate>'
    event = '<define-basic-event name="a"><float value="0.1"/></define-basic-event>'
    whole = (
        f"<opsa-mef><define-fault-tree "
        f'name="T">{gate}{event}{definitions}</define-fault-tree></opsa-mef>'
    )
    (folder / "tree.xml").write_text(whole, encoding="utf-8")
    return open_psa.read(folder / "tree.xml").probability()


@pytest.mark.parametrize(("first_h", "since_h"), [(0, 760), (9000, 8760), (760, 1000), (500, 260)])
def test_a_periodic_test_counts_the_time_since_the_last_one(tmp_path, first_h, since_h):
    terms = "".join(f'<float value="{each}"/>' for each in (2e-5, 1000, first_h))
    event = (
        f"<define-basic-event "
        f'name="b"><periodic-test>{terms}<system-mission-time/></periodic-test></define-basic-event>'
    )
    assert tree(tmp_path, '<basic-event name="b"/>', event) == pytest.approx(
        1 - 0.9 * math.exp(-2e-5 * since_h)
    )


@pytest.mark.parametrize(
    ("top", "expected"), [('<gate name="g"/>', 0.19), ('<basic-event name="C.a"/>', 0.28)]
)
def test_a_private_name_holds_in_its_component_and_by_its_path(tmp_path, top, expected):
    gate = (
        '<define-gate name="g" role="public"><and><basic-event name="a"/><basic-event '
        'name="b"/></and></define-gate>'
    )
    events = "".join(
        f'<define-basic-event name="{name}"><float value="{value}"/></define-basic-event>'
        for name, value in (("a", 0.2), ("b", 0.5))
    )
    inside = gate + events if "gate" in top else events
    component = f'<define-component name="C" role="private">{inside}</define-component>'
    assert tree(tmp_path, top, component) == pytest.approx(expected)


def test_a_house_event_is_false_unless_it_says(tmp_path):
    assert tree(
        tmp_path, '<house-event name="h"/>', '<define-house-event name="h"/>'
    ) == pytest.approx(0.1)


def test_the_harm_of_each_heat_threshold_agrees_with_the_probit():
    def percent(flux_kw_m2, time_s):
        return 100 * norm.cdf(-12.8 + 2.56 * math.log(time_s * flux_kw_m2 ** (4 / 3)) - 5)

    harm = {row["flux_kw_m2"]: row["harm"] for row in tables.load("heat_thresholds")["rows"]}
    assert percent(37.5, 20) > 98
    assert "nearly all who are exposed for 20 s die" in harm[37.5]
    assert (
        f"{percent(12.5, 20):.0f} % die in 20 s, and {percent(12.5, 40):.0f} % in 40 s"
        in harm[12.5]
    )
    assert percent(5, 40) < 1
    assert "40 s; under 1 %" in harm[5]
