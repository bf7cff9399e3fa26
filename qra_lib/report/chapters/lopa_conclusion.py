"""The end of the LOPA chapter: its findings, verdicts and recommendations."""

import math

import pandas as pd

from qra_lib.lopa.targets import NOT_TOLERABLE
from qra_lib.report import show, statements
from qra_lib.report.chapters import lopa_findings as wording
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.lopa import BASE_CASE, Lopa

CLAIMS = "Claimed PFD of the verified SIFs"


def findings(
    study: Study,
    results: Results,
    scenarios: pd.DataFrame,
    summed: pd.DataFrame,
    life: pd.DataFrame,
    compared: pd.DataFrame,
) -> None:
    """State how the adopted option and the base case fare, here and in the summary."""
    if (lopa := study.lopa) is None:
        return
    for option in reversed(base_and_adopted(lopa)):
        is_adopted = option == lopa.adopted_option
        design = "the base case" if option == BASE_CASE else f"the adopted option, {option},"
        own = summed[summed.option == option]
        if is_adopted and (finding := wording.whole_field_finding(design, own)):
            if lopa.targets_hold_for == "one place":
                finding = f"The TMELs are for one place. If they were for the field: {finding}"
            statements.finding(results, finding, "detail")
        finding = wording.finding(design, scenarios[scenarios.option == option], own)
        if option == BASE_CASE and not life.empty:
            wells = show.count(int(life.wells.max()), "well")
            finding += f" The worst year is year {worst_year(life)}, with {wells}."
        if is_adopted and (own.verdict == NOT_TOLERABLE).any():
            show.warning(finding)
        else:
            show.text(finding)
        results.finding(finding, "detail")
        if is_adopted:
            at_one_place = lopa.targets_hold_for == "one place"
            driver = wording.driver(scenarios[scenarios.option == option], own, at_one_place)
            results.finding(driver, "driver")
    if lopa.earlier_study and compared.differs.any():
        departure = wording.departure(lopa.earlier_study.name, compared)
        results.finding(f"{departure} {wording.differences(compared)}", "detail")


def recommendations(
    study: Study, results: Results, summed: pd.DataFrame, verified: pd.DataFrame
) -> None:
    """Give the summary the adopted option's verdicts, and say what to do about its gaps."""
    if (lopa := study.lopa) is None:
        return
    at_one_place = lopa.targets_hold_for == "one place"
    adopted = summed[summed.option == lopa.adopted_option]
    deciding = []
    for *verdict, decides in wording.verdicts(lopa.adopted_option, adopted, at_one_place):
        results.verdict(verdict[0], verdict[1], verdict[2], "" if decides else "detail")
        deciding += [verdict[0]] * decides
    judged = wording.as_judged(summed, at_one_place)
    advice = [(text, deciding) for text in wording.recommendations(judged, lopa.adopted_option)]
    for row in verified[~verified.claim_met].to_dict("records") if len(verified) else ():
        months = rounded_down(row["longest_interval_months"])
        remedy = f"Redesign {row['layer']}, as no test interval gives"
        if not isinstance(months, str):
            remedy = f"Proof test {row['layer']} at least every {months:g} months, which gives"
        advice.append((f"{remedy} its claimed PFD of {show.number(row['claimed_pfd'])}.", [CLAIMS]))
    show.bullets([text for text, _ in advice], numbered=True)
    for text, subjects in advice:
        results.recommend(text, subjects)
    if lopa.recommendations:
        show.text("The team adds this advice, whose effect was not computed:")
        show.bullets(lopa.recommendations)


def base_and_adopted(lopa: Lopa) -> list[str]:
    return list(dict.fromkeys([BASE_CASE, lopa.adopted_option]))


def worst_year(life: pd.DataFrame) -> int:
    return int(life.year.iloc[int(life.wells.argmax())])


def rounded_down(months: float) -> float | str:
    if math.isinf(months):
        return "No limit"
    return math.floor(months * 10) / 10 or "Under 0.1"
