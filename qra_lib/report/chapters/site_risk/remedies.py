"""What it takes to bring an intolerable risk within its limit."""

import pandas as pd

from qra_lib.report import formatting
from qra_lib.risk.criteria import Criteria


def what_it_takes(risk: float, limit: float, by_source: "pd.Series[float]") -> str:
    """The reduction that is needed, and whether the largest of the parts `by_source` can give
    it."""
    needed = f"by a factor of more than {formatting.factor(risk / limit)}"
    if not by_source.any():
        return f"{needed}."
    source, share = by_source.idxmax(), by_source.max() / by_source.sum()
    start = f"{needed}. Start at {source}, which gives {100 * share:.0f} % of it"
    if (rest := risk * (1 - share)) >= limit:
        return f"{start}; even without it the limit is exceeded, so other sources must fall too."
    factor = formatting.factor(risk * share / (limit - rest))
    return f"{start}: making its accidents more than {factor} times rarer meets the limit."


def for_the_curve(whose: str, events: pd.DataFrame, curve: pd.DataFrame, limits: Criteria) -> str:
    """At the point where an F-N curve passes its line farthest."""
    judged = limits.societal(curve)
    assert judged.share_of_limit and judged.at_deaths
    at = curve.frequency_per_year[curve.deaths >= judged.at_deaths].max()
    causes = events[events.deaths >= judged.at_deaths].groupby("source").frequency_per_year.sum()
    return (
        f"Lower the frequency of accidents that kill {judged.at_deaths:,.0f} or more {whose} "
        f"{what_it_takes(at, at / judged.share_of_limit, causes)}"
    )
