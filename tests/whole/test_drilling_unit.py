import pytest

pytestmark = [pytest.mark.whole_study, pytest.mark.slow]

SHIPPED = "parameters/drilling_unit.yaml"


def test_the_shipped_study_against_a_hand_calculation(built):
    report = built(SHIPPED)
    outcomes = report.table("04b_loss_of_life", "outcomes")
    assert len(outcomes) == 13
    assert outcomes.per_unit_year.sum() == pytest.approx(7.016e-4 * 3.9)
    fates = report.table("04b_loss_of_life", "fates").groupby(["case", "outcome"]).sum()
    assert list(fates.people) == pytest.approx([80] * 11 * 13)
    # Jet fire: 16 die in the open, 3 of 6 trapped die and 3 reach the sea, 6 take the far boat,
    # and 52 muster in the refuge. At 30 m the flux is the geometric mean of 37.5 and 11.
    outside = 16 + 3 + 3 * 0.11 + 6 * 0.04
    boarded = (20 * 37.5 / (37.5 * 11) ** 0.5 - 27) / 10
    shares = {"A": 0.11, "B": 0.11 - 0.07 * boarded, "D": 0.04}
    for case, share in shares.items():
        assert fates.deaths[case, "Topsides jet fire"] == pytest.approx(outside + 52 * share)
    pll = report.table("04b_loss_of_life", "cases").set_index("case").pll_per_year
    for chain in ("A B C F F′ G′", "B D E G G′", "C C′ E′ G′", "C E E′"):
        assert pll[chain.split()].is_monotonic_decreasing


def test_the_alarp_conclusion_reaches_the_summary(built):
    report = built(SHIPPED)
    options = report.table("06b_cost_benefit", "options").set_index(["decision", "option"])
    lives, money = (sum((1 + rate) ** -year for year in range(1, 16)) for rate in (0.015, 0.06))
    row = options.loc["Refuge upgrade on Sherrard's PLLs", "B"]
    assert row.cost_per_fatality_averted == pytest.approx(
        (60e3 + 600 * money) / (0.8e-3 * 3.9 * lives)
    )
    summary = next(
        page
        for page in report.pages
        if "Verdicts against the study's criteria" in page and "Contents" not in page
    )
    assert "adopt option B" in summary
    # Twice 8.25e-4 impairments a year break the limit of 1e-3.
    assert "The risk with it becomes intolerable" in summary
    assert "36.9 of the 37 minutes needed" in summary
    assert "FMEA by emergency system" in report.text
    assert "does not address" not in report.text
