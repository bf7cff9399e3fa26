"""The line's risk over the years, its verdicts, and the chapter's findings."""

import numpy as np
import pandas as pd

from qra_lib.analysis.pipeline import outlook
from qra_lib.analysis.pipeline.outlook import Outlooks
from qra_lib.analysis.pipeline.scores import Baseline
from qra_lib.report import formatting, show, statements
from qra_lib.report.chapters.pipeline.chainage import length, show_worst, stretches, with_chainage
from qra_lib.report.chapters.pipeline.hazard_radius import about_radius
from qra_lib.report.chapters.pipeline.maintenance import outcome
from qra_lib.report.chapters.pipeline.surveys import basis
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.pipeline import Pipeline


def risk_over_time(study: Study, line: Baseline | None, ahead: Outlooks) -> None:
    """Draw the risk along the line, by year and as matrices, and tabulate it by segment."""
    pipe = study.pipeline
    if pipe is None or line is None:
        return
    from qra_lib.report.figures import pipeline as draw

    route, scheme = pipe.route.line, pipe.route.scheme
    levels, risks = outlook.levels(pipe), outlook.risk_in_views(pipe, ahead)
    show.text(
        f"The acceptable level is {show.number(pipe.risk_levels.acceptable)} and the repair level "
        f"{show.number(pipe.risk_levels.repair)} ({basis(pipe.risk_levels)})."
    )
    outlook.warn_at_limits(line, ahead)
    show.figure(draw.risk_along(route, risks, levels), "Risk along the line")
    show.figure(draw.risk_by_year(route, ahead, levels), "Risk by year")
    matrices = draw.risk_matrices(line.model, outlook.views(pipe, ahead))
    show.figure(matrices, "Risk matrices: km of line, and in brackets the number of segments")
    survivals = show.join(map(show.number, scheme.survival_bounds))
    ratios = show.join(map(show.number, scheme.impact_bounds))
    show.note(
        f"Likelihood rises a class at a survival of {survivals}. Consequence rises a class at "
        f"{ratios} times the line's mean leak impact factor in {pipe.base_date.year}, so it is "
        "relative to this line alone. A cell is redder the higher its two classes are; the colours "
        "carry no verdict."
    )
    by_segment, worst = route.to_frame().assign(**risks), outlook.highest_risk(pipe, ahead)
    show_worst(by_segment, "Risk index of each segment", list(risks), worst=worst)


def years_above_levels(study: Study, ahead: Outlooks, years: pd.DataFrame) -> None:
    pipe = study.pipeline
    if pipe is None:
        return
    titles = [outlook.crossing_title(n, level) for n in ahead for level in outlook.levels(pipe)]
    show_worst(
        years.rename(columns={outlook.slug(title): title for title in titles}),
        "Years in which each segment is above the risk levels",
        titles,
        worst=outlook.highest_risk(pipe, ahead),
        note=f"The projection ends in {ahead[outlook.NO_MAINTENANCE].years[-1]}.",
    )


def verdicts(study: Study, results: Results, ahead: Outlooks) -> None:
    """Hold the line against the risk levels, now and in the year of review."""
    pipe = study.pipeline
    if pipe is None:
        return
    route, deciding = pipe.route.line, _deciding_views(pipe, ahead)
    for title, risk in outlook.risk_in_views(pipe, ahead).items():
        verdict, reason = "Acceptable", f"The highest risk index is {show.number(risk.max())}."
        for label, level in outlook.levels(pipe).items():
            if (over := risk > level).any():
                verdict = f"Above the {label.lower()}"
                reason = f"On {length(route, over)}: {stretches(route, over, risk)}."
        show.text(f"{pipe.name}, {title}: {verdict}. {reason}")
        results.verdict(
            f"{pipe.name}, {title}", verdict, reason, "" if title in deciding else "detail"
        )


def best_plan(pipe: Pipeline, ahead: Outlooks) -> str:
    """The outlook that leaves least of the line above each level, and then least risk."""

    def standing(name: str) -> tuple[float, ...]:
        risk, line = ahead[name].risk[pipe.review_years], pipe.route.line
        levels = reversed(outlook.levels(pipe).values())
        return *(line.length_m[risk > level].sum() for level in levels), float(line.mean(risk))

    return min(ahead, key=standing)


def _deciding_views(pipe: Pipeline, ahead: Outlooks) -> list[str]:
    """The line now, and in the year of review under the plan that is recommended."""
    now = pipe.base_date.year
    return [str(now), f"{now + pipe.review_years}, {best_plan(pipe, ahead).lower()}"]


def findings(
    study: Study,
    results: Results,
    line: Baseline | None,
    scores: pd.DataFrame,
    fires: pd.DataFrame,
    proposal: pd.DataFrame,
    plan: pd.DataFrame,
) -> None:
    pipe = study.pipeline
    if pipe is None or line is None:
        return
    worst_first = np.argsort(-line.unmaintained.risk[0], kind="stable")
    top = with_chainage(scores.iloc[worst_first[:3]])
    places = [
        f"{chainage} km (weakest in {show.words(weakest).lower()})"
        for chainage, weakest in zip(top.chainage_km, top.weakest, strict=True)
    ]
    results.finding(
        f"The pipeline's highest risk from third parties in {pipe.base_date.year} is at "
        f"{show.join(places)}.",
        "driver",
    )
    results.finding(
        f"At the historical rate, third parties cause {show.number(line.failures_per_year)} "
        "pipeline failures a year on the whole line."
    )
    results.finding(about_radius(pipe, fires))
    if achieved := outcome(pipe, proposal, plan):
        results.finding(achieved)


def recommendations(study: Study, results: Results, scores: pd.DataFrame, ahead: Outlooks) -> None:
    pipe = study.pipeline
    if pipe is None:
        return
    route, levels, name = pipe.route.line, pipe.risk_levels, best_plan(pipe, ahead)
    now, later = (f"{pipe.name}, {title}" for title in _deciding_views(pipe, ahead))
    unmaintained, year = ahead[outlook.NO_MAINTENANCE], pipe.base_date.year + pipe.review_years
    if (urgent := unmaintained.risk[0] > levels.repair).any():
        factor = formatting.factor(unmaintained.risk[0].max() / levels.repair)
        statements.recommendation(
            results,
            f"Start pipeline repairs at {stretches(route, urgent, unmaintained.risk[0])}. The risk "
            f"index there must fall by a factor of up to {factor} to come under the repair level.",
            now,
        )
    risk, without = ahead[name].risk[pipe.review_years], unmaintained.risk[pipe.review_years]
    advice = []
    if name != outlook.NO_MAINTENANCE:
        advice.append(
            f"Carry out the {name.lower()} for {pipe.name}. {_what_it_buys(pipe, results, name)} "
            f"In {year} it leaves {length(route, risk > levels.acceptable)} above the acceptable "
            f"level, against {length(route, without > levels.acceptable)} with no maintenance."
        )
    if (left := risk > levels.acceptable).any():
        weakest = show.words(scores.weakest.iloc[int(risk.argmax())]).lower()
        advice.append(
            f"Plan further work at {stretches(route, left, risk)}, where the risk index in {year} "
            f"must fall by a factor of up to {formatting.factor(risk.max() / levels.acceptable)}. "
            f"The weakest factor there today is {weakest}."
        )
    if (over := ahead[name].risk[1:] > levels.repair).any():
        where = stretches(route, over.any(axis=0), ahead[name].risk.max(axis=0))
        first = ahead[name].years[1 + over.any(axis=1).argmax()]
        under = "With no maintenance" if name == outlook.NO_MAINTENANCE else "Under that plan"
        advice.append(f"{under} the line passes the repair level at {where}, first in {first}.")
    if advice:
        statements.recommendation(results, " ".join(advice), now, later)
    if scores.hidden.any():
        statements.finding(
            results,
            f"At {stretches(route, scores.hidden, scores.threat)} the pipeline's scores add up "
            "well, but one safeguard is weak, and one is all that an excavator needs.",
            "detail",
        )


def _what_it_buys(pipe: Pipeline, results: Results, name: str) -> str:
    jobs = results.load(
        "06_pipeline_tpd", "plan" if name == outlook.ANALYSTS_PLAN else "proposed_plan"
    )
    cost = (
        f"For {show.number(jobs.cost.sum())} ({pipe.budget.currency}) it" if pipe.budget else "It"
    )
    text = f"{cost} removes {jobs.risk_removed_percent.sum():.0f} % of the risk"
    surveys = [kind.name for kind in pipe.actions if not kind.sets]
    if (by_surveys := jobs.risk_removed_percent[jobs.action.isin(surveys)].sum()) >= 0.5:
        text += (
            f"; {by_surveys:.0f} of those points come from surveys, which improve what is known of "
            "the pipe and not the pipe itself"
        )
    return f"{text}."
