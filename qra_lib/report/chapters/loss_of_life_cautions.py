"""What a reviewer should know about a loss-of-life study, in words."""

from collections.abc import Iterator

import pandas as pd

from qra_lib.report import formatting
from qra_lib.report.chapters.cost_benefit_conclusion import listed
from qra_lib.risk.criteria import INTOLERABLE
from qra_lib.risk.on_board.installation import UNRATED
from qra_lib.study.sections.loss_of_life import Criteria, LossOfLife


def case(name: str) -> str:
    """
    >>> case("C′"), case("As built")
    ('case C′', 'case “As built”')
    """
    return f"case {name}" if len(name) <= 3 else f"case “{name}”"


def remedy(what: str, risks: pd.DataFrame, column: str, limit: float) -> str:
    """The reduction that the first of the cases needs, and which of the others gives it."""
    factor = formatting.factor(risks[column].iloc[0] / limit)
    text = f"Lower {what} by a factor of more than {factor}, whatever the cost."
    if (enough := risks[risks[column] < limit]).empty:
        return f"{text} None of the cases studied does so; blowouts must be made that much rarer."
    first = enough.iloc[0]
    return (
        f"{text} Adopting {case(first['case'])} brings it to {formatting.number(first[column])} a "
        f"year."
    )


def fire_cautions(given: LossOfLife) -> Iterator[str]:
    """Where a flux is taken as level inside the first distance, and that may flatter the result."""
    for fire in given.fires:
        if not fire.distances_m:
            continue
        first_m, flux = fire.distances_m[0], fire.fluxes_kw_m2[0]
        inside = [given.refuge.name] if given.refuge.distance_m < first_m else []
        for place in given.places:
            burnt = place.open_share > 0 and place.distance_m < first_m
            ways = place.refuge_route_m, place.station_route_m
            cut = any(way is not None and way < first_m for way in ways)
            if (burnt and flux < given.fatal_flux_kw_m2) or (
                cut and flux < given.escape_flux_kw_m2
            ):
                inside.append(place.name)
        if inside:
            yield (
                f"The heat of “{fire.name}” is not given nearer than {first_m:g} m, and is taken "
                f"to stay at {flux:g} kW/m² there. It may be higher at: {'; '.join(inside)}."
            )


def refuge_cautions(given: LossOfLife) -> Iterator[str]:
    needed, boarded = given.refuge.needed_min, given.evacuation.boarding_ends_min
    if needed < boarded:
        yield (
            f"The refuge counts as sound if it lasts {needed:g} minutes, although the lifeboats "
            f"are not boarded until {boarded:g}. Its impairment may be understated."
        )


def ratings_used(given: LossOfLife) -> set[str]:
    """Any surface may be left unrated, by its case or by a blast."""
    return {
        UNRATED,
        *(rating for each in given.cases for rating in (each.fire_ratings or {}).values()),
    }


def scope(given: LossOfLife) -> str:
    """What the risk on board leaves out."""
    text = "The risk on board omits deaths from toxic gas and smoke."
    if given.criteria.other_risk_per_year is None:
        text += (
            f" It counts only the outcomes of “{given.hazard}”, while the limit on individual risk "
            "is for all hazards together. Travel and other accidents would add to it."
        )
    return text


def crossings(now: pd.Series, trials: pd.DataFrame, criteria: Criteria) -> Iterator[str]:
    """Each limit that a case meets as studied, and breaks in one of its sensitivity `trials`.

    `now` and `trials` are rows of `analysis.loss_of_life.judge`.
    """

    def breaks(subject: str, column: str, limit: float, rows: pd.DataFrame) -> str:
        return (
            f"In {case(now['case'])}, {subject} becomes intolerable at the harsh end of the range "
            f"tested for {listed(rows['assumption'])}. It then reaches "
            f"{formatting.number(rows[column].max())} a year; the limit is "
            f"{formatting.number(limit)}."
        )

    column = "individual_risk_per_year"
    too_high = trials[trials[column].map(criteria.band) == INTOLERABLE]
    if len(too_high) and criteria.band(now[column]) != INTOLERABLE:
        yield breaks("individual risk", column, criteria.intolerable_per_year, too_high)
    too_often, limit = trials[trials["impaired_too_often"]], criteria.refuge_impairment_per_year
    if limit and len(too_often) and not now["impaired_too_often"]:
        yield breaks("impairment of the refuge", "refuge_impairment_per_year", limit, too_often)
