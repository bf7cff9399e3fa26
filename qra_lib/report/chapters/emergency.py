"""What the disaster management plan prints."""

from collections.abc import Iterable

import pandas as pd

from qra_lib.analysis import boundary, emergency
from qra_lib.report import formatting, show, statements
from qra_lib.study.results import Results, Standing
from qra_lib.study.schema import Study

_MOST_NAMED, _MOST_ROWS = 4, 60


def purpose(study: Study) -> None:
    if study.emergency:
        show.text(study.emergency.purpose)
        if study.emergency.issued_by:
            show.text(f"Its information is supplied by {study.emergency.issued_by.rstrip('.')}.")


def level_criteria(study: Study) -> None:
    """Print the levels with their criteria, as a table and as a decision tree."""
    if (plan := study.emergency) is None:
        return
    from qra_lib.report.figures.emergency import decision_tree

    triggers = emergency.triggers(plan, study)
    boundary_m = None if boundary.is_drawn(study) else emergency.boundary_m(study)
    table = plan.levels.to_frame()
    table["level"] = range(1, len(table) + 1)
    table["criteria"] = [
        [text.capitalize() for text in trigger.conditions(boundary_m)] or "None of a higher level"
        for trigger in triggers
    ]
    note = ""
    if study.risk_matrix:
        worst = ", or the worst that a scenario of the risk contours reaches"
        note = f"Severity is the rank on the risk matrix{worst if study.site_risk else ''}. "
    if boundary_m is None:
        note += (
            "The boundary is that of the risk map, measured from a release's nearest source. For a "
            f"scenario with no place on the map it is {show.number(emergency.boundary_m(study))} m "
            "away. "
        )
    columns = ["level", "name", "description", "criteria"]
    show.table(table, "Emergency levels", columns, note=note + plan.levels.credit)
    show.figure(decision_tree(plan, triggers, boundary_m), "Deciding the emergency level")


def scenario_levels(study: Study, results: Results, scenarios: pd.DataFrame) -> None:
    """Print each scenario's level. Tell the summary the highest, and which have no distance."""
    if (plan := study.emergency) is None:
        return
    results.method("emergency_levels")
    if scenarios.empty:
        return
    columns = ["scenario", "severity", "reach_m", "level", "because_of"]
    if scenarios.severity.isna().all():
        columns.remove("severity")
    show.table(
        scenarios, "Emergency level of each scenario", columns, missing="–", most_rows=_MOST_ROWS
    )
    highest = scenarios.level.max()
    results.finding(
        f"The highest emergency level is {highest} ({plan.levels[highest - 1].name}), reached by "
        f"{show.count((scenarios.level == highest).sum(), 'scenario')}.",
        "detail",
    )
    if unknown := scenarios.scenario[scenarios.reach_m.isna()].tolist():
        results.query(
            "No hazard distance was computed, so there is no planning zone and the emergency "
            f"level may be too low, for: {formatting.some_of(unknown, _MOST_NAMED)}.",
            "unsafe",
        )


def planning_zones(results: Results, planning: pd.DataFrame) -> None:
    """Print the zones, and a caution for each that is known to be too short."""
    if planning.empty:
        return
    columns, note = ["effect", "level", "radius_m", "scenario", "action"], ""
    if planning.inside.any():
        columns.insert(-1, "inside")
        note = "The people are those in a zone of that level round any mapped source."
    headings = {"level": "Threshold", "scenario": "Set by"}
    show.table(planning, "Planning zones", columns, headings=headings, note=note)
    for outer, scenario, lethal in emergency.understated_zones(planning):
        statements.caution(
            results,
            f"The zone “{outer}” is too short: it was not computed for “{scenario}”, whose zone "
            f"“{lethal}” alone reaches farther. Take its actions beyond that zone.",
            "unsafe",
        )


def widest_zone(
    study: Study, results: Results, planning: pd.DataFrame, scenarios: pd.DataFrame
) -> None:
    """Hold the widest planning zone against the site boundary and the control zone."""
    if study.emergency is None or planning.empty:
        return
    widest = planning.iloc[int(planning.radius_m.argmax())]
    extent = f"The widest planning zone, {show.number(widest.radius_m)} m ({widest.scenario}),"
    if (off_site := emergency.widest_off_site(study, results)) is not None:
        which = "planning zone" if off_site.distance_m == widest.radius_m else "zone off site"
        passes = f"passes the site boundary at {show.number(off_site.boundary_m)} m"
        text = (
            f"The widest {which}, {show.number(off_site.distance_m)} m ({off_site.scenario}), "
            f"{passes if off_site.boundary_m else 'starts outside the site boundary'}."
        )
        show.text(text)
        results.recommend(f"{text} Agree warning and evacuation with those who live or work in it.")
    if (control_zone_m := study.emergency.control_zone_m) is None:
        return
    subject = f"Control zone of {show.number(control_zone_m)} m"
    standing: Standing = ""
    if widest.radius_m <= control_zone_m:
        verdict, basis = "Covers every computed zone", f"{extent} lies within it."
        if unknown := scenarios.reach_m.isna().sum():
            basis += f" No zone was computed for {show.count(unknown, 'scenario')}."
            standing = "with conditions"
            results.recommend(
                f"Compute the zones of the {show.count(unknown, 'scenario')} that lack one, before "
                "relying on the control zone.",
                [subject],
            )
    else:
        verdict, basis = "Too small", f"{extent} goes beyond it."
        results.recommend(
            f"Widen the control zone from {show.number(control_zone_m)} m to more than "
            f"{show.number(widest.radius_m)} m, so that it covers every planning zone.",
            [subject],
        )
    show.text(f"Access is controlled within {show.number(control_zone_m)} m. {basis}")
    results.verdict(subject, verdict, basis, standing)


def organisation(study: Study) -> None:
    if (plan := study.emergency) is None:
        return
    from qra_lib.report.figures import emergency as figures

    show.figure(figures.organisation(plan), "The response organisation")
    show.table(
        plan.roles.to_frame().replace({"contact": {"": "Not supplied"}}),
        "Roles and duties",
        ["role", "from_level", "duties", *["contact"] * any(row.contact for row in plan.roles)],
        headings={"from_level": "Called out from level"},
        note=plan.roles.credit,
    )


def notifications(study: Study, results: Results) -> None:
    if (plan := study.emergency) is None:
        return
    parties = plan.notifications.to_frame()
    table = parties[["party", "contact", *["duty"] * bool(parties.duty.any())]]
    table = table.replace({"contact": {"": "Not supplied"}, "duty": {"": "–"}})
    for level in range(1, len(plan.levels) + 1):
        table[f"Level {level}"] = (parties.from_level <= level).map({True: "Notify", False: "–"})
    show.table(table, "Who is notified at each level", note=plan.notifications.credit)


def other_plans(study: Study, results: Results) -> None:
    if (plan := study.emergency) is None:
        return
    show.table(plan.other_plans.to_frame(), "Plans that this one joins")
    partners = plan.mutual_aid.to_frame()
    show.table(partners.loc[:, partners.any()], "Mutual aid partners")
    show.text(plan.liaison)
    if not plan.other_plans:
        statements.caution(
            results,
            "The emergency plan names no district or other off-site plan to join.",
            "detail",
        )


def action_cards(study: Study, cards: Iterable[emergency.ActionCard]) -> None:
    """Print what every emergency shares, and then what differs for each kind of event."""
    if (plan := study.emergency) is None:
        return
    steps = {row.effect: row.steps for row in plan.actions}
    levels = range(1, len(plan.levels) + 1)
    shared = {
        "First": steps.get("First", ()),
        "In charge": [f"Level {n}: {show.join(plan.in_charge(n))}" for n in levels],
        "Last": steps.get("Last", ()),
    }
    show.card("Every emergency", shared)
    for card in cards:
        rows = {
            "Covers": [formatting.some_of(card.scenarios.scenario.tolist(), _MOST_NAMED)],
            "Zones": _keep_clear(card),
            "Do": card.steps,
        }
        show.card(
            f"{card.name}: up to level {card.level}, {plan.levels[card.level - 1].name}", rows
        )
    register = study.hazards.identified if study.hazards else ()
    own = [(row.name, row.response) for row in register if row.response]
    show.table(pd.DataFrame(own, columns=["hazard", "steps"]), "Further steps for each hazard")


def _keep_clear(card: emergency.ActionCard) -> list[str]:
    return [
        f"Up to {show.number(zone.distance_m)} m ({zone.level}): {zone.action}"
        for _, zone in card.zones.iterrows()
    ]
