"""The risk that remains with each option of a decision, as given or from an earlier notebook."""

from dataclasses import replace

import pandas as pd

from qra_lib.lopa import targets
from qra_lib.risk import criteria
from qra_lib.risk.alarp import cost_benefit
from qra_lib.risk.criteria import IF_ALARP, INTOLERABLE
from qra_lib.risk.site import societal
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.cost_benefit import Decision, Option

_LOSS_OF_LIFE = "04b_loss_of_life"
_RISKS = ["pll_per_year", "individual_risk_per_year", "band"]
_COSTS = ["capital_cost", "running_cost_per_year", "losses_avoided_per_year"]

Trial = tuple[str, str, float]
"""An assumption, its level (low or high) and its factor."""


def of_decision(decision: Decision, study: Study, results: Results) -> pd.DataFrame:
    """A row an option: description, costs, PLL, individual risk (which may be missing), band."""
    if decision.risk_from == "loss_of_life":
        risks = results.load(_LOSS_OF_LIFE, "cases").set_index("case")
    elif decision.risk_from == "lopa":
        risks = _of_lopa_options(decision, results)
    elif decision.risk_from == "site_risk":
        risks = _of_site(decision, study, results)
    else:
        risks = _as_given(decision)
    given = decision.options.to_frame().rename(columns={"name": "option"})
    ordered = risks.loc[given["option"], _RISKS].reset_index(drop=True)
    return given[["option", "description", *_COSTS]].join(ordered)


def options(table: pd.DataFrame) -> list[cost_benefit.Option]:
    """The rows of `of_decision`, as the formulas take them."""
    return [
        cost_benefit.Option(
            name=row["option"],
            pll_per_year=row["pll_per_year"],
            intolerable=row["band"] == INTOLERABLE,
            capital_cost=row["capital_cost"],
            running_cost_per_year=row["running_cost_per_year"],
            losses_avoided_per_year=row["losses_avoided_per_year"],
        )
        for row in table.to_dict("records")
    ]


def varied(
    decision: Decision, results: Results, table: pd.DataFrame
) -> dict[Trial, list[cost_benefit.Option]]:
    """The options of `table` in each trial of the loss-of-life model, if they come from it."""
    if decision.risk_from != "loss_of_life":
        return {}
    listed = {option.name: option for option in options(table)}
    trials: dict[Trial, dict[str, cost_benefit.Option]] = {}
    for row in results.load(_LOSS_OF_LIFE, "sensitivity").to_dict("records"):
        trial = trials.setdefault((row["assumption"], row["level"], row["factor"]), dict(listed))
        if row["case"] in listed:
            trial[row["case"]] = replace(
                listed[row["case"]],
                pll_per_year=row["pll_per_year"],
                intolerable=row["band"] == INTOLERABLE,
            )
    return {key: list(trial.values()) for key, trial in trials.items()}


def _as_given(decision: Decision) -> pd.DataFrame:
    assert decision.criteria
    columns = ["pll_per_year", "individual_risk_per_year", "pll_per_well"]
    risks = decision.options.to_frame().set_index("name")[columns].astype(float)
    from_wells = risks["pll_per_well"] * (decision.wells_per_year or 0.0)
    risks["pll_per_year"] = risks["pll_per_year"].fillna(from_wells)
    if decision.people_exposed:
        risks["individual_risk_per_year"] = risks["pll_per_year"] / decision.people_exposed
    return risks.assign(band=risks["individual_risk_per_year"].map(decision.criteria.band))


def _of_lopa_options(decision: Decision, results: Results) -> pd.DataFrame:
    harms = results.load("05_lopa", "by_consequence").merge(
        decision.deaths.to_frame(), "left", on=["consequence", "receptor"]
    )
    for consequence in harms["consequence"][harms["deaths_per_event"].isna()]:
        raise ValueError(f"{decision.name}: `deaths` has no row for {consequence!r} of the LOPA")
    harms["pll_per_year"] = harms["whole_field_per_year"] * harms["deaths_per_event"]
    harms["rank"] = (
        harms[["verdict", "whole_field_verdict"]].map(targets.VERDICTS.index).max(axis=1)
    )
    risks = harms.groupby("option").agg({"pll_per_year": "sum", "rank": "max"})
    bands = dict(enumerate((targets.TOLERABLE, IF_ALARP, INTOLERABLE)))
    return risks.assign(individual_risk_per_year=float("nan"), band=risks["rank"].map(bands))


def _of_site(decision: Decision, study: Study, results: Results) -> pd.DataFrame:
    from qra_lib.analysis.facility.options import SiteTables, with_changes

    assert study.site_risk
    limits = study.site_risk.chosen_criteria
    saved = SiteTables(*(results.load("04_risk_evaluation", name) for name in SiteTables._fields))
    rows = {}
    for option in decision.options:
        changes = decision.changes_of(option)
        events, shares, receptors = with_changes(study, results, changes) if changes else saved
        left = _reduced(events, "frequency_per_year", option)
        at = _reduced(shares, "risk_per_year", option).groupby("receptor")["risk_per_year"].sum()
        individual = receptors["receptor"].map(at).fillna(0.0)
        verdicts = [*map(limits.individual, individual, receptors["kind"])]
        verdicts.append(limits.societal(societal.fn_curve(left)).verdict)
        pll = (left["frequency_per_year"] * left["deaths"]).sum()
        rows[option.name] = pll, individual.max(), min(verdicts, key=criteria.WORST_FIRST.index)
    return pd.DataFrame(rows.values(), index=list(rows), columns=_RISKS)


def _reduced(table: pd.DataFrame, column: str, option: Option) -> pd.DataFrame:
    removed = table["source"].isin(option.sources) * (option.frequency_reduction or 0.0)
    return table.assign(**{column: table[column] * (1 - removed)})
