"""What the chapter on potential loss of life prints."""

import numpy as np
import pandas as pd

from qra_lib.frequency.event_tree import EventTree
from qra_lib.report import show, statements
from qra_lib.report.chapters import loss_of_life_cautions as wording
from qra_lib.report.chapters.cost_benefit_conclusion import listed
from qra_lib.risk.criteria import INTOLERABLE
from qra_lib.risk.on_board.installation import Installation
from qra_lib.study.results import Results
from qra_lib.study.schema import Study

_MOST_PLACES_ACROSS = 7


def outcomes(study: Study, trees: list[EventTree], outcomes: pd.DataFrame) -> None:
    """Print the totals, the event tree and the table of outcomes."""
    if (given := study.loss_of_life) is None:
        return
    ignited = (outcomes.fires.map(len) > 0) | (outcomes.explosion != "")
    wells = "1 well" if given.wells_per_year == 1 else f"{given.wells_per_year:g} wells"
    show.text(
        f"The outcomes add to {show.number(outcomes.per_well.sum())} per well, of which "
        f"{show.number(outcomes.per_well[ignited].sum())} burn or explode. At {wells} a year, "
        f"the total is {show.number(outcomes.per_unit_year.sum())} per unit-year."
    )
    if given.event_tree and (fault_tree := given.event_tree.fault_tree):
        show.text(f"The event tree starts from the mean of the fault tree “{fault_tree}”.")
    if trees:
        from qra_lib.report.figures.event_trees import event_trees

        show.figure(event_trees(trees), f"Event tree: {given.hazard}")
    columns = ["No.", "outcome", "explosion", "fires", "evacuated", "per_well", "per_unit_year"]
    if not given.explosions:
        columns.remove("explosion")
    show.table(outcomes, "Outcomes and their frequencies", columns, note=given.outcomes.credit)


def fires(study: Study, results: Results) -> None:
    """Print the fires, and caution where one's heat is not given near enough to the well."""
    if (given := study.loss_of_life) is None:
        return
    rows = []
    for fire in given.fires:
        points = zip(fire.distances_m, fire.fluxes_kw_m2, strict=True)
        rows.append(
            {
                "fire": fire.name,
                "heat_on_deck": [f"{flux:g} kW/m² at {at:g} m" for at, flux in points] or "None",
                "Chance of losing each lifeboat station": fire.station_loss_probability,
                "Structure lost after (min)": fire.unit_lost_min,
            }
        )
    show.table(pd.DataFrame(rows), "Fires", missing="Not modelled")
    for caution in wording.fire_cautions(given):
        statements.caution(results, caution)


def explosions(study: Study) -> None:
    if study.loss_of_life is None:
        return
    loads = pd.DataFrame(
        {
            "explosion": blast.name,
            "overpressure_bar": blast.overpressure_bar,
            "fatality_in_the_open": blast.open_fatality,
            "fatality_indoors": blast.indoor_fatality,
            "load": number,
            "probability": load.probability,
            "surfaces_struck": ", ".join(load.surfaces) or "None",
        }
        for blast in study.loss_of_life.explosions
        for number, load in enumerate(blast.loads, 1)
    )
    show.table(loads, "Explosions, and the ways in which they can strike the refuge")


def people(study: Study) -> None:
    if (given := study.loss_of_life) is None:
        return
    show.text(
        f"Of {given.people_on_board} people on board, {given.refuge.people:g} are in the refuge "
        f"({given.refuge.name}), {given.refuge.distance_m:g} m from the well. A flux of "
        f"{given.fatal_flux_kw_m2:g} kW/m² is fatal, and {given.escape_flux_kw_m2:g} kW/m² cuts "
        "a route."
    )
    show.table(
        given.places.to_frame(),
        "People outside the refuge",
        headings={"name": "Place", "open_share": "Share in the open", "station": "Other station"},
        missing="–",
        note="A route's distance is the nearest that its unsheltered part comes to the well. "
        + given.places.credit,
    )


def escape(outcomes: pd.DataFrame, escape: pd.DataFrame) -> None:
    """Print the heat at each place, once for each set of fires."""
    if escape.empty:
        return
    fires_of = outcomes.set_index("outcome").fires.map(" and ".join)
    heated = escape.assign(outcome=escape.outcome.map(fires_of))[escape.flux_kw_m2 > 0]
    show.table(
        heated.drop_duplicates(["outcome", "place"]),
        "Heat at each place and on its route to the refuge",
        headings={"outcome": "Fires"},
        note="In any other outcome no heat reaches the deck, and every route is open.",
    )


def walls(study: Study, results: Results) -> None:
    """Print the wall ratings in use, and query those that rest on no test."""
    if (given := study.loss_of_life) is None:
        return
    ratings = given.wall_ratings.to_frame()
    ratings = ratings[ratings.rating.isin(wording.ratings_used(given))]
    show.table(ratings, "Time to failure of walls", note=given.wall_ratings.credit)
    if assumed := ratings.rating[ratings.basis.str.startswith("Assumed")].tolist():
        results.query(f"The time to failure of {show.join(assumed)} walls is assumed, not tested.")


def levels_of_protection(study: Study) -> None:
    if (given := study.loss_of_life) is None:
        return
    cases = given.cases.to_frame().rename(columns={"name": "case"})
    cases["fire_protection"] = pd.Series(
        [_surfaces_by_rating(case.fire_ratings or {}) or "None" for case in given.cases]
    )
    cases["blast_protection"] = [", ".join(case.blast_surfaces) or "None" for case in given.cases]
    shares = "; ".join(f"{each.name} {each.flux_share:g}" for each in given.refuge.surfaces)
    columns, note = ["case", "fire_protection"], f"Shares of the flux: {shares}."
    if given.explosions:
        columns += ["blast_protection", "blast_rating_bar", "keeps_rating"]
        note += f" Unprotected surfaces withstand {given.refuge.strength_bar:g} bar."
    show.table(cases, "Levels of protection", columns, missing="–", note=note)


def endurance(study: Study, outcomes: pd.DataFrame, endurance: pd.DataFrame) -> None:
    """Print how long the refuge lasts in each case, for the outcomes in which it can fail."""
    if study.loss_of_life is None:
        return
    keys = ["outcome_no", "blast_load", "flux_kw_m2"]
    if not study.loss_of_life.explosions:
        keys.remove("blast_load")
    numbers = outcomes.set_index("outcome")["No."]
    numbered = endurance.assign(outcome_no=endurance.outcome.map(numbers))
    cases = endurance.case.unique().tolist()
    lasts = numbered.pivot(index=keys, columns="case", values="lasts_min")[cases]
    note = "The refuge holds in any outcome that is not listed."
    if endurance.breached.any():
        note = f"0 is a breach by the blast. {note}"
    show.table(
        lasts.replace(np.inf, np.nan).dropna(how="all").rename_axis(columns=None),
        "Minutes for which the refuge lasts, by case",
        headings={"outcome_no": "Outcome No."} | _as_named(lasts),
        missing="Holds",
        note=note,
    )


def timeline(unit: Installation | None, outcomes: pd.DataFrame, endurance: pd.DataFrame) -> None:
    """Draw the likeliest threat to the refuge with a blast, and the likeliest without one."""
    if unit is None:
        return
    threats = endurance[(endurance.case == unit.cases[0].name) & (endurance.waiting_min < np.inf)]
    if threats.empty:
        return
    from qra_lib.report.figures import loss_of_life as figures

    rarest_first = outcomes[outcomes.outcome.isin(threats.outcome)].sort_values("per_well")
    drawn = rarest_first.groupby(rarest_first.explosion != "").outcome.last()
    figure = figures.timeline(endurance[endurance.outcome.isin(drawn)], unit.evacuation)
    show.figure(figure, "The refuge and the evacuation in time")
    show.note("The likeliest fires are drawn, any blast at its likeliest load.")


def evacuation(study: Study) -> None:
    if (given := study.loss_of_life) is None:
        return
    plan, stations = given.evacuation, given.stations
    show.text(
        f"Boarding runs from {plan.boarding_starts_min:g} to {plan.boarding_ends_min:g} minutes. "
        f"The share who die is {plan.lifeboat_fatality:g} in lifeboats, {plan.sea_fatality:g} in "
        f"the sea and {plan.trapped_fatality:g} among the trapped."
    )
    show.table(
        stations.to_frame(),
        "Lifeboat stations",
        headings={"name": "Station"},
        missing="–",
        note=stations.credit,
    )


def fates(study: Study, fates: pd.DataFrame) -> None:
    """Print what becomes of everyone on the unit as it stands: by outcome, and by place."""
    if (given := study.loss_of_life) is None:
        return
    steps = ["blast_deaths", "heat_deaths", "trapped_deaths", "in_lifeboats", "into_sea"]
    steps += ["stay_on_board", "lifeboat_deaths", "sea_deaths", "deaths"]
    if not given.explosions:
        steps.remove("blast_deaths")
    if not fates.stay_on_board.any():
        steps.remove("stay_on_board")
    base = given.cases[0].name
    own = fates[fates.case == base]
    by_outcome = own.groupby("outcome", sort=False)
    show.table(
        by_outcome[steps].sum().round(2),
        f"What becomes of the {given.people_on_board} on board in {wording.case(base)}",
        note="Expected numbers. Everyone dies on board, enters a lifeboat, goes into the sea or "
        "stays.",
        digits=4,
    )
    leading = by_outcome.pll_per_year.sum().idxmax()
    show.text(
        f"“{leading}” adds most to the PLL, and the next table follows each place through it. The "
        "results files hold the same steps for every case, outcome and place."
    )
    by_place = own[own.outcome == leading].set_index("place")
    show.table(by_place[["people", *steps]].round(2), f"Steps by place: {leading}", digits=4)
    deaths = own.pivot_table("deaths", "outcome", "place", aggfunc="sum", sort=False)
    if len(deaths.columns) > max(len(deaths), _MOST_PLACES_ACROSS):
        deaths = deaths.T
    caption = f"Deaths at each place in {wording.case(base)}"
    show.table(deaths.round(2), caption, headings=_as_named(deaths), digits=4)


def deaths_by_case(outcomes: pd.DataFrame, fates: pd.DataFrame) -> None:
    if fates.empty or fates.case.nunique() == 1:
        return
    deaths = fates.pivot_table("deaths", "outcome", "case", aggfunc="sum", sort=False)
    listed = outcomes[outcomes.outcome.isin(deaths.index)]
    deaths = deaths.loc[listed.outcome].set_axis(listed["No."]).rename_axis(columns=None)
    headings = {"No.": "Outcome No."} | _as_named(deaths)
    show.table(deaths, "Deaths in each outcome, by case", headings=headings)


def risk_by_case(study: Study, results: Results, risks: pd.DataFrame, fates: pd.DataFrame) -> None:
    """Print each case's risk and band, and draw its PLL by outcome."""
    if (given := study.loss_of_life) is None:
        return
    from qra_lib.report.figures.cost_benefit import BAND_FILLS
    from qra_lib.report.figures.loss_of_life import pll_by_case

    columns = ["case", "pll_per_year", "mean_individual_risk_per_year"]
    columns += ["highest_individual_risk_per_year", "FAR", "refuge_impairment_per_year", "band"]
    note = f"The refuge is impaired if it lasts less than {given.refuge.needed_min:g} minutes."
    if limit := given.criteria.refuge_impairment_per_year:
        note += f" From {show.number(limit)} a year, that too makes a case intolerable."
    table = risks.rename(columns={"fatal_accident_rate": "FAR"})
    headings = {
        "mean_individual_risk_per_year": "Mean IRPA (per year)",
        "highest_individual_risk_per_year": "Highest IRPA (per year)",
        "refuge_impairment_per_year": "TR impairment (per year)",
    }
    fills = {"band": BAND_FILLS}
    show.table(table, "Risk by case", columns, headings=headings, fills=fills, note=note)
    for caution in wording.refuge_cautions(given):
        statements.caution(results, caution)
    show.figure(pll_by_case(fates), "PLL by case and outcome")


def risk_by_place(study: Study, results: Results, places: pd.DataFrame) -> None:
    """Draw each place's individual risk against the bands, and say what that risk omits."""
    if (given := study.loss_of_life) is None:
        return
    from qra_lib.report.figures.cost_benefit import alarp_bands

    base, other = given.cases[0].name, given.criteria.other_risk_per_year or 0
    own = places[places.case == base]
    marked = dict(zip(own.place, own.individual_risk_per_year + other, strict=True))
    caption = f"Individual risk at each place in {wording.case(base)}"
    show.figure(alarp_bands(marked, given.criteria), caption)
    if other:
        show.note(
            f"The figure and the bands include {show.number(other)} a year from other hazards."
        )
    statements.caution(results, wording.scope(given), "unsafe")


def verdicts(study: Study, results: Results, risks: pd.DataFrame) -> None:
    """State the risk of the first case, the unit as it stands, and judge it for the summary."""
    if study.loss_of_life is None:
        return
    criteria = study.loss_of_life.criteria
    now, best = risks.iloc[0], risks.iloc[int(risks.pll_per_year.argmin())]
    base_case = wording.case(now.case)
    finding = (
        f"As it stands ({base_case}), the drilling unit has a potential loss of life (PLL) of "
        f"{show.number(now.pll_per_year)} a year among those on board, and a fatal accident rate "
        f"of {show.number(now.fatal_accident_rate)}."
    )
    if best.pll_per_year < now.pll_per_year:
        saved = show.number(100 * (1 - best.pll_per_year / now.pll_per_year), 2)
        finding += f" The best protection ({wording.case(best.case)}) lowers the PLL by {saved} %."
    statements.finding(results, finding)
    fates = results.load("04b_loss_of_life", "fates")
    by_outcome = fates[fates.case == now.case].groupby("outcome").pll_per_year.sum()
    if by_outcome.any():
        share = 100 * by_outcome.max() / by_outcome.sum()
        driver = f"On board, “{by_outcome.idxmax()}” gives {share:.0f} % of the loss of life."
        statements.finding(results, driver, "driver")
    subject, band = (
        f"Individual risk on board, {base_case}",
        criteria.band(now.individual_risk_per_year),
    )
    results.verdict(
        subject,
        band,
        f"The IRPA is {show.number(now.individual_risk_per_year)} a year "
        f"({now.most_exposed_place}); the limit is {show.number(criteria.intolerable_per_year)}.",
    )
    if band == INTOLERABLE:
        what = f"the IRPA at {now.most_exposed_place}"
        remedy = wording.remedy(
            what, risks, "individual_risk_per_year", criteria.intolerable_per_year
        )
        statements.recommendation(results, remedy, subject)
    if limit := criteria.refuge_impairment_per_year:
        subject = f"Impairment of the refuge, {base_case}"
        results.verdict(
            subject,
            INTOLERABLE if now.impaired_too_often else "Within the limit",
            f"The TR is impaired {show.number(now.refuge_impairment_per_year)} times a year; the "
            f"limit is {show.number(limit)}.",
        )
        if now.impaired_too_often:
            what = "the frequency of TR impairment"
            remedy = wording.remedy(what, risks, "refuge_impairment_per_year", limit)
            statements.recommendation(results, remedy, subject)


def reference(study: Study, compared: pd.DataFrame) -> None:
    if study.loss_of_life is None or compared.empty:
        return
    base_case = wording.case(compared.case.iloc[0])
    note = f"Reductions are from {base_case}. {study.loss_of_life.reference_note}"
    show.table(compared, "Computed PLL beside the reference", missing="–", note=note)


def sensitivity(
    study: Study, results: Results, risks: pd.DataFrame, trials: pd.DataFrame, swings: pd.DataFrame
) -> None:
    """Draw the swings of the first case's PLL, and caution where a trial breaks a limit."""
    if (given := study.loss_of_life) is None:
        return
    from qra_lib.report.figures.cost_benefit import tornado

    now = risks.iloc[0]
    own = trials[trials.case == now.case]
    if len(swings):
        figure = tornado(swings, "pll_per_year", now.pll_per_year, "PLL (per year)")
        show.figure(figure, f"Sensitivity of the PLL in {wording.case(now.case)}")
    note = given.ranges.credit
    if without_effect := listed(own.assumption[~own.assumption.isin(swings.assumption)]):
        note = f"These do not move it: {without_effect}. {note}"
    show.note(note)
    for caution in wording.crossings(now, own, given.criteria):
        statements.caution(results, caution)


def _surfaces_by_rating(ratings: dict[str, str]) -> list[str]:
    return [
        f"{rating}: {', '.join(surface for surface in ratings if ratings[surface] == rating)}"
        for rating in sorted(set(ratings.values()))
    ]


def _as_named(table: pd.DataFrame) -> dict[str, str]:
    """Headings for columns that bear the user's own names, which are not to be reworded."""
    return {name: name for name in table.columns}
