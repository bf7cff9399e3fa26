"""Tables as people really save them, read through a study."""

import datetime

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from qra_lib.study import StudyError, limits, load
from qra_lib.study.reading import Reading
from qra_lib.study.section import Section
from qra_lib.study.table import Table
from qra_lib.study.values import Count, Date, Fraction, Latitude, Name, Percent, Texts, YesNo

CLEAN = "name,substance,rate_kg_s\nCafé fire,methane,0.5\nNO,methane,1250\n0123,methane,0.0075\n"
EXPECTED = [("Café fire", 0.5), ("NO", 1250), ("0123", 0.0075)]


@pytest.fixture
def read(tmp_path):
    def through_a_study(content, table="jets.csv"):
        if content is not None:
            data = content.encode() if isinstance(content, str) else content
            (tmp_path / "jets.csv").write_bytes(data)
        study = tmp_path / "study.yaml"
        study.write_text(f"format: 1\ntitle: T\nconsequences:\n  jet_fires: {table}\n")
        return [(row.name, row.rate_kg_s) for row in load(study).consequences.jet_fires]

    return through_a_study


def workbook(path, rows, title="Jets"):
    book = openpyxl.Workbook()
    book.active.title = title
    for row in rows:
        book.active.append(row)
    book.save(path)
    return book


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Jet fires, May\n\n" + CLEAN + ",,\n\n",
        CLEAN.replace(",", " , "),
        CLEAN.replace("methane", ' "methane" '),
        "".join(f",{line},,\n" for line in CLEAN.splitlines()),
        CLEAN.replace("name,substance,rate_kg_s", " NAME ,Substance,Rate (kg/s)"),
        CLEAN.replace("0.0075", "7.5×10^-3").replace("1250", "1.25E+03"),
    ],
)
def test_a_file_as_saved_gives_what_a_clean_one_gives(read, content):
    assert read(content) == EXPECTED


def test_inline_rows_and_a_workbook_give_the_same(read, tmp_path):
    rows = ", ".join(f"{{name: {n}, substance: methane, rate_kg_s: {r}}}" for n, r in EXPECTED[1:])
    assert read(None, f"[{rows}]") == EXPECTED[1:]
    cells = [[None, name, "methane", rate] for name, rate in EXPECTED]
    workbook(
        tmp_path / "jets.xlsx", [["Title"], [], [None, "Name", "Substance", "Rate kg/s"], *cells]
    )
    assert read(None, "jets.xlsx") == read(None, "{file: jets.xlsx, sheet: jets}") == EXPECTED


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("1250", '"1,250"'), r"line 3, column C: rate_kg_s: '1,250' is ambiguous"),
        (CLEAN.replace("1250", ""), r"line 3, column C: rate_kg_s: is empty"),
        (CLEAN.replace("1250", "1,250"), r"line 3, column D: '250' has no heading"),
        (CLEAN.replace("1250", "12%"), r"line 3, column C: .*'%' cannot be converted"),
        (CLEAN.replace("rate_kg_s", "rtae_kg_s"), r"line 1, column C: .*did you mean 'rate_kg_s'"),
        (CLEAN.replace("substance", "name"), r"line 1, column B: the column 'name' is repeated"),
        (CLEAN.replace("NO,", '"NO,'), r"line 3: check the quotes"),
        (CLEAN.replace("NO,", "0123,"), r"line 4, column A: name: '0123' is used twice"),
        (CLEAN.replace("Café", "井喷").encode("gbk"), r"line 2: the encoding is not UTF-8"),
        ("name;substance;rate_kg_s\nA;methane;1.250\n", r"line 2, column C: .*ambiguous"),
        ("name,substance,rate_kg_s\n", r"a header but no rows"),
        ("", r"no header row found"),
        (b"\xd0\xcf\x11\xe0", r"save it as plain \.xlsx"),
        (b"PK\x03\x04 broken", r"cannot be read as an \.xlsx workbook"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_cell(read, content, message):
    with pytest.raises(StudyError, match=message):
        read(content)


def test_options_settle_what_the_file_cannot(read):
    content = 'Case,substance,rate_kg_s,Remarks\n井喷,methane,"1,250",seen\n'.encode("gbk")
    options = "decimal: point, encoding: gbk, columns: {name: Case}, ignore_columns: [Remarks]"
    assert read(content, f"{{file: jets.csv, {options}}}") == [("井喷", 1250)]


@pytest.mark.parametrize(
    ("cell", "message"),
    [("=1+1", "formula has no stored value"), ("#DIV/0!", "holds the error"), (None, "is empty")],
)
def test_a_workbook_cell_without_a_value_is_named(read, tmp_path, cell, message):
    workbook(tmp_path / "jets.xlsx", [["name", "substance", "rate_kg_s"], ["A", "methane", cell]])
    with pytest.raises(StudyError, match=f"sheet Jets, cell C2: rate_kg_s: .*{message}"):
        read(None, "jets.xlsx")


def test_one_of_several_sheets_must_be_named(read, tmp_path):
    book = workbook(tmp_path / "jets.xlsx", [["name"]])
    book.create_sheet("Old").append(["name"])
    book.save(tmp_path / "jets.xlsx")
    with pytest.raises(StudyError, match="has the sheets Jets, Old"):
        read(None, "jets.xlsx")


def test_limits(read):
    with pytest.raises(StudyError, match="limit of 1,000,000 rows"):
        read(CLEAN + "\n" * limits.TABLE_ROWS)
    with pytest.raises(StudyError, match="limit of 100 MB"):
        read(b"0" * (limits.TABLE_BYTES + 1))


class Survey(Section):
    name: Name
    share: Fraction = 0.0
    growth_percent: Percent | None = None
    people: Count | None = None
    fenced: YesNo | None = None
    date: Date | None = None
    latitude: Latitude | None = None
    notes: Texts = ()


class Surveys(Section):
    table: Table[Survey]


def surveys(folder, name):
    return Surveys.model_validate({"table": name}, context=Reading(folder)).table


def test_every_kind_of_cell_reads_alike_from_csv_and_a_workbook(tmp_path):
    keys = ["name", "share", "Growth %", "people", "fenced", "date", "latitude", "notes"]
    typed = ["007", "12%", "2%", '"1,25,000"', "Y", "23/04/2026", "27°30'36'' N", "a; b"]
    (tmp_path / "s.csv").write_text(f"{','.join(keys)}\n{','.join(typed)}\n", encoding="utf-8")
    stored = [7, 0.12, 0.02, 125_000, True, datetime.datetime(2026, 4, 23), 27.51, "a\nb"]
    book = workbook(tmp_path / "s.xlsx", [keys, stored])
    for cell, layout in (("A2", "000"), ("B2", "0%"), ("C2", "0%")):
        book.active[cell].number_format = layout
    book.save(tmp_path / "s.xlsx")
    expected = ["007", 0.12, 2, 125_000, True, datetime.date(2026, 4, 23), 27.51, ("a", "b")]
    for name in ("s.csv", "s.xlsx"):
        assert surveys(tmp_path, name).to_frame().iloc[0].tolist() == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("name,share\nA,\n", "is empty"),
        ("name,people\nA,1.000\n", "ambiguous"),
        ("name,latitude\nA,95.3\n", "swapped"),
        ("name,date\nA,03/04/2026\n", "ambiguous"),
    ],
)
def test_a_default_or_a_guess_never_stands_in_for_a_cell(tmp_path, content, message):
    (tmp_path / "s.csv").write_text(content)
    with pytest.raises(ValidationError, match=message):
        surveys(tmp_path, "s.csv")


@given(st.binary(max_size=60) | st.text(',;"\n\t 1.e%nameshr', max_size=60).map(str.encode))
def test_any_content_gives_rows_or_a_message(tmp_path_factory, tail):
    folder = tmp_path_factory.getbasetemp()
    (folder / "any.csv").write_bytes(b"name,share\n" + tail)
    try:
        rows = surveys(folder, "any.csv")
    except ValidationError:
        return
    assert all(row.name and 0 <= row.share <= 1 for row in rows)


def fire_frequencies(folder, name):
    block = f"{{hazard: F, installations: 1, frequencies: {name}}}"
    (folder / "s.yaml").write_text(
        f"format: 1\ntitle: T\nfrequency: {{non_process_fires: {block}}}"
    )
    rows = load(folder / "s.yaml").frequency.non_process_fires.frequencies
    return [row.per_installation_year for row in rows]


def test_a_row_of_totals_is_not_counted_again(tmp_path):
    header = ["Kind", "Per installation-year"]
    workbook(tmp_path / "f.xlsx", [header, ["A", 0.07], ["B", 0.01], [], ["Total", 0.08]])
    (tmp_path / "f.csv").write_text(";".join(header) + "\nA;0,07\nB;0,01\nTOTAL:;0,08\n")
    assert fire_frequencies(tmp_path, "f.xlsx") == [0.07, 0.01]
    assert fire_frequencies(tmp_path, "f.csv") == [0.07, 0.01]
    workbook(tmp_path / "f.xlsx", [header, ["Total", 0.08]])
    assert fire_frequencies(tmp_path, "f.xlsx") == [0.08]
    workbook(tmp_path / "f.xlsx", [header, ["A", 0.07], ["Subtotal", 0.07], ["Total", 0.07]])
    with pytest.raises(StudyError, match="row 4: this total is not the sum"):
        fire_frequencies(tmp_path, "f.xlsx")


def test_merged_text_holds_for_each_row_and_a_merged_number_is_refused(read, tmp_path):
    rows = [["Title"], [], ["name", "substance", "rate_kg_s"], ["A", "methane", 1], ["B", None, 2]]
    book = workbook(tmp_path / "jets.xlsx", rows)
    book.active.merge_cells("A1:C2")
    book.active.merge_cells("B4:B5")
    book.save(tmp_path / "jets.xlsx")
    assert read(None, "jets.xlsx") == read(b"name,substance,rate_kg_s\nA,methane,1\nB,methane,2")
    book.active.merge_cells("C4:C5")
    book.save(tmp_path / "jets.xlsx")
    with pytest.raises(StudyError, match="cell C5: rate_kg_s: a merged number"):
        read(None, "jets.xlsx")
