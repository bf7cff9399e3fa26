"""The parts of the example field are joined."""

import re

import pytest
from running import ROOT

from qra_lib.study import chapters, load

pytestmark = [pytest.mark.whole_study, pytest.mark.slow]

RISK = "04_risk_evaluation"


@pytest.fixture(scope="module")
def field(built):
    return built("parameters/example_field.yaml")


def test_every_chapter_is_used(field):
    ran = {path.stem for path in (field.folder / "notebooks").glob("*.ipynb")}
    assert ran == set(chapters.TEMPLATE)


def test_the_sources_take_their_frequencies_from_the_other_chapters(field):
    sources = field.table(RISK, "source_frequencies").set_index("source").frequency_per_year
    per_well = field.table("02_frequency", "fault_trees").mean_probability.item()
    ruptures = field.table("05_lopa", "loss_of_containment").query("adopted").frequency_per_year
    assert sources["Pad A"] == pytest.approx(2 * per_well)
    assert field.table("04b_loss_of_life", "outcomes").per_well.sum() == pytest.approx(per_well)
    assert sources["Trunkline A"] + sources["Trunkline B"] == pytest.approx(ruptures.item())
    assert sources["LPG line"] == pytest.approx(4 * 1e-4)


def test_the_barges_fire_is_the_jet_of_the_risk_map(field):
    zones = field.table("03_consequence", "threat_distances")
    heat = zones.query("scenario == 'Blowout, ignited at once' and effect == 'Heat radiation'")
    (fire,) = load(ROOT / "parameters" / "example_field.yaml").loss_of_life.fires
    assert sorted(heat.distance_m) == pytest.approx(fire.distances_m[1:], abs=0.1)


def test_all_of_that_frequency_reaches_the_matrix(field):
    reached = field.table(RISK, "severity_frequencies")
    total = field.table(RISK, "source_frequencies").frequency_per_year.sum()
    assert reached.groupby("scenario").frequency_per_year.max().sum() == pytest.approx(total)
    keys = ["scenario", "severity", "frequency_per_year"]
    assert len(field.table(RISK, "ranking").merge(reached, on=keys)) == reached.scenario.nunique()


def test_a_planning_zone_counts_the_people_round_every_source(field):
    inside = field.table("07_dmp", "planning_zones").set_index("level").inside
    # A trunkline sets this zone, and the market is in the LPG line's shorter one.
    assert "Roadside market" in inside["LFL"]
    assert "Roadside market" in inside["Pipeline hazard radius"]


def test_the_cost_benefit_analysis_starts_from_the_f_n_results(field):
    pll = field.table(RISK, "pll_by_source").set_index("source").pll_per_year
    options = field.table("06b_cost_benefit", "options").set_index("option").pll_per_year
    assert options["As laid"] == pytest.approx(pll.sum())
    assert options["Marker slabs"] == pytest.approx(pll.sum() - 0.6 * pll["LPG line"])


def test_the_plan_and_the_summary_name_the_people_at_risk(field):
    assert field.table("07_dmp", "planning_zones").inside.str.contains("Roadside market").any()
    summary = field.text[field.text.index("This annex assesses") :].split("Limits of this")[0]
    for subject in ("Societal risk", "LOPA", "LPG line", "Quarters of the barge"):
        assert subject in summary


def test_the_summary_fits_two_pages_and_gives_the_worst_event(field):
    summary = field.text[field.text.index("This annex assesses") :].split("The site is Ex")[0]
    assert len(re.findall(r"Page\s+\d+\s+of", summary)) == 2
    assert "worst event" in summary
