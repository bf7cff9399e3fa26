"""The shipped plants build, and their annexes print what a reviewer asks for."""

import pytest

pytestmark = [pytest.mark.whole_study, pytest.mark.slow]

RISK = "04_risk_evaluation"


@pytest.fixture(scope="module", params=["gathering_station", "lpg_terminal"])
def plant(request, built):
    return built(f"parameters/{request.param}.yaml")


def test_the_annex_has_the_plants_tables(plant):
    text = " ".join(plant.text.split()).lower()
    for words in ("illustrative", "plot plan", "most credible", "escalation", "contributors"):
        assert words in text


def test_every_release_case_reaches_the_contours_with_its_frequency(plant):
    cases = plant.table("02_frequency", "release_cases").set_index("case").frequency_per_year
    sources = plant.table(RISK, "source_frequencies").set_index("release")
    primary = sources.frequency_per_year - sources.get("by_escalation_per_year", 0)
    assert primary[cases.index].to_dict() == pytest.approx(cases.to_dict(), abs=1e-15)
