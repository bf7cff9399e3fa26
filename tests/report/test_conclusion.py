from types import SimpleNamespace

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from qra_lib import ranges
from qra_lib.report import formatting
from qra_lib.report.chapters import summary_wording as wording
from qra_lib.report.chapters.site_risk.remedies import what_it_takes

STUDY = SimpleNamespace(cost_benefit=None, site_risk=object(), doubts=())


def conclude(verdicts, *recommendations):
    asked = wording.questions(pd.DataFrame(verdicts, columns=["subject", "verdict", "standing"]))
    rows = [("recommendation", *each) for each in recommendations]
    advice = wording.recommendations(pd.DataFrame(rows, columns=["kind", "text", "role"]), asked)
    return wording.conclusion(STUDY, asked, advice), [text for text, _ in advice]


def test_one_failure_fails_the_project_and_its_remedy_comes_first():
    verdicts = [("A", "Tolerable", ""), ("B", "Intolerable", "")]
    text, advice = conclude(verdicts, ("Paint it.", ""), ("Move it.", "B"))
    assert "fails the study's criteria on “B”" in text and "(recommendation 1)" in text
    assert advice == ["Move it.", "Paint it."]


def test_an_analysts_failed_verdict_is_not_left_without_a_word():
    assert conclude([("Noise", "Too loud", "not met")])[1][0].startswith("Noise: no measure")


@pytest.mark.parametrize("verdict", ["Tolerable if ALARP", "No criterion", "Perhaps"])
def test_only_met_verdicts_let_the_project_meet_every_criterion(verdict):
    assert "meets each" not in conclude([("A", "Met", ""), ("B", verdict, "")])[0]
    assert "meets each" in conclude([("A", "Met", ""), ("B", verdict, "detail")])[0]


def test_the_reduction_at_the_largest_source_by_hand():
    # 3e-4 with a limit of 1e-4: the other source gives 0.6e-4, so 2.4e-4 must fall to 0.4e-4.
    text = what_it_takes(3e-4, 1e-4, pd.Series({"Pump": 2.4e-4, "Tank": 0.6e-4}))
    assert "more than 3. Start at Pump, which gives 80 %" in text and "more than 6 times" in text
    assert "even without it" in what_it_takes(3e-4, 1e-4, pd.Series({"A": 1.6e-4, "B": 1.4e-4}))


@given(st.floats(1, 1e6))
def test_a_printed_reduction_is_enough_and_not_far_too_much(ratio):
    assert ratio * (1 - 1e-9) <= float(formatting.factor(ratio).replace(",", "")) <= 1.1 * ratio


def test_a_range_caution_comes_once_and_names_its_scenarios():
    with pytest.warns(ranges.RangeWarning) as caught:
        for _, size in ranges.naming([("A", 70), ("B", 5), ("C", 90)], lambda each: each[0]):
            ranges.warn_outside("The model", "the size", size, 1, 60, "m")
    assert [str(each.message) for each in caught] == [
        "The model was used outside its range: the size reaches 90 m, and the range is 1 to 60 m. "
        "This concerns “A” and “C”."
    ]
