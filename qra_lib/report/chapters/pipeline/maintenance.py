"""The kinds of work, the analyst's plan and the plan that is proposed."""

import pandas as pd

from qra_lib.report import show
from qra_lib.report.chapters.pipeline.chainage import show_first
from qra_lib.report.chapters.pipeline.surveys import action_kinds
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.pipeline import Pipeline

_ON_TOP = (
    "Each row's risk removed includes its repeats, and is on top of the rows before it. So the "
    "same job removes less in a plan in which it comes later."
)


def kinds_of_work(study: Study) -> None:
    pipe = study.pipeline
    if pipe is None or not pipe.actions:
        return
    headings = _cost_headings(pipe) | {"repeat_years": "Repeated every (years)"}
    kinds = action_kinds(pipe).dropna(axis=1, how="all")
    show.table(kinds, "Kinds of work", headings=headings, missing="–")


def analysts_plan(study: Study, plan: pd.DataFrame) -> None:
    if study.pipeline is None or plan.empty:
        return
    columns = ["date", "action", "chainage_km", "cost", "risk_removed_percent"]
    if "cost" not in plan:
        columns.remove("cost")
    headings = _cost_headings(study.pipeline)
    show_first(plan, "The analyst's plan", columns, note=_ON_TOP, headings=headings)


def proposed_plan(
    study: Study, results: Results, proposal: pd.DataFrame, plan: pd.DataFrame
) -> None:
    """Print the proposed jobs by rank, beside what the analyst's `plan` achieves."""
    pipe = study.pipeline
    if pipe is None or pipe.budget is None:
        return
    results.method("pipeline_proposal")
    if proposal.empty:
        show.text("No job within the budget would remove any risk.")
        return
    from qra_lib.report.figures.pipeline import risk_for_money

    show.text(outcome(pipe, proposal, plan))
    chart = risk_for_money(proposal, pipe.budget.currency, _totals(plan) if len(plan) else None)
    show.figure(chart, "Risk removed for the money")
    columns = ["rank", "action", "chainage_km", "date", "cost", "risk_removed_percent"]
    show_first(
        proposal, "Proposed jobs by rank", columns, note=_ON_TOP, headings=_cost_headings(pipe)
    )


def schedule(study: Study, by_date: pd.DataFrame) -> None:
    if study.pipeline is None or by_date.empty:
        return
    columns = ["date", "action", "chainage_km", "cost", "risk_removed_percent"]
    note = "Jobs of one kind on neighbouring stretches are joined."
    headings = _cost_headings(study.pipeline)
    show_first(by_date, "Proposed plan by date", columns, note=note, headings=headings)


def outcome(pipe: Pipeline, proposal: pd.DataFrame, plan: pd.DataFrame) -> str:
    """What the proposal achieves, in a sentence. Empty if nothing is proposed."""
    if pipe.budget is None or proposal.empty:
        return ""
    spent, removed = _totals(proposal)
    sentence = (
        f"The proposed pipeline plan removes {show.number(removed, 2)} % of the risk for "
        f"{show.number(spent)} of a budget of {show.number(pipe.budget.amount)} "
        f"({pipe.budget.currency})"
    )
    if len(plan):
        spent, removed = _totals(plan)
        sentence += f"; the analyst's, {show.number(removed, 2)} % for {show.number(spent)}"
    return f"{sentence}."


def _totals(jobs: pd.DataFrame) -> tuple[float, float]:
    return jobs.cost.sum(), jobs.risk_removed_percent.sum()


def _cost_headings(pipe: Pipeline) -> dict[str, str]:
    if pipe.budget is None:
        return {}
    keys = ("cost", "cost_per_job", "cost_per_km")
    return {key: f"{show.words(key)} ({pipe.budget.currency})" for key in keys}
