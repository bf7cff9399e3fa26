"""The conclusion of a cost-benefit decision, in words."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from qra_lib.report import formatting
from qra_lib.report.money import Money
from qra_lib.risk.alarp import cost_benefit
from qra_lib.risk.alarp.cost_benefit import Terms
from qra_lib.risk.criteria import INTOLERABLE


@dataclass(frozen=True)
class Conclusion:
    verdict: str
    basis: str
    recommendation: str = ""


def conclude(table: pd.DataFrame, steps: pd.DataFrame, terms: Terms, money: Money) -> Conclusion:
    """`table` is that of `cost_benefit.compare`, with each option's `band` and `description`."""
    base = table.iloc[0]
    if not table["chosen"].any():
        return Conclusion(
            "Intolerable",
            "No option brings the risk within the limits, and cost cannot excuse that.",
            "find further measures; the activity is not tolerable with any of these options.",
        )
    chosen = table[table["chosen"]].iloc[0]
    name, limit = chosen["option"], money.text(terms.limit_per_fatality)
    adopt = f"adopt {named(name)}."
    if chosen["description"]:
        adopt = f"adopt {named(name)} ({chosen['description']})."
    adopt += (
        f" For {money.text(chosen['capital_cost'])} it takes the PLL from "
        f"{formatting.number(base['pll_per_year'])} to {formatting.number(chosen['pll_per_year'])} "
        "a year."
    )
    further = "No tolerable option removes more risk."
    for step in steps[steps["from"] == name].to_dict("records"):
        further = (
            f"The next step, to {named(step['to'])}, costs "
            f"{money.text(step['cost_per_fatality_averted'])} for each fatality averted; "
            f"the limit is {limit}."
        )
    if base["band"] == INTOLERABLE:
        required = "The risk as it stands must be reduced, whatever the cost."
        return Conclusion(
            f"Intolerable as it stands; ALARP with {named(name)}", f"{required} {further}", adopt
        )
    if name == base["option"]:
        return Conclusion("ALARP as it stands", further)
    each = chosen["cost_per_fatality_averted"]
    cost = f"costs {money.text(each)} for each fatality averted" if each > 0 else "pays for itself"
    return Conclusion(f"ALARP only with {named(name)}", f"It {cost}. {further}", adopt)


def doubts(table: pd.DataFrame, trials: pd.DataFrame) -> list[str]:
    """Why a reviewer might question the chosen option. `trials` is from `of_choice`."""
    if not table["chosen"].any():
        return []
    chosen = table[table["chosen"]].iloc[0]
    safer = table[table["pll_per_year"] < chosen["pll_per_year"]]
    points = []
    if passing := safer["option"][safer["verdict"] == cost_benefit.PRACTICABLE].tolist():
        points.append(
            f"More risk would be removed by {_all_named(passing)}. Against the base case that cost "
            f"is not grossly disproportionate; only the step from {named(chosen['option'])} is."
        )
    moved = trials[trials["chosen"].isin(safer["option"])]
    if len(moved):
        points.append(
            f"The safer {_all_named(moved['chosen'].unique().tolist())} would be chosen at one end "
            f"of the range tested for {listed(moved['assumption'])}."
        )
    weaker = trials["assumption"][~trials["chosen"].isin([*safer["option"], chosen["option"], ""])]
    if len(weaker):
        points.append(
            f"The choice is close: for {weaker.nunique()} of the {trials['assumption'].nunique()} "
            "assumptions, one end of the range tested favours a cheaper option or none. That can "
            "be the harsh end, where the protection is overcome too and so saves fewer lives."
        )
    if len(stuck := trials[trials["chosen"] == ""]):
        points.append(
            "No option is tolerable at the harsh end of the range tested for "
            f"{listed(stuck['assumption'])}."
        )
    return points


def named(option: str) -> str:
    """An option in a sentence. Quotes would hide the prime of a short name.

    >>> named("C′"), named("Relief valves")
    ('option C′', '“Relief valves”')
    """
    return f"option {option}" if len(option) <= 3 else f"“{option}”"


def _all_named(options: list[str]) -> str:
    return formatting.join(map(named, options))


def listed(assumptions: Iterable[str]) -> str:
    """Assumptions in a sentence, each once."""
    return formatting.join(map(formatting.lower_first, dict.fromkeys(assumptions)))
