import pytest

pytestmark = [pytest.mark.whole_study, pytest.mark.slow]

SHIPPED = "parameters/sour_gas_gathering.yaml"
YES, ALARP, NO = "Tolerable", "Tolerable if ALARP", "Not tolerable"
CHAPTER = "05_lopa"


def test_the_shipped_study_departs_from_the_paper_only_with_relief_valves(built):
    report = built(SHIPPED)
    compared = report.table(CHAPTER, "comparison")
    assert list(compared.verdict) == [YES, ALARP, ALARP, NO, NO, NO, ALARP, NO]
    assert list(compared.differs) == [False] * 6 + [True] * 2
    assert list(report.table(CHAPTER, "proof_tests").hours_a_year) == [140 * 12 * 2]
    for words in (
        "differs from Shahidi, Little and Amott in 2 of 8 verdicts",
        "The worst year is year 4, with 94 wells",
        "Needs 15 min, and the process safety time is 10 min",
        "The blockage cuts it off",
    ):
        assert words in report.text
    notes = report.table(CHAPTER, "notes")
    assert "an RRF of 3.78" in " ".join(notes.text[notes.kind == "recommendation"])
    assert report.text.count("an RRF of 3.78") == 4  # Two receptors, chapter and summary.


def test_the_chapter_says_that_the_adopted_option_fails_over_the_whole_field(built):
    # By hand: 0.1 × (94 × 1e-5 for wells + 94 × 1e-5 for manifolds + 1.09e-4) = 1.99e-4 > 5e-5.
    report = built(SHIPPED)
    verdicts = report.table(CHAPTER, "verdicts").set_index("subject").verdict
    notes = report.table(CHAPTER, "notes")
    findings = " ".join(notes.text[notes.kind == "finding"])
    for who in ("Staff", "Public"):
        assert verdicts[f"LOPA, Relief and fence: {who}, at one place"] == ALARP
        assert verdicts[f"LOPA, Relief and fence: {who}, whole field"] == NO
        assert f"for {who} is 1.99×10⁻⁴ per year" in findings
    assert "Over the whole field, the adopted option, Relief and fence, is not" in findings


def test_the_shipped_study_follows_the_well_profile(built):
    life = built(SHIPPED).table(CHAPTER, "field_life").query("receptor == 'Public'")
    base = life[(life.option == "Base case") & ~life.interpolated]
    assert list(base.wells_pfd) == pytest.approx(
        [6.86e-2, 8.24e-2, 8.98e-2, 4.69e-2, 0, 0], abs=5e-5
    )
    assert list(base.verdict) == [NO] * 4 + [YES] * 2
    relief = life[life.option == "Relief valves"].set_index("year").wells_pfd
    assert relief[4] == pytest.approx(1.09e-3, abs=5e-6)


def test_later_chapters_get_the_whole_fields_frequencies(built):
    report = built(SHIPPED)
    wells_and_manifolds = 0.01 * (94e-3 + 6 * (1 - 0.999**5) + 16 * (1 - 0.999**4))
    with_relief = pytest.approx(wells_and_manifolds + 1.09e-4, abs=5e-7)
    releases = report.table(CHAPTER, "loss_of_containment").set_index("option")
    assert list(releases.index[releases.adopted]) == ["Relief and fence"]
    frequency = releases.frequency_per_year
    assert frequency["Base case"] == pytest.approx(wells_and_manifolds + 0.1 * (1 - 0.999**94))
    assert frequency["Relief and fence"] == with_relief
    assert frequency["Exclusion fence"] == frequency["Base case"]
    harm = report.table(CHAPTER, "mitigated").set_index(["option", "receptor"]).frequency_per_year
    assert harm["Relief valves", "Public"] == with_relief
    assert 10 * harm["Relief and fence", "Public"] == with_relief


def test_a_lopa_without_wells(built):
    report = built("tests/studies/tank_farm.yaml")
    trip = 1e-5 * 17520 / 2
    gauge, wrong_tank = 0.1 * 0.5 * trip * 0.5 * 0.2, 0.2 * 0.1 * trip * 0.2
    sums = report.table(CHAPTER, "by_consequence")
    fire = gauge + wrong_tank
    assert list(sums.mitigated_per_year) == pytest.approx([0.1 * fire, fire, 1e-3])
    assert list(sums.verdict) == [ALARP, NO, YES]
    assert list(sums.sil_needed) == ["Below SIL 1", "SIL 2", "None"]
    longest = report.table(CHAPTER, "sil_verification").longest_interval_months
    assert list(longest) == pytest.approx([2000 / 730])
    for words in (
        "Shares LT-1 with the initiating event",
        "Shares LT-1 with Level control",
        "no better than 0.1",
        "do not reach the claimed PFD",
        "Valve was used outside its range",
        "Spray #2 *at* $pump$",
        "the base case is not tolerable. The worst case is Bund fire for Public",
        "they list no equipment: Wrong tank; Level trip",
    ):
        assert words in report.text
    for heading in ("Many wells at once", "Over the field", "side by side", "earlier study"):
        assert heading not in report.text
