"""Where the risks of a decision's options come from, and what a reader should know of them."""

import pandas as pd

from qra_lib.report import formatting
from qra_lib.report.chapters.cost_benefit_conclusion import listed
from qra_lib.risk.criteria import INTOLERABLE, NO_CRITERION
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.cost_benefit import CostBenefit, Decision
from qra_lib.study.sections.facility_changes import Change
from qra_lib.study.sections.tolerability import Limits


def origin(decision: Decision, study: Study) -> str:
    """A sentence or two on where the risks come from."""
    if decision.risk_from == "loss_of_life" and study.loss_of_life:
        text = "The risks are those of the cases in the chapter on potential loss of life."
        if study.loss_of_life.criteria.refuge_impairment_per_year:
            text += " A case whose refuge is impaired too often is intolerable too."
        return text
    if decision.risk_from == "lopa":
        deaths = "; ".join(
            f"{row.deaths_per_event:g} for {row.consequence} ({row.receptor})"
            for row in decision.deaths
        )
        return (
            "Each PLL is the LOPA's mitigated frequency for the whole field, in its worst year, "
            f"times the deaths in one event: {deaths}. An option's band is its worst verdict in "
            "the LOPA, at one place or over the whole field."
        )
    if decision.risk_from == "site_risk":
        sentences = []
        if reductions := "; ".join(
            f"{option.name}, {100 * (option.frequency_reduction or 0):g} % "
            f"at {', '.join(option.sources)}"
            for option in decision.options[1:]
            if option.sources
        ):
            sentences.append(
                "The risks are the site's, with these stated reductions of frequency: "
                f"{reductions}."
            )
        if changes := "; ".join(
            f"{change.option}, {change.item} with {_new_values(change)}"
            for change in decision.changes
        ):
            sentences.append(f"The site's risk is computed anew for these changes: {changes}.")
        sentences.append("An option's band is its worst verdict on individual and societal risk.")
        return " ".join(sentences)
    text = "The PLLs are given, not computed here."
    if decision.wells_per_year:
        text += f" A PLL per well is multiplied by {decision.wells_per_year:g} wells a year."
    return text


def _new_values(change: Change) -> str:
    named = [(*formatting.name_and_unit(key), value) for key, value in change.new_values.items()]
    return formatting.join(
        [
            f"{name.lower()} {formatting.cell(value, 9)} {unit}".strip()
            for name, unit, value in named
        ]
    )


def caution(decision: Decision, results: Results, options: pd.DataFrame) -> str:
    """Why the options' bands may be too kind. Empty if there is no such reason."""
    if decision.people_exposed:
        return (
            f"Tolerability is judged on the mean risk to {decision.people_exposed:g} people. "
            "The most exposed person's risk is higher."
        )
    if decision.risk_from != "site_risk":
        return ""
    cautions = []
    if (options["band"] == NO_CRITERION).any():
        cautions.append(
            "The criteria set no limit on part of this risk, which is taken as tolerable."
        )
    if (results.load("04_risk_evaluation", "receptor_risk")["verdict"] == INTOLERABLE).any():
        cautions.append(
            "Individual risk is judged where each receptor is most exposed now. That point may "
            "move, so run the study again with the chosen option in it."
        )
    return " ".join(cautions)


def prices(given: CostBenefit) -> str:
    """Where the value of preventing a fatality is from, which dates the prices."""
    key = "value_of_preventing_a_fatality"
    source = given.source.get(key, "") if isinstance(given.source, dict) else given.source
    return f"The source of that value is: {source.rstrip('.')}." if source else ""


def shortfalls(
    decision: Decision, study: Study, results: Results, table: pd.DataFrame, trials: pd.DataFrame
) -> list[str]:
    """What the chosen option does not achieve. Empty if the base case stands, or none is chosen."""
    if not table["chosen"].iloc[1:].any():
        return []
    base, chosen, found = table.iloc[0], table[table["chosen"]].iloc[0], []
    risk = chosen.get("individual_risk_per_year")
    if pd.notna(risk) and risk >= 0.995 * base["individual_risk_per_year"]:
        found.append("It does not lower the highest individual risk.")
    if decision.risk_from == "loss_of_life" and study.loss_of_life:
        refuge = results.load("04b_loss_of_life", "refuge")
        impaired = refuge[refuge.impaired]
        own, before = (impaired[impaired.case == each["option"]] for each in (chosen, base))
        if len(own):
            often = own.frequency_per_year.sum()
            same = often >= 0.995 * before.frequency_per_year.sum()
            text = f"The TR is still impaired {formatting.number(often)} times a year"
            text += ", as often as now" if same else ""
            if len(burnt := own[~own.breached]):
                low, high = (
                    formatting.number(each) for each in burnt.lasts_min.agg(["min", "max"])
                )
                text += (
                    f"; in those fires it lasts {low if low == high else f'{low} to {high}'} of "
                    f"the {study.loss_of_life.refuge.needed_min:g} minutes needed"
                )
            found.append(f"{text}.")
    if len(broken := trials[(trials["option"] == chosen["option"]) & trials["intolerable"]]):
        found.append(
            "The risk with it becomes intolerable at the harsh end of the range tested for "
            f"{listed(broken['assumption'])}."
        )
    return found


def limits(decision: Decision, study: Study) -> Limits | None:
    """The limits on individual risk, where one pair of them decides each option's band."""
    if decision.risk_from == "loss_of_life" and study.loss_of_life:
        return study.loss_of_life.criteria
    return decision.criteria
