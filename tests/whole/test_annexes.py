"""What holds for the annex of every shipped study."""

import json
import re

import pandas as pd
import pytest
from running import ROOT

from qra_lib.report import blocks, terms
from qra_lib.study import results

pytestmark = [pytest.mark.whole_study, pytest.mark.slow]

STUDIES = sorted(path.stem for path in (ROOT / "parameters").glob("*.yaml"))
NUMBER = r"\d[\d,]*(?:\.\d+)?(?:×10[⁻⁰¹²³⁴-⁹]+)?"


@pytest.fixture(params=STUDIES)
def report(request, built):
    return built(f"parameters/{request.param}.yaml")


def printed(report, pattern="*"):
    for path in sorted((report.folder / "notebooks").glob(f"{pattern}.ipynb")):
        for cell in json.loads(path.read_bytes())["cells"]:
            for output in cell.get("outputs", ()):
                if block := output.get("data", {}).get(blocks.MIME_TYPE):
                    yield block


def gathered(report, name):
    saved = [pair for pair in results.saved_tables(report.folder) if pair[1] == name]
    return pd.concat([report.table(*pair) for pair in saved], ignore_index=True)


def test_the_summary_has_two_pages_and_a_conclusion(report):
    pages = [
        page for page in report.pages if re.match(r"Annex[^\n]{0,90}? Summary\b(?! \. \.)", page)
    ]
    pages = [page for page in pages if ". . . ." not in page]
    assert 1 <= len(pages) <= 2
    assert "It is proposed to" in pages[0] and "Conclusion" in pages[0]


def test_the_summary_gives_each_deciding_verdict_as_its_chapter_does(report):
    verdicts = gathered(report, "verdicts").query("standing != 'detail'")
    (table,) = [b for b in printed(report, "08_*") if b.get("caption", "").startswith("Verdicts")]
    rows = {row[0]: row[1:] for row in table["rows"]}
    for each in verdicts.itertuples():
        if each.subject in rows:
            assert rows.pop(each.subject) == [each.verdict, terms.of_the_field(each.basis)]
        else:
            assert f"{each.subject} ({each.verdict})" in table["note"]
    assert rows == {}


def test_the_figures_of_each_verdict_stand_in_a_chapter(report):
    chapters = json.dumps(list(printed(report, "0[1-7]*")), ensure_ascii=False)
    for basis in gathered(report, "verdicts").basis:
        assert [n for n in re.findall(NUMBER, basis) if n.rstrip(",") not in chapters] == [], basis


def test_the_prose_cites_every_table_and_figure(report):
    captioned = [block for block in printed(report) if block.get("caption")]
    assert [block["caption"] for block in captioned if not block["says"]] == []
    assert "Table 1-1 answers each question" in report.text


def test_the_annex_has_the_fields_terms_and_one_notation(report):
    text = report.text.lower()
    for ours in (", ignited at once", "on purpose", "least distance", "the print "):
        assert ours not in text
    assert re.findall(r"(?<!\w)\d(?:\.\d+)?e-\d+\b", text) == []


def test_a_terminal_speaks_of_no_wells_and_keeps_the_register_apart(built):
    report = built("parameters/lpg_terminal.yaml")
    body = report.text.rpartition("Cited as Reference")[0].partition("Cited as Reference")[0]
    assert len(body) > 50_000
    assert re.findall(r"\bwells?\b|H₂S|[Bb]lowout|drilled", body) == []
    assert "Verification against" not in report.text and "verification.pdf" in report.text
    assert (report.folder / "verification.pdf").stat().st_size > 10_000


def test_a_publications_study_has_the_register_and_its_departures_inside(built):
    report = built("parameters/sour_gas_gathering.yaml")
    assert not (report.folder / "verification.pdf").exists()
    for words in ("Verification against Shahidi", "Departures from the publication", "Fitted"):
        assert words in report.text
    for term in ("IPL", "TMEL", "SIF", "BPCS", "RRF"):
        assert report.text.count(f"({term})") == 1
