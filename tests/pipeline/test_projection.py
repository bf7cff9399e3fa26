from datetime import date
from itertools import product
from math import log

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pipeline_cases import SCHEME, encode, model

from qra_lib.analysis.pipeline import maintenance
from qra_lib.pipeline import completeness, planning, projection
from qra_lib.pipeline.actions import Action, Kind
from qra_lib.ranges import RangeWarning
from qra_lib.report.chapters.pipeline import chainage

START = date(2021, 1, 1)
SURVEYS = Kind(
    name="survey", renews=list(SCHEME.parts["inspection"]), repeat_years=4, cost_per_km=1
)
LOWER = Kind(name="lower", sets=encode(cover_m=1.5), cost_per_km=10, cost_per_job=2)
CLEAR = Kind(name="clear", sets=encode(overgrown="no"), cost_per_km=3)


def project(case, *actions):
    return projection.project(case, scale_per_km_year=1e-3, actions=actions)


def on(kind, from_km=0, to_km=1, day=START):
    return Action(kind=kind, day=day, from_m=from_km * 1000, to_m=to_km * 1000)


def propose(case, kinds, budget, shortest_job_m=0):
    return planning.propose(
        case,
        scale_per_km_year=1e-3,
        kinds=kinds,
        budget=budget,
        start=START,
        shortest_job_m=shortest_job_m,
    )


def test_surveys_age_and_population_grows():
    result = project(model(patrol_score=10, growth=0.02, high_value_area="highway"))
    # Surveyed in 2019: from 2024 cover counts 0.8 and inspection takes 7 of its 10 points,
    # from 2026 cover counts 0.6, and from 2029 inspection takes all 10.
    assert result.survival[:, 0] == pytest.approx([0.5] * 4 + [0.12] * 2 + [0.09] * 3 + [0] * 2)
    assert result.risk[5, 0] == pytest.approx(-1e-3 * log(0.12) * 7 * 3 * 3 * (7 * 1.02**5 + 3))


def test_an_action_restores_only_its_own_range_from_its_own_date():
    case = model(length_km=2, cover_m=0.9, years=3)
    survival = project(case, on(LOWER, 1, 2, day=date(2022, 6, 1))).survival
    assert survival == pytest.approx(np.array([[0.45, 0.45]] * 2 + [[0.45, 1]] * 2))


def test_a_repeated_survey_never_ages_and_is_paid_each_time():
    case = model(patrol_score=10)
    assert project(case, on(SURVEYS)).survival == pytest.approx(0.5)
    assert on(SURVEYS).cost(case.dates[-1]) == 3  # 2021, 2025 and 2029


def test_lowering_never_raises_a_deeper_pipe():
    shallow = Kind(name="lower", sets=encode(cover_m=0.9))
    assert project(model(years=1), on(shallow)).survival.min() == 1


def test_an_action_inside_a_segment_is_refused():
    with pytest.raises(ValueError, match="must start and end where segments do"):
        project(model(), on(LOWER, 0, 0.5))


def test_an_answer_hidden_by_a_given_score_is_refused():
    line = model(length_km=2, cover_score=[None, 6]).line
    completeness.require_effect(["cover_survey_date", "cover_score"], line, SCHEME)
    with pytest.raises(ValueError, match="cover_m would change nothing from 1 km"):
        completeness.require_effect(["cover_m"], line, SCHEME)


def test_years_above_a_level():
    risk = np.transpose([[0, 0, 0, 0], [2, 2, 0, 2], [0, 2, 1, 0], [2, 2, 2, 2]])
    result = projection.Projection([2020, 2021, 2022, 2023], risk, risk, risk, risk)
    assert projection.years_above(result, 1).tolist() == [
        "none",
        "2020–2021, 2023 on",
        "2021",
        "2020 on",
    ]


def test_matrix_takes_the_worse_class_on_a_bound():
    case = model(length_km=2, patrol_score=[16, 2], receptor_score=[5, 15])
    matrix = projection.matrix_km(case, project(case), 2020)
    assert np.argwhere(matrix).tolist() == [[1, 2], [4, 4]]
    assert matrix.sum() == 2


def test_jobs_are_ranked_by_risk_removed_for_the_money():
    case = model(
        length_km=3, years=2, cover_m=[1.5, 0.9, 0.9], land_use=["urban", "rural", "urban"]
    )
    jobs = propose(case, [LOWER], budget=100)
    assert [job.actions for job in jobs] == [(on(LOWER, 2, 3),), (on(LOWER, 1, 2),)]
    assert jobs[0].risk_removed == pytest.approx(-2e-3 * log(0.45) * 7 * 3 * 3 * 7)
    assert len(propose(case, [LOWER], budget=23)) == 1


def test_frequency_tells_bad_from_worse_even_where_a_factor_scores_nothing():
    case = model(length_km=4, years=1, cover_score=[2, 1, 0, 0], patrol_score=[20, 20, 20, 10])
    expected = 1e-3 * np.log([10, 20, 100, 200])
    assert project(case).frequency_per_km_year[0] == pytest.approx(expected)


def test_the_same_work_is_worth_no_less_on_a_segment_that_is_poor_in_other_ways():
    case = model(length_km=3, years=1, cover_m=0.9, patrol_score=[20, 4, 0])
    removed = [job.risk_removed for job in propose(case, [LOWER], budget=100)]
    assert removed == pytest.approx([-1e-3 * log(0.45) * 7 * 3 * 3 * 7] * 3)


def test_two_faults_that_each_hold_a_factor_at_zero_are_mended_together():
    case = model(years=2, cover_m=0.1, cover_survey_date="never", inspection_score=0)
    (job,) = propose(case, [LOWER, SURVEYS], budget=15)
    assert job.actions == (on(LOWER), on(SURVEYS))


def test_the_schedule_joins_neighbours_only_if_they_share_a_date():
    days = [START, START, date(2022, 6, 1)]
    jobs = [planning.Job((on(SURVEYS, km, km + 1, day),), 1, 1) for km, day in enumerate(days)]
    schedule = maintenance.schedule(maintenance.by_rank(jobs, total_risk=10))
    assert schedule[["date", "to_km"]].to_numpy().tolist() == [["2021-01-01", 2], ["2022-06-01", 3]]


def test_a_printed_table_joins_neighbours_that_agree():
    segments = model(length_km=4).line.to_frame().assign(soil=["rock", "rock", None, None], s=1.0)
    runs, worst = chainage.joined(segments, ["soil", "s"], segments.s * [1, 5, 3, 2])
    assert (runs.from_km.tolist(), runs.to_km.tolist(), list(worst)) == ([0, 2], [2, 4], [5, 3])


def test_whole_line_work_short_segments_and_earliest_dates():
    pig = Kind(name="pig", renews=["gauge_pig_date"], cost_per_job=1, whole_line=True)
    late = Kind(name="lower", sets=LOWER.sets, cost_per_km=1, earliest=date(2022, 1, 1))
    case = model(length_km=4, years=3, cover_m=0.9, gauge_pig_date="never")
    actions = {
        job.actions[0].kind.name + f" {job.actions[0].day} {job.actions[0].to_m:g}"
        for job in propose(case, [pig, late], 100, 2000)
    }
    assert actions == {"pig 2021-01-01 4000", "lower 2022-01-01 2000", "lower 2022-01-01 4000"}


@given(st.lists(st.floats(0.1, 1.6), min_size=3, max_size=3), st.floats(0, 60))
def test_a_proposal_keeps_its_budget_and_removes_what_it_says(cover, budget):
    case = model(length_km=3, cover_m=cover, overgrown=["yes", "no", "yes"], growth=0.02)
    jobs = propose(case, [LOWER, CLEAR, SURVEYS], budget)
    actions = [action for job in jobs for action in job.actions]
    assert sum(action.cost(case.dates[-1]) for action in actions) <= budget + 1e-9
    before, after = (planning.total_risk(case, project(case, *plan)) for plan in ([], actions))
    assert sum(job.risk_removed for job in jobs) == pytest.approx(before - after)


def test_with_equal_costs_and_one_kind_the_proposal_is_the_best_of_all_plans():
    case = model(length_km=4, years=2, cover_m=[0.5, 1.2, 0.8, 1.0], receptor_score=[4, 20, 6, 15])
    plans = [
        [on(LOWER, km, km + 1) for km in range(4) if chosen[km]]
        for chosen in product([0, 1], repeat=4)
        if sum(chosen) <= 2
    ]
    best = min(plans, key=lambda plan: planning.total_risk(case, project(case, *plan)))
    proposed = [job.actions[0] for job in propose(case, [LOWER], budget=24)]
    assert sorted(proposed, key=lambda action: action.from_m) == best


def test_a_survey_waits_for_foreseen_construction():
    once = Kind(name="survey", renews=SURVEYS.renews, cost_per_km=1)
    case = model(length_km=2, years=3, major_construction_date=["never", date(2022, 1, 1)])
    (job,) = propose(case, [once], budget=10)
    assert (job.actions[0].day, job.actions[0].from_m) == (date(2022, 6, 1), 1000)


def test_the_rows_of_an_appraised_plan_add_up():
    case = model(length_km=3, cover_m=0.9, overgrown="yes")
    plan = [on(LOWER, 1, 3, date(2023, 1, 1)), on(CLEAR, 0, 2), on(SURVEYS, 0, 3)]
    jobs = planning.appraise(case, scale_per_km_year=1e-3, actions=plan)
    before, after = (planning.total_risk(case, project(case, *done)) for done in ([], plan))
    assert [job.cost for job in jobs] == [6, 9, 22]
    assert sum(job.risk_removed for job in jobs) == pytest.approx(before - after)


def test_a_survival_of_0_or_1_is_pointed_out():
    # The surveys of 2019 take all the inspection points from 2029.
    case = model(length_km=2, population_class=[1, 4])
    with pytest.warns(RangeWarning) as caught:
        projection.warn_at_limits(case, {"No work": project(case)})
    nothing, full = (str(warning.message) for warning in caught)
    assert "no points at all on 1 km in 2020, rising to 2 km in 2029 (no work)" in nothing
    assert "every factor on 1 km in 2020 (no work)" in full
