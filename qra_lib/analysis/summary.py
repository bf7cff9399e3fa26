"""The results of the earlier notebooks that the summary repeats."""

import pandas as pd

from qra_lib.emergency import zones
from qra_lib.risk.site.contours import Contour
from qra_lib.study.results import Results


def ranking(results: Results) -> pd.DataFrame:
    """The scenarios on the risk matrix, the highest risk first."""
    if not results.has("04_risk_evaluation", "ranking"):
        return pd.DataFrame()
    return results.load("04_risk_evaluation", "ranking")


def contours(results: Results) -> list[Contour] | None:
    """The main contours of individual risk, or None if the risk evaluation saved none."""
    if not results.has("04_risk_evaluation", "contour_outlines"):
        return None
    from qra_lib.analysis.site_risk.outlines import contours_of

    return contours_of(results.load("04_risk_evaluation", "contour_outlines"))


def longest_distances(results: Results) -> pd.DataFrame:
    """For each `effect` and `level`, the `scenario` with the longest `distance_m`."""
    return zones.planning_zones(results.gather("zones"))
