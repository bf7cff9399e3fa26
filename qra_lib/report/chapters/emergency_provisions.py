"""What the plan prints of alarms, assembly points, resources and drills, and of its own gaps."""

import pandas as pd

from qra_lib.analysis import shelters as analysis
from qra_lib.report import formatting, show, statements
from qra_lib.study.results import Results
from qra_lib.study.schema import Study
from qra_lib.study.sections.emergency import Emergency


def alarms(study: Study) -> None:
    if (plan := study.emergency) is None:
        return
    show.table(plan.alarms.to_frame(), "Alarms", note=plan.alarms.credit)
    if not plan.alarms:
        show.text("The study has not supplied the alarms.")
    for opening, items in {
        "The site has these warning and safety systems:": plan.safety_systems,
        "The plan notes the following of the substances:": plan.chemicals,
        "These dangers come from outside the plant:": plan.outside_dangers,
    }.items():
        if items:
            show.text(opening)
            show.bullets(items)


def shelters(study: Study, results: Results, checked: pd.DataFrame, zones: pd.DataFrame) -> None:
    """Print and draw each place against the zones, and say where none is safe."""
    if (plan := study.emergency) is None:
        return
    if not plan.assembly_points:
        show.text("The study has not supplied the assembly points.")
    if not plan.control_centre:
        show.text("The study has not supplied the emergency control centre.")
    for _, row in plan.shelters():
        show.text(row.equipment and f"{row.name} has: {row.equipment.rstrip('.')}.")
    if checked.empty:
        if any(plan.shelters()):
            names = show.join(row.name for _, row in plan.shelters())
            show.text(f"No zone was computed against which to check {names}.")
        return
    note = (
        f"Of {checked.scenario.nunique():,} scenarios with a zone, however rare. A zone is a "
        "circle, as the wind may blow any way; in one accident a cloud covers only part of it."
    )
    show.table(
        _by_place(checked), "Assembly points and control centre against the zones", note=note
    )
    if study.site_risk:
        _map(study, plan, zones)
    advice = []
    for kind in checked.kind.unique():
        which = "every assembly point" if kind == analysis.ASSEMBLY_POINT else "the control centre"
        if (unsafe := analysis.with_no_safe_place(checked, kind)).empty:
            show.text(f"In no scenario does a lethal zone cover {which}.")
            continue
        advice.append((f"{which} in {show.count(len(unsafe), 'scenario')}", unsafe.iloc[0]))
    if advice:
        worst = max((row for _, row in advice), key=lambda row: row.distance_m)
        statements.recommendation(
            results,
            f"A lethal zone covers {' and '.join(text for text, _ in advice)}. Name a fallback "
            f"place more than {show.number(worst.distance_m)} m from the release, which clears "
            f"the longest of them ({worst.scenario}).",
        )


def resources(study: Study) -> None:
    if (plan := study.emergency) is None:
        return
    if not plan.resources:
        show.text("The study has not supplied the fire-fighting, medical or other resources.")
        return
    table = plan.resources.to_frame().sort_values("kind", kind="stable")
    table = table.assign(kind=table.kind.str.capitalize(), location=table.location.replace("", "–"))
    show.table(table, "Resources", note=plan.resources.credit)


def drills(study: Study) -> None:
    if (plan := study.emergency) is None:
        return
    show.table(plan.drills.to_frame().replace("", "–"), "Drills", note=plan.drills.credit)
    if not plan.drills:
        show.text("The study has not supplied a programme of drills.")


def coverage(study: Study, results: Results) -> None:
    """Print where each usual heading is met, and ask for what is missing."""
    if (plan := study.emergency) is None:
        return
    rows = [
        (number, heading, where, [what for what, is_given in parts.items() if not is_given])
        for number, (heading, where, parts) in enumerate(_headings(study, plan), 1)
    ]
    table = pd.DataFrame(rows, columns=["No.", "heading", "where", "not_supplied"])
    missing = [formatting.lower_first(what) for each in table.not_supplied for what in each]
    table["not_supplied"] = [each or "–" for each in table.not_supplied]
    note = "The headings follow an Indian outline of an on-site plan, as cited at hrdp-idrm.in."
    show.table(table, "What the plan covers", note=note)
    if missing:
        results.recommend(
            "Complete the emergency plan before work starts. The study has not supplied "
            f"{formatting.some(missing, 4)}."
        )


def _headings(study: Study, plan: Emergency) -> list[tuple[str, str, dict[str, object]]]:
    """Each heading, where it is met, and whether each of its parts is given."""
    kinds = {row.kind for row in plan.resources}
    project = "The project and its surroundings"
    return [
        (
            "Who supplies the information",
            "Start of this chapter",
            {"The issuer's address": plan.issued_by},
        ),
        (
            "Key staff and their duties",
            "Response organisation",
            {"Contacts of key staff": all(row.contact for row in plan.roles)},
        ),
        (
            "Outside bodies and their duties",
            "Notification; Other plans and mutual aid",
            {
                "Contacts of those notified": all(row.contact for row in plan.notifications),
                "Duties of outside bodies": any(row.duty for row in plan.notifications),
                "An off-site plan": plan.other_plans,
            },
        ),
        (
            "Liaison between the bodies",
            "Other plans and mutual aid",
            {"The means of liaison": plan.liaison},
        ),
        (
            "Preliminary hazard analysis",
            "Hazard identification; Level of each scenario",
            {"A hazard register": study.hazards},
        ),
        (
            "The site, and where substances and people are",
            f"{project}; Assembly points and control centre",
            {
                "A site map": study.site_risk,
                "Assembly points": plan.assembly_points,
                "The control centre": plan.control_centre,
            },
        ),
        (
            "Chemicals on site",
            f"{project}; Alarms and safeguards",
            {"Toxicity, purity and products of the substances": plan.chemicals},
        ),
        (
            "Dangers that the plant may face",
            "Alarms and safeguards",
            {"Dangers from outside": plan.outside_dangers},
        ),
        (
            "Effects of fire, explosion and other releases",
            "Planning zones",
            {"Hazard distances": study.consequences or study.pipeline},
        ),
        (
            "Warning and safety systems, and their upkeep",
            "Alarms and safeguards; Drills",
            {
                "Alarms": plan.alarms,
                "Safety systems and their maintenance": plan.safety_systems,
                "Drills": plan.drills,
            },
        ),
        ("Communications", "Resources", {"Communications equipment": "communications" in kinds}),
        (
            "Fire-fighting and other facilities",
            "Resources",
            {
                "Fire-fighting resources": "fire fighting" in kinds,
                "Medical resources": "medical" in kinds,
            },
        ),
    ]


def _by_place(checked: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for (kind, place), own in checked.groupby(["kind", "place"], sort=False):
        inside = own[own.is_inside]
        lethal = inside[inside.lethal.astype(bool)]
        rows.append(
            {
                "place": place,
                "kind": kind,
                "From the nearest release (m)": own.from_release_m.min(),
                "Scenarios with any zone over it": inside.scenario.nunique(),
                "With a lethal zone": lethal.scenario.nunique(),
                "lethal_effects": lethal.effect.unique().tolist() or "None",
            }
        )
    return pd.DataFrame(rows)


def _map(study: Study, plan: Emergency, zones: pd.DataFrame) -> None:
    import shapely

    from qra_lib.analysis.plant import whole
    from qra_lib.analysis.site_risk.outlines import lethal_areas
    from qra_lib.report.figures.site_maps import zone_map

    assert study.site_risk
    rows = [row for _, row in plan.shelters()]
    places = list(zip((row.name for row in rows), *study.site_risk.locator.of(rows), strict=True))
    areas = lethal_areas(study, zones)
    # Near enough to tell the places apart, however far the longest zone goes.
    points = [shapely.Point(east, north) for _, east, north in places]
    site = shapely.union_all([*points, *whole.source_shapes(study).values()])
    view = site.envelope.buffer(max(site.envelope.length / 4, 100))
    figure = zone_map(study, areas, places, [site, *(view & area for area in areas.values())])
    show.figure(figure, "Assembly points and control centre on the map")
