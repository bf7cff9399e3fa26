"""Whatever fails, the summary says so, and gives a recommendation that was computed."""

import re
import shutil

import in_process
import pytest
from running import ROOT

pytestmark = pytest.mark.slow

STRICT = """  criteria: strict
  criteria_sets:
    - {name: strict, title: Strict, residential_per_year: 1e-10, worker_per_year: 1e-7, line_deaths:
    1, line_per_year: 1e-10, line_slope: 1, line_from_deaths: 1}
  worker_groups:
    - {name: Operators, hours_per_year: 2000, night_share: 0,
       time: [{place: Operators on rounds, share: 1, share_indoors: 0}]}
"""
CASES = {
    "drilling_unit": (
        [("per_year: 1e-3", "per_year: 1e-4")],
        ["Lower the IRPA at Drill floor by a factor of more than 3.6", "TR impairment"],
    ),
    "lpg_pipeline": (
        [("acceptable: 0.07", "acceptable: 0.01"), ("repair: 0.12", "repair: 0.02")],
        ["Start pipeline repairs at", "Plan further work at"],
    ),
    "sour_gas_gathering": (
        [("  targets_hold_for: one place", "  #"), ("2.5e-6", "2.5e-5")],
        ["Add an IPL to close these LOPA gaps", "Proof test ESD trip at least every"],
    ),
    "gathering_station": (
        [("  criteria: uk\n", STRICT)],
        ["Move the people at", "Reduce the intolerable IRPA", "Reroute Export line", "that kill"],
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_each_failed_verdict_is_answered(name, tmp_path):
    shutil.copytree(ROOT / "parameters" / name, tmp_path / name)
    text = (ROOT / "parameters" / f"{name}.yaml").read_text(encoding="utf-8")
    changes, expected = CASES[name]
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    printed = in_process.compute(tmp_path, text, until="08_summary").printed
    summary = printed[[block["kind"] for block in printed].index("cover") :]
    (advice,) = [" ".join(block["items"]) for block in summary if block.get("numbered")]
    assert any(re.match(r"As proposed, the project fails", b.get("text", "")) for b in summary)
    assert "no measure was computed" not in advice
    assert [words for words in expected if words not in advice] == [], advice
