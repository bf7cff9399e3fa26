"""What the cost-benefit analysis prints. A function that takes a decision prints its rows only."""

import pandas as pd

from qra_lib.analysis.cost_benefit import rows_of
from qra_lib.report import show
from qra_lib.report.chapters import cost_benefit_basis as basis
from qra_lib.report.chapters.cost_benefit_conclusion import conclude, doubts, named
from qra_lib.report.money import Money
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.cost_benefit import CostBenefit, Decision


def terms(study: Study, results: Results) -> None:
    """Print the value of preventing a fatality, the discount rates and each decision's limit."""
    if (given := study.cost_benefit) is None:
        return
    results.method("cost_benefit")
    money = _money(study)
    show.text(
        f"Preventing a fatality is valued at {money.text(given.value_of_preventing_a_fatality)}. "
        f"Money is discounted at {100 * given.discount_rate:g} % a year, and safety at "
        f"{100 * given.safety_discount_rate:g} %. {basis.prices(given)}".strip()
    )
    by_decision = {decision.name: given.terms(decision) for decision in given.decisions}
    limits = pd.DataFrame(
        {
            "decision": name,
            "remaining_life_years": each.life_years,
            "disproportion_factor": each.disproportion_factor,
            "limit_per_fatality_averted": each.limit_per_fatality,
        }
        for name, each in by_decision.items()
    )
    show.table(money.scaled(limits, "limit_per_fatality_averted"), "Terms of each decision")


def options(study: Study, results: Results, decision: Decision, compared: pd.DataFrame) -> None:
    """Print each option's costs and risk, and where that risk comes from."""
    from qra_lib.report.figures.cost_benefit import BAND_FILLS

    table = rows_of(decision, compared)
    yearly = ["running_cost_per_year", "losses_avoided_per_year"]
    costs = ["capital_cost", *(column for column in yearly if table[column].any())]
    labels = ["option", "description"] if (table.description != "").any() else ["option"]
    show.text(f"{basis.origin(decision, study)} The base case is {named(table.option[0])}.")
    show.table(
        _money(study).scaled(table[[*labels, *costs, "pll_per_year", "band"]], *costs),
        f"{decision.name}: the options",
        fills={"band": BAND_FILLS},
        note=decision.options.credit,
    )
    _individual_risk(study, decision, table)
    show.warning(basis.caution(decision, results, table))


def against_base_case(study: Study, decision: Decision, compared: pd.DataFrame) -> None:
    alternatives = rows_of(decision, compared)[1:]
    columns = ["option", "fatalities_averted", "net_cost", "cost_per_fatality_averted"]
    columns += ["cost_to_benefit", "verdict"]
    if alternatives.dominated_by.any():
        columns.append("dominated_by")
    caption = f"{decision.name}: each option against the base case"
    show.table(_in_money(study, alternatives[columns]), caption, missing="–")


def step_by_step(
    study: Study, decision: Decision, compared: pd.DataFrame, steps: pd.DataFrame
) -> None:
    """Print the steps from option to option, and draw cost against the risk removed."""
    from qra_lib.report.figures.cost_benefit import cost_against_risk

    table = rows_of(decision, compared)
    if len(table) > 2:  # With one alternative, the only step is its row against the base case.
        note = ""
        if not table.on_frontier.all():
            note = (
                "Left out are options that are intolerable, dominated, or better value to pass "
                "over."
            )
        own = _in_money(study, rows_of(decision, steps))
        show.table(own, f"{decision.name}: step by step", note=note)
    figure = cost_against_risk(table, _block(study).terms(decision), _money(study))
    show.figure(figure, f"{decision.name}: cost against risk removed")


def break_even_costs(study: Study, decision: Decision, compared: pd.DataFrame) -> None:
    """Print the capital cost up to which each option passes, and up to which it is chosen."""
    headings = {"flip_capital_cost": "verdict_flips_at", "choice_capital_cost": "chosen_up_to"}
    costs = rows_of(decision, compared).set_index("option")[["capital_cost", *headings]]
    costs = costs.dropna(subset=list(headings), how="all").rename(columns=headings)
    note = (
        "Up to the first figure the option passes against the base case. Up to the second it is "
        "the one chosen, if the other costs stay."
    )
    if (costs < 0).any(axis=None):
        note += " Below zero, its running cost or a better option rules it out even if it is free."
    caption = f"{decision.name}: the capital cost at which each verdict flips"
    show.table(_money(study).scaled(costs, *costs.columns), caption, missing="–", note=note)


def tornado(study: Study, decision: Decision, swings: pd.DataFrame) -> None:
    own = rows_of(decision, swings)
    if own.empty:
        return
    from qra_lib.report.figures import cost_benefit as figures

    size, unit = _money(study).unit([*own.low_margin, *own.high_margin])
    label = f"Practicable spending less net cost ({unit})"
    show.figure(
        figures.tornado(own, "margin", own.margin[0], label, size=size, flip="The verdict flips"),
        f"{decision.name}: sensitivity of {named(own.option[0])}",
    )


def changes_of_choice(
    study: Study, decision: Decision, compared: pd.DataFrame, trials: pd.DataFrame
) -> None:
    table, tried = rows_of(decision, compared), rows_of(decision, trials)
    changed = tried[tried.chosen != "".join(table.option[table.chosen])]
    changed = changed[["assumption", "factor", "chosen"]].drop_duplicates()
    changed["chosen"] = changed.chosen.replace("", "None is tolerable")
    caption = f"{decision.name}: assumptions that change the choice"
    show.table(changed, caption, note=_block(study).ranges.credit)
    if changed.empty:
        show.text("No assumption changes the choice within its range.")


def conclusion(
    study: Study,
    results: Results,
    decision: Decision,
    compared: pd.DataFrame,
    steps: pd.DataFrame,
    trials: pd.DataFrame,
) -> None:
    """State the verdict and the doubts about it, here and in the summary."""
    name, table = decision.name, rows_of(decision, compared)
    found = conclude(table, rows_of(decision, steps), _block(study).terms(decision), _money(study))
    points = doubts(table, rows_of(decision, trials))
    shortfalls = basis.shortfalls(decision, study, results, table, rows_of(decision, trials))
    show.text(f"{found.verdict}. {found.basis}")
    show.bullets([*shortfalls, *points])
    if decision.cross_check:
        results.query(f"As a cross-check, “{name}” gives: {found.verdict}.")
        return
    results.verdict(name, found.verdict, found.basis)
    if found.recommendation:
        advice = " ".join([f"{name}: {found.recommendation}", *shortfalls])
        results.recommend(advice, [name])
    if decision.risk_from == "lopa" and study.lopa:
        adopted = study.lopa.adopted_option
        if (table.option[table.chosen] != adopted).any():
            points.append(f"The other chapters use the LOPA's adopted option, “{adopted}”.")
    if query := " ".join([basis.caution(decision, results, table), *points]).strip():
        results.query(f"{name}: {query}")


def _individual_risk(study: Study, decision: Decision, table: pd.DataFrame) -> None:
    if (limits := basis.limits(decision, study)) is None:
        return
    from qra_lib.report.figures.cost_benefit import alarp_bands

    individual = table.individual_risk_per_year
    if individual.map(show.number).nunique() > 1:
        marked = table[table.chosen | table.on_frontier | (table.index == 0)]
        marks = dict(zip(marked.option, marked.individual_risk_per_year, strict=True))
    elif decision.risk_from == "loss_of_life":  # That chapter has the figure.
        show.text(
            "No option lowers the individual risk at the most exposed place, which stays at "
            f"{show.number(individual[0])} a year."
        )
        return
    else:
        marks = {"Every option": individual[0]}
    caption = f"{decision.name}: individual risk in the base case and at each step"
    show.figure(alarp_bands(marks, limits), caption)


def _block(study: Study) -> CostBenefit:
    assert study.cost_benefit, "a decision belongs to a `cost_benefit` block"
    return study.cost_benefit


def _money(study: Study) -> Money:
    return Money(_block(study).currency, _block(study).in_lakh_and_crore)


def _in_money(study: Study, table: pd.DataFrame) -> pd.DataFrame:
    money = _money(study)
    scaled = money.scaled(money.scaled(table, "net_cost"), "cost_per_fatality_averted")
    return scaled.rename(columns=lambda name: name.replace("Cost per fatality averted", "ICAF"))
