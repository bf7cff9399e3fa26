"""The `loss_of_life`, `cost_benefit` and FMEA inputs, and the shipped study that has them."""

import shutil

import pandas as pd
import pytest
from running import ROOT

from qra_lib import tables
from qra_lib.analysis import option_risks
from qra_lib.analysis.loss_of_life import judge
from qra_lib.frequency import event_tree
from qra_lib.report.chapters import loss_of_life_cautions as wording
from qra_lib.report.chapters.cost_benefit_conclusion import conclude
from qra_lib.report.money import Money
from qra_lib.risk.alarp import cost_benefit, sensitivity
from qra_lib.study import StudyError, load

SHIPPED = "parameters/drilling_unit.yaml"
STUDY = "drilling_unit.yaml"


@pytest.fixture
def edited(tmp_path):
    """Loads the shipped study after replacing text in its files."""
    shutil.copy(ROOT / SHIPPED, tmp_path)
    shutil.copytree(ROOT / "parameters" / "drilling_unit", tmp_path / "drilling_unit")

    def edit(*changes):
        for name, old, new in changes:
            path = tmp_path / (name if name == STUDY else f"drilling_unit/{name}")
            text = path.read_text(encoding="utf-8")
            assert old in text
            path.write_text(text.replace(old, new, 1), encoding="utf-8")
        return load(tmp_path / STUDY)

    return edit


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        (
            STUDY,
            "people: 12",
            "people: 11",
            "is 80, but 40 in the refuge and 39 at the places make 79",
        ),
        ("cases.csv", "Roof = H120", "Roof = H12O", "cases.csv.*unknown wall rating 'H12O'"),
        ("cases.csv", "Roof = A60", "Rof = A60", "unknown surface 'Rof'"),
        ("cases.csv", "Roof = A60", "Roof A60", "expected each surface once"),
        ("cases.csv", "0.2,no", "0.2,", "keeps_rating.*is missing"),
        ("outcomes.csv", "7.4e-5", "", "no `event_tree` gives it"),
        ("outcomes.csv", "Jet fire,,yes", "Jet fire,,no", "must be yes"),
        ("outcomes.csv", "; Sea pool fire", "", "no outcome holds 'Sea pool fire'"),
        ("outcomes.csv", "Subsea cloud", "Sea cloud", "unknown explosion"),
        (STUDY, "[280, 37.5, 11, 4]", "[280, 11, 37.5, 4]", "must not rise with distance"),
        (STUDY, "probability: 0.75", "probability: 0.7", "add to 0.95"),
        (STUDY, "refuge_route_m: 25", "refuge_route_m: 50", "must be 25 or less"),
        (STUDY, "station: Starboard", "station: Port aft", "unknown outside station"),
        (STUDY, "boarding_ends_min: 37", "boarding_ends_min: 27", "must be later"),
        (STUDY, "sea_fatality: 0.11", "sea_fatality: 0.01", "must not be below"),
        (STUDY, "  hazard: Blowout", "  hazard: Storm", "screens 'Storm' out"),
        (STUDY, "discount_rate: 6%", "discount_rate: 6", "discount_rate.*must be"),
        (STUDY, "disproportion_factor: 6", "disproportion_factor: 0.5", "1 or more"),
        (STUDY, "      people_exposed: 160\n", "", "known to be tolerable"),
        (STUDY, "risk_from: loss_of_life", "risk_from: lopa", "no `lopa` block"),
        (STUDY, "risk_from: given", "risk_from: loss_of_life", "pll_per_well.*is not used"),
        ("options_published.csv", "pll_per_well", "pll_per_year", "wells_per_year.*is not used"),
        ("cases.csv", "9.5e-3", "0", "reference_pll_per_well.*above 0"),
        ("options.csv", "\nB,", "\nZ,", "unknown case 'Z'"),
        ("options.csv", "A,The unit as it stands,0,0\n", "", "base case must be 'A'"),
        ("options.csv", "60000", "", "capital_cost.*is empty"),
        ("options.csv", "60000", "£60k", "no currency sign"),
        ("fmea.csv", "Ballast control", "Balast control", "fmea.csv.*unknown emergency system"),
        ("fmea.csv", "Drill floor", "", "give an `area`, a `system` or both"),
        ("fmea.csv", "Capsize", "Sinking", "unknown hazard 'Sinking'"),
        (STUDY, "setting: offshore", "setting: onshore", "unknown category 'Collision'"),
    ],
)
def test_bad_input(edited, name, old, new, message):
    with pytest.raises(StudyError, match=message):
        edited((name, old, new))


@pytest.mark.parametrize(
    ("typed", "amount"),
    [
        ("2.5 crore", 2.5e7),
        ("40 Lakhs", 4e6),
        ("1.1 million", 1.1e6),
        ("1,25,00,000", 1.25e7),
        ("2e6", 2e6),
    ],
)
def test_amounts_in_words(edited, typed, amount):
    study = edited((STUDY, "1336800", typed))
    assert study.cost_benefit.value_of_preventing_a_fatality == amount


def test_rupees_are_printed_in_lakh_and_crore(edited):
    given = edited((STUDY, "currency: £", "currency: Rs.")).cost_benefit
    money = Money(given.currency, given.in_lakh_and_crore)
    assert money.text(1336800) == "Rs. 13.4 lakh"
    table = money.scaled(pd.DataFrame({"cost_per_year": [0, 3e7, 5e8]}), "cost_per_year")
    assert table.to_dict("list") == {"Cost (Rs. crore per year)": [0, 3, 50]}


def test_outcomes_from_an_event_tree(edited):
    tree = """
  event_tree:
    per_well: 4e-4
    questions: [Ignites?]
    branches:
      - {label: "Yes", probability: 0.25, outcome: Topsides jet fire}
      - {label: "No", probability: 0.75, outcome: "Topsides gas, unignited"}
  fires:
"""
    blanks = [("outcomes.csv", figure, "") for figure in ("7.4e-5", "2.9e-4")]
    trees = edited((STUDY, "\n  fires:\n", tree), *blanks).loss_of_life.trees({})
    assert trees[0].per == "well"
    assert list(event_tree.totals(trees).values()) == pytest.approx([1e-4, 3e-4])


def with_fault_tree(edited, start="fault_tree: Kick", per="well drilled"):
    event_tree = f"""
  event_tree:
    {start}
    questions: [Ignites?]
    branches:
      - {{label: "Yes", probability: 0.25, outcome: Topsides jet fire}}
      - {{label: "No", probability: 0.75, outcome: "Topsides gas, unignited"}}
  fires:
"""
    fault_trees = f"""
fault_trees:
  trees:
    - name: Kick
      per: {per}
      gates: [{{name: top, kind: and, inputs: [kick, BOP]}}]
      events: [{{name: kick, probability: 0.1}}, {{name: BOP, probability: 0.004}}]
loss_of_life:
"""
    blanks = [("outcomes.csv", figure, "") for figure in ("7.4e-5", "2.9e-4")]
    changes = (STUDY, "\n  fires:\n", event_tree), (STUDY, "\nloss_of_life:\n", fault_trees)
    return edited(*changes, *blanks)


def test_an_event_tree_can_start_from_a_fault_tree(edited):
    trees = with_fault_tree(edited).loss_of_life.trees({"Other": 1.0, "Kick": 4e-4})
    assert list(event_tree.totals(trees).values()) == pytest.approx([1e-4, 3e-4])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"start": "fault_tree: Kicks"}, "unknown fault tree 'Kicks'"),
        ({"start": ""}, "give either `per_well` or `fault_tree`"),
        ({"start": "fault_tree: Kick\n    per_well: 0"}, "give either `per_well` or `fault_tree`"),
        ({"per": "year"}, "is per year, not per well drilled"),
    ],
)
def test_bad_links_to_a_fault_tree(edited, change, message):
    with pytest.raises(StudyError, match=message):
        with_fault_tree(edited, **change)


def test_heat_that_is_given_only_far_from_the_well_draws_a_caution(edited):
    assert not list(wording.fire_cautions(edited().loss_of_life))
    far = (STUDY, "[6.5, 26, 34, 42]", "[35, 42]"), (STUDY, "[280, 37.5, 11, 4]", "[10, 4]")
    (caution,) = wording.fire_cautions(edited(*far).loss_of_life)
    assert caution.endswith("higher at: Accommodation; Drill floor; Pipe deck.")


def test_a_refuge_that_need_not_outlast_the_boarding_draws_a_caution(edited):
    assert not list(wording.refuge_cautions(edited().loss_of_life))
    given = edited((STUDY, "needed_min: 37", "needed_min: 20")).loss_of_life
    assert "not boarded until 37" in next(wording.refuge_cautions(given))


def test_a_crossing_names_its_criterion(edited):
    criteria = edited().loss_of_life.criteria
    rows = {
        "case": "A",
        "assumption": ["", "Heat flux", "Time to board"],
        "highest_individual_risk_per_year": [5e-4, 2e-3, 5e-4],
        "refuge_impairment_per_year": [5e-4, 5e-4, 3e-3],
    }
    judged = judge(criteria, pd.DataFrame(rows))
    individual, refuge = wording.crossings(judged.iloc[0], judged[1:], criteria)
    assert "individual risk" in individual
    assert "for heat flux. It then reaches 2×10⁻³" in individual
    assert "impairment of the refuge" in refuge
    assert "for time to board. It then reaches 3×10⁻³" in refuge


def test_the_ranges_name_every_assumption_that_can_be_varied():
    def names(table):
        return [row["assumption"] for row in tables.load(table)["rows"]]

    assert names("loss_of_life_ranges") == [*sensitivity.UNIT_ASSUMPTIONS]
    assert names("cost_benefit_ranges") == [
        *sensitivity.TERM_ASSUMPTIONS,
        *sensitivity.OPTION_ASSUMPTIONS,
    ]


def test_other_risk_and_impairment_each_make_a_case_intolerable(edited):
    more = "refuge_impairment_per_year: 1e-3\n    other_risk_per_year: 4e-4"
    criteria = edited((STUDY, "refuge_impairment_per_year: 1e-3", more)).loss_of_life.criteria
    risks = pd.DataFrame(
        {
            "highest_individual_risk_per_year": [5e-4, 6e-4, 0],
            "refuge_impairment_per_year": [0, 0, 1e-3],
        }
    )
    assert list(judge(criteria, risks).band) == ["Tolerable if ALARP", "Intolerable", "Intolerable"]


@pytest.mark.parametrize(
    ("change", "verdict"),
    [
        (("160", "160"), "ALARP only with option E′"),
        (("1336800", "1000"), "ALARP as it stands"),
        # With 26 people only G′, at 6.5e-3 x 3.9 / 26, is below 1e-3.
        (
            ("people_exposed: 160", "people_exposed: 26"),
            "Intolerable as it stands; ALARP with option G′",
        ),
        (("people_exposed: 160", "people_exposed: 20"), "Intolerable"),
    ],
)
def test_the_conclusion_from_table_1(edited, change, verdict):
    study = edited((STUDY, *change))
    decision = study.cost_benefit.decisions[1]
    risks, terms = (
        option_risks.of_decision(decision, study, None),
        study.cost_benefit.terms(decision),
    )
    options = option_risks.options(risks)
    table = cost_benefit.compare(options, terms).join(risks[["band", "description"]])
    steps = cost_benefit.steps(options, terms)
    assert conclude(table, steps, terms, Money("£")).verdict == verdict
