from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qra_lib.lopa import frames
from qra_lib.lopa.credit import credits
from qra_lib.lopa.scenario import Layer, Modifier, Option, Scenario
from qra_lib.lopa.targets import Harm, Target, judge, sil_of
from qra_lib.lopa.wells import Gathering, wells_by_year
from qra_lib.lopa.worksheet import work_through
from qra_lib.ranges import RangeWarning
from qra_lib.report.chapters import lopa_findings as wording

BANDS = {1: (1e-2, 1e-1), 2: (1e-3, 1e-2), 3: (1e-4, 1e-3), 4: (1e-5, 1e-4)}
FITTED = Target(tolerable_per_year=5e-6, alarp_up_to_per_year=5e-5)
YES, ALARP, NO = "Tolerable", "Tolerable if ALARP", "Not tolerable"
CHOKE = Layer(name="Choke", kind="control", pfd=0.1, equipment=("PT-1",))
TRIP = Layer(name="Trip", kind="trip", pfd=1e-3, on_each_well=True)
RELIEF = Layer(name="Relief", kind="relief", pfd=0.01, wells_relieved=1)
STAFF = Modifier(name="Staff present", kind="occupancy", probability=0.1, receptor="Staff")
HARMS = [
    Harm(consequence="Rupture", receptor=receptor, severity="Deaths", target=FITTED)
    for receptor in ("Staff", "Public")
]


def scenario(*layers, **fields):
    defaults = {"name": "Blockage", "consequence": "Rupture", "frequency_per_year": 0.1}
    return Scenario(layers=layers, **defaults | fields)


def credited(*layers, **fields):
    return credits(scenario=scenario(*layers, **fields), best_control_pfd=0.1)


def worked(*layers, gathering=None, **fields):
    case = scenario(*layers, **fields)
    return work_through(scenario=case, best_control_pfd=0.1, gathering=gathering)


def sheets_of(*scenarios):
    options = [Option(name="Base")]
    return frames.worksheets(scenarios=scenarios, options=options, best_control_pfd=0.1)


def test_the_papers_eight_verdicts_follow_from_its_printed_pfds_and_the_fitted_target():
    printed = [(0.1, 1e-3), (0.1, 6.98e-3), (1, 8.98e-2), (1, 4.40e-4)]
    cases = [
        scenario(CHOKE, replace(TRIP, pfd=pfd), frequency_per_year=demand, modifiers=(STAFF,))
        for demand, pfd in printed
    ]
    verdicts = frames.mitigated(sheets_of(*cases), HARMS, BANDS).verdict
    assert list(verdicts) == [YES, ALARP, ALARP, NO, NO, NO, YES, ALARP]


@pytest.mark.parametrize(
    ("frequency", "gap", "sil", "verdict"),
    [
        (0, 0, "None", YES),
        (0.1 * 0.1 * 0.1 * 0.1 * 0.1, 0, "None", YES),
        (2e-5, 0.30103, "Below SIL 1", ALARP),
        (0.1 * 0.1 * 0.1 * 0.1, 1, "Below SIL 1", ALARP),
        (1.01e-4, 1.00432, "SIL 1", NO),
        (0.1 * 0.1 * 0.1, 2, "SIL 1", NO),
        (1.01e-3, 2.00432, "SIL 2", NO),
        (1, 5, "SIL 4", NO),
        (2, 5.30103, "Beyond SIL 4", NO),
    ],
)
def test_limits_are_not_crossed_by_binary_rounding(frequency, gap, sil, verdict):
    target = Target(tolerable_per_year=1e-5, alarp_up_to_per_year=1e-4)
    result = judge(frequency_per_year=frequency, target=target, bands=BANDS)
    assert (result.sil_needed, result.verdict) == (sil, verdict)
    assert result.gap_orders == pytest.approx(gap, abs=1e-5)


def test_a_band_excludes_its_upper_end():
    assert sil_of(pfd=1 - 0.9, bands=BANDS) == "Below SIL 1"
    assert sil_of(pfd=1 - 0.999, bands=BANDS) == "SIL 2"


@pytest.mark.parametrize("tag", ["pt 1", "PT.1", "PT—1", "PT/1"])
def test_no_credit_for_equipment_shared_with_the_initiator_however_it_is_spelt(tag):
    (credit,) = credited(CHOKE, equipment=(tag,))
    assert (credit.pfd, credit.reasons) == (1, ("Shares PT-1 with the initiating event.",))


@pytest.mark.parametrize("order", [1, -1])
def test_of_two_layers_that_share_equipment_only_the_better_counts(order):
    layers = [CHOKE, replace(TRIP, equipment=("PT-1", "XV-2"))][::order]
    choke, trip = credited(*layers)[::order]
    assert (choke.pfd, trip.pfd) == (1, 1e-3)
    assert "Shares PT-1 with Trip" in choke.reasons[0]


def test_a_refused_layer_does_not_bar_one_that_shares_its_equipment():
    slow = replace(TRIP, equipment=("PT-1",), response_time_min=20)
    assert [c.pfd for c in credited(slow, CHOKE, process_safety_time_min=10)] == [1, 0.1]


def test_a_control_loop_is_no_better_than_a_tenth():
    (credit,) = credited(replace(CHOKE, pfd=0.01))
    assert credit.pfd == 0.1 and "no better than 0.1" in credit.reasons[0]
    assert credited(replace(CHOKE, pfd=0.5))[0].pfd == 0.5


@pytest.mark.parametrize(
    ("kind", "response", "allowed", "pfd", "unchecked"),
    [
        ("operator", 15, 10, 1, False),
        ("operator", 10, 10, 1, False),
        ("operator", 9, 10, 0.1, False),
        ("operator", 9, None, 1, False),
        ("trip", 15, 10, 1, False),
        ("trip", 1, 10, 0.1, False),
        ("trip", None, 10, 0.1, True),
        ("mitigation", 15, 10, 0.1, False),
    ],
)
def test_process_safety_time(kind, response, allowed, pfd, unchecked):
    layer = Layer(name="L", kind=kind, pfd=0.1, response_time_min=response)
    (credit,) = credited(layer, process_safety_time_min=allowed)
    assert (credit.pfd, credit.time_unchecked) == (pfd, unchecked)
    assert bool(credit.reasons) == (pfd == 1)


def test_a_valve_that_is_cut_off_gets_no_credit_nor_does_one_put_in_its_place():
    blocked = scenario(RELIEF, cuts_off=("Relief",))
    larger = Option(name="Larger", swap={"Relief": replace(RELIEF, name="Large relief")})
    for case in (blocked, larger.applied_to(blocked)):
        assert credits(scenario=case, best_control_pfd=0.1)[0].pfd == 1


@pytest.mark.parametrize(("verified", "pfd"), [(4e-3, 4e-3), (2e-4, 1e-3)])
def test_a_verified_function_gets_the_worse_of_its_claim_and_its_calculation(verified, pfd):
    assert credited(replace(TRIP, verified_pfd=verified))[0].pfd == pfd


def test_the_release_counts_enabling_conditions_but_not_what_follows_it():
    modifiers = (
        Modifier(name="Start-up", kind="enabling", probability=0.5),
        Modifier(name="Ignition", kind="ignition", probability=0.3),
        STAFF,
    )
    sheet = worked(CHOKE, Layer(name="Refuge", kind="mitigation", pfd=0.2), modifiers=modifiers)
    assert sheet.release_per_year == sheet.field_release_per_year == pytest.approx(5e-3)
    assert sheet.chance_of_harm("Staff") == pytest.approx(6e-3)
    assert sheet.chance_of_harm("Public") == pytest.approx(6e-2)


@pytest.mark.parametrize(
    ("shuts_in", "places", "one_place", "field"),
    [
        ("one well", 5, 0.1, 0.5),
        ("one trunkline", 2, 1 - 0.9**4, (1 - 0.9**2) + (1 - 0.9**3)),
        ("all wells", 1, 1 - 0.9**5, 1 - 0.9**5),
    ],
)
def test_a_cause_is_judged_at_one_place_and_summed_over_all(shuts_in, places, one_place, field):
    system = Gathering(wells_per_trunkline=(2, 3), manifold_wells=4)
    sheet = worked(CHOKE, replace(TRIP, pfd=0.1), shuts_in=shuts_in, gathering=system)
    assert sheet.places == places
    assert sheet.release_per_year == pytest.approx(0.01 * one_place)
    assert sheet.field_release_per_year == pytest.approx(0.01 * field)


def test_relief_for_one_well_is_no_help_when_no_well_shuts_in():
    sheet = worked(RELIEF, shuts_in="all wells", gathering=Gathering(wells_per_trunkline=(2,)))
    assert sheet.release_per_year == 0.1


@pytest.mark.parametrize("layers", [(), (CHOKE, TRIP, RELIEF)])
@pytest.mark.parametrize("shuts_in", ["one well", "one trunkline", "all wells"])
def test_no_release_once_no_well_is_above_design_pressure(layers, shuts_in):
    depleted = Gathering(wells_per_trunkline=(2, 3), manifold_wells=7).with_wells(0)
    sheet = worked(*layers, shuts_in=shuts_in, gathering=depleted)
    assert sheet.release_per_year == sheet.field_release_per_year == 0


@given(st.permutations([CHOKE, TRIP, RELIEF]))
def test_the_order_of_layers_changes_the_steps_but_not_the_end(layers):
    system = Gathering(wells_per_trunkline=(4,) * 16 + (5,) * 6)
    sheet = worked(*layers, shuts_in="all wells", gathering=system)
    assert sheet.release_per_year == pytest.approx(0.1 * 0.1 * 1.09e-3, abs=5e-8)
    for before, step in zip(sheet.to_release, sheet.to_release[1:], strict=False):
        assert step.frequency_per_year == pytest.approx(before.frequency_per_year * step.factor)


def test_a_trip_in_high_demand_is_flagged():
    with pytest.warns(RangeWarning, match="more than once a year"):
        sheets_of(scenario(TRIP, frequency_per_year=2))


def test_a_trips_demands_add_over_its_causes_but_not_past_earlier_layers():
    sheets_of(*[scenario(CHOKE, TRIP, name=name, frequency_per_year=5) for name in "AB"])
    with pytest.warns(RangeWarning, match="Trip is called on more than once a year"):
        sheets_of(*[scenario(TRIP, name=name, frequency_per_year=0.6) for name in "AB"])


def test_causes_that_pass_alone_can_fail_together():
    causes = [scenario(name=name, frequency_per_year=3e-6) for name in "AB"]
    sheets = sheets_of(*causes)
    each = frames.mitigated(sheets, HARMS, BANDS)
    together = frames.summed(each, HARMS, BANDS)
    assert set(each.verdict) == {YES} and set(together.verdict) == {ALARP}
    assert list(frames.releases(sheets).frequency_per_year) == [pytest.approx(6e-6)]


def test_the_whole_fields_gap_counts_a_receptor_that_already_fails_at_one_place():
    # One well gives 1e-4 for the public and 1e-5 for staff; 20 wells give 400 and 40 times 5e-6.
    sheets = frames.worksheets(
        scenarios=[scenario(TRIP, shuts_in="one well", modifiers=(STAFF,))],
        options=[Option(name="Base")],
        best_control_pfd=0.1,
        gathering=Gathering(wells_per_trunkline=(20,)),
    )
    sums = frames.summed(frames.mitigated(sheets, HARMS, BANDS), HARMS, BANDS)
    assert (list(sums.verdict), list(sums.whole_field_verdict)) == ([ALARP, NO], [NO, NO])
    assert "Public is 2×10⁻³ per year, 400 times" in wording.whole_field_finding("it", sums)
    (advice,) = wording.recommendations(wording.as_judged(sums, at_one_place=False), "Base")
    assert "Public, an RRF of 400" in advice and "Staff, an RRF of 40" in advice
    terms = frames.side_by_side(sheets, "Blockage", HARMS).Base
    assert terms["Loss of containment, all 20 wells (per year)"] == pytest.approx(2e-3)


def test_a_scenario_without_a_target_is_refused():
    with pytest.raises(ValueError, match="no target"):
        frames.mitigated(sheets_of(scenario(consequence="Fire")), HARMS, BANDS)


def test_an_option_changes_only_its_scenarios_and_adds_nothing_twice():
    option = Option(name="O", add=(TRIP, RELIEF), remove=("Choke",), scenarios=("Blockage",))
    other = scenario(CHOKE, name="Other")
    assert option.applied_to(scenario(CHOKE, TRIP)).layers == (TRIP, RELIEF)
    assert option.applied_to(other) == other


@given(st.dictionaries(st.integers(1, 40), st.integers(0, 500), min_size=1))
def test_every_year_has_a_count_between_its_neighbours(profile):
    counts = wells_by_year(profile)
    assert list(counts) == list(range(min(profile), max(profile) + 1))
    assert profile.items() <= counts.items()
    assert min(profile.values()) <= min(counts.values())
    assert max(counts.values()) <= max(profile.values())
