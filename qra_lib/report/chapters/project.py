"""What the chapter on the project and its surroundings prints."""

import warnings

import pandas as pd

from qra_lib.analysis import boundary, wind
from qra_lib.ranges import RangeWarning
from qra_lib.report import formatting, show
from qra_lib.report.chapters import wind as present_wind
from qra_lib.study.schema import Study

_MOST_ROWS = 30


def description(study: Study) -> None:
    if (site := study.site) is None:
        return
    facts = [f"The site is {site.name}{f', at {site.location}' if site.location else ''}."]
    facts += [f"The operator is {site.operator}."] if site.operator else []
    show.text(" ".join([site.proposal, *facts]).strip())
    for paragraph in site.description:
        show.text(paragraph)
    if not site.description:
        show.text("The study supplies no further description of the project.")
    for row in site.pictures:
        says = "is supplied with the study"
        show.picture(row.picture.content, row.picture.format, row.caption, says=says)


def layout(study: Study) -> None:
    """Draw whichever of the location, the plot, the route and the rig the study describes."""
    from qra_lib.report.figures import schematics

    if study.site_risk:
        from qra_lib.report.figures.plot_plan import plot_plan
        from qra_lib.report.figures.site_maps import location_map

        routes = ", with the routes of the pipelines" if study.site_risk.routes else ""
        show.figure(location_map(study), f"Location map{routes}")
        if study.facility:
            show.figure(plot_plan(study), "Plot plan of the facility")
    else:
        show.text("The study gives no coordinates, so there is no location map.")
    if study.pipeline and not _is_mapped(study):
        show.figure(schematics.route_diagram(study.pipeline), f"Route of {study.pipeline.name}")
    if study.loss_of_life:
        show.figure(schematics.places_on_board(study.loss_of_life), "Plan of the places on board")
        show.note(
            "Distances are to scale, and the people at each place are in brackets. The study "
            "gives no bearings, and the method needs none."
        )


def substances(table: pd.DataFrame) -> None:
    shown = table.assign(where=[formatting.some_of(names, 6) for names in table["where"]])
    note = "A quantity is that of the items whose contents the study gives."
    headings = {"where": "Items and releases"}
    show.table(
        shown, "Substances and quantities", headings=headings, missing="Not given", note=note
    )


def surroundings(study: Study) -> None:
    for paragraph in study.site.surroundings if study.site else ():
        show.text(paragraph)
    if not boundary.is_drawn(study) and (distance_m := boundary.least_distance_m(study)):
        show.text(f"The site boundary is taken to lie {show.number(distance_m)} m from a release.")
    people = study.site_risk.receptor_table() if study.site_risk else pd.DataFrame()
    if len(people):
        heads = people.groupby(["receptor", "kind"], sort=False)[
            ["people_by_day", "people_by_night"]
        ]
        show.table(heads.sum(), "People nearby", most_rows=_MOST_ROWS)
    elif study.loss_of_life:
        show.text(f"There are {study.loss_of_life.people_on_board} people on board.")
    else:
        show.text("The study maps no homes or workplaces, so it counts nobody nearby.")


def weather(study: Study) -> None:
    if study.site and study.site.air_temperature_c is not None:
        show.text(f"The air is taken to be at {show.number(study.site.air_temperature_c)} °C.")
    if study.wind:
        # The frequency chapter gives the rose in full, with any caution.
        with warnings.catch_warnings(action="ignore", category=RangeWarning):
            rose = wind.rose(study)
        present_wind.prevailing(rose, wind.directions(rose))


def _is_mapped(study: Study) -> bool:
    sources = study.site_risk.sources if study.site_risk else ()
    return any(row.frequency_from == "pipeline" for row in sources)
