"""What hilly ground does to the risk, the low ground, and the escape from it."""

import numpy as np
import pandas as pd

from qra_lib.analysis.site_risk.frequencies import Sources
from qra_lib.analysis.terrain.against_flat import FLAT, IN_TERRAIN
from qra_lib.analysis.terrain.low_ground import IN_HOLLOW, ON_LINE, Drainages
from qra_lib.analysis.terrain.well_planning import LEVEL_PER_YEAR
from qra_lib.frequency.wind_rose import COMPASS, direction_name
from qra_lib.report import formatting, show, statements
from qra_lib.report.chapters.site_risk.contour_maps import distance_texts, extent
from qra_lib.report.chapters.site_risk.wording import power, who
from qra_lib.study.results import Results
from qra_lib.study.schema import Study

__all__ = ["death_curves", "escape_directions", "low_ground", "screening", "section", "separation"]

_MOST_SOURCES = 3


def screening(study: Study, results: Results) -> None:
    """Say what the elevation model is, and what the method cannot show."""
    block = study.site_risk
    if block is None or block.elevation is None or (frame := block.locator.frame) is None:
        return
    results.method("terrain_plume", "drainage")
    ground = block.elevation.ground
    cell_m = ground.cell_m(frame.longitude_deg, frame.latitude_deg)
    foot_m = float(block.elevation.heights_m(frame, [0.0], [0.0])[0])
    unit = "It states no unit of height, so metres are taken."
    if ground.unit:
        unit = f"It states its heights in “{ground.unit}”."
    show.text(
        f"The ground is that of {block.elevation}, in cells of {show.number(cell_m, 2)} m. {unit} "
        f"The first source stands at {foot_m:,.0f} m."
    )
    if not ground.unit and "foot" in ground.crs.axis_info[0].unit_name:
        statements.caution(
            results,
            f"{block.elevation} is laid out in feet but states no unit of height. Metres were "
            "taken. If they are feet, every hill is over three times too high.",
        )
    statements.caution(
        results,
        "The treatment of terrain is a screening, checked against AERMOD and not against "
        "measurements. It does not steer gas along a valley or pool it at night, so the risk on "
        "low ground may be higher than computed. Concentrations from a wind tunnel or a flow "
        "model are the better basis.",
        "unsafe",
    )


def separation(study: Study, results: Results, table: pd.DataFrame) -> None:
    """Print the separation distances by direction, with and without terrain."""
    if study.site_risk is None or table.empty:
        return
    from qra_lib.report.figures.terrain import separation_rose

    levels = list(dict.fromkeys([study.site_risk.exclusion_per_year, LEVEL_PER_YEAR, 1e-7]))
    table = table[table.level_per_year.isin(levels)]
    hilly, flat = (
        extent(table[table.ground == each], LEVEL_PER_YEAR) for each in (IN_TERRAIN, FLAT)
    )
    statements.finding(results, f"In terrain the 10⁻⁶ contour {hilly}. On flat ground it {flat}.")
    names = table.groupby("source", sort=False).distance_m.max().fillna(0).nlargest(_MOST_SOURCES)
    for name in names.index:
        own = table[table.source == name]
        own = own.assign(text=distance_texts(own))
        wide = pd.DataFrame(
            {
                f"To {power(level)}, {ground.lower()} (m)": rows.set_index("direction").text
                for level in levels
                for ground in (FLAT, IN_TERRAIN)
                if len(rows := own[(own.level_per_year == level) & (own.ground == ground)])
            }
        )
        caption = f"Separation distances of {name}, with and without terrain"
        show.table(wide, caption, numeric=list(wide.columns))
        if set(own.direction) == set(COMPASS):
            reached = {
                power(level): rows.pivot(index="direction", columns="ground", values="distance_m")
                for level in levels[:2]
                if (rows := own[own.level_per_year == level]).distance_m.any()
            }
            if reached:
                show.figure(
                    separation_rose(reached), f"Separation distance from {name} by direction"
                )


def death_curves(curves: pd.DataFrame) -> None:
    if curves.empty:
        return
    from qra_lib.report.figures.terrain import deaths_by_direction

    farthest = curves.groupby("source").distance_m.max().nlargest(_MOST_SOURCES)
    for name in farthest.index:
        own = curves[curves.source == name]
        caption = f"Probability of death downwind of {name}, given “{own.release.iloc[0]}”"
        show.figure(deaths_by_direction(own), caption)
    show.note("A curve is the mean over the outcomes, and over the weathers of that direction.")


def section(results: Results, rows: pd.DataFrame) -> None:
    if rows.empty:
        return
    from qra_lib.report.figures import terrain

    first, at = rows.iloc[0], rows.iloc[int(np.argmax(rows.terrain_ppm - rows.flat_ppm))]
    way = direction_name(22.5 * round(first.toward_deg / 22.5) % 360)
    lethal = "It stays below the level at which 1 % die."
    if first.lethal_to_m:
        lethal = (
            f"It is lethal to 1 % of unprotected people out to {show.number(first.lethal_to_m)} m."
        )
    flat = show.number(at.flat_ppm, 2) if at.flat_ppm >= 0.1 else "under 0.1"
    statements.finding(
        results,
        f"Terrain adds most toward the {way} of {first.source}, in the weather {first.weather}. "
        f"There the plume ({first.effect}) gives {show.number(at.terrain_ppm, 2)} ppm on the "
        f"slope at {show.number(at.distance_m, 2)} m, against {flat} ppm on flat ground. {lethal}",
    )
    caption = f"Section from {first.source} toward {first.toward_deg:.0f}°, the worst direction"
    show.figure(terrain.section(rows), caption)
    show.note("The concentration is the highest within 5° of the section's bearing.")


def low_ground(
    study: Study,
    results: Results,
    drainages: Drainages,
    table: pd.DataFrame,
    inside: pd.DataFrame,
    sources: Sources,
    receptors: pd.DataFrame,
) -> None:
    """Map the low ground, and tell the summary who is in it."""
    if study.site_risk is None or table.empty:
        return
    from qra_lib.report.figures import terrain

    every = [each for own in drainages.values() for each in own]
    figure = terrain.low_ground(every, sources.mean, receptors, study.site_risk.backdrop())
    show.figure(figure, "Where the ground drains from the sources")
    shown = table.replace({"drains_toward": {"": "Nowhere"}})
    headings = {"length_m": "Traced for (m)", "hollows": "Closed hollows within 3 km"}
    show.table(shown, "Drainage from each source", headings=headings, most_rows=40)
    if inside.empty:
        statements.finding(results, "No listed receptor lies in low ground near a source.")
        return
    columns = ["receptor", "people_by_day", "people_by_night", "where", "source", "distance_m"]
    show.table(inside, "People in low ground", columns, most_rows=40)
    for where in (ON_LINE, IN_HOLLOW):
        if len(rows := inside[inside["where"] == where]):
            near = formatting.some(rows.source.unique().tolist(), 3)
            statements.caution(
                results,
                f"{where} {'from' if where == ON_LINE else 'near'} {near} are {who(rows)} Gas may "
                "gather there on a still night, which the risk contours do not show.",
                "unsafe",
            )


def escape_directions(table: pd.DataFrame) -> None:
    note = (
        "The ways are straight lines on the elevation model; check each on the ground. A raised "
        "plume can strike a slope, so in a steady wind go across the wind first."
    )
    show.table(table, "Escape directions", note=note, most_rows=60)
