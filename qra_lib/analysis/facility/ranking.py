"""The distances of a facility's cases, the cases that stand for each item, and its contributors."""

import pandas as pd

from qra_lib.analysis.plant import whole
from qra_lib.study.results import Results
from qra_lib.study.schema import Study

WORST, CREDIBLE, BOTH = "Worst", "Most credible", "Worst and most credible"
LETHAL = "to_1_percent_m"


def case_distances(
    study: Study, results: Results, lethal: pd.DataFrame, threats: pd.DataFrame
) -> pd.DataFrame:
    """Each `case` with its frequency, its longest distance `to_1_percent_m` with the `effect` and
    `weather` that give it, and a column of its distances in m for each planning level."""
    if study.facility is None:
        return pd.DataFrame()
    cases = results.load("02_frequency", "release_cases")
    columns = ["case", "section", "failure", "isolation", "frequency_per_year", "rate_kg_s"]
    longest = lethal.sort_values(LETHAL, ascending=False, kind="stable").drop_duplicates("release")
    longest = longest.set_index("release")[["effect", "weather", LETHAL]]
    longest.loc[longest[LETHAL] == 0, ["effect", "weather"]] = ""
    levels = threats.groupby(["release", "level"], sort=False).distance_m.max().unstack(sort=False)
    return cases[columns].join(longest, on="case", how="inner").join(levels, on="case")


def key_cases(study: Study, distances: pd.DataFrame) -> pd.DataFrame:
    """Of each item's rows in `case_distances`, those that are `chosen_as` worst and most credible.

    The worst is lethal farthest. The most credible is the worst of the failures that are at least
    as frequent as `credible_per_year`, on its likeliest branch; or else the most frequent.
    """
    if study.facility is None:
        return pd.DataFrame()
    rows: list[tuple[object, str]] = []
    for _, own in distances.groupby("section", sort=False):
        own = own.sort_values("frequency_per_year", ascending=False, kind="stable")
        by_failure = own.groupby("failure").frequency_per_year.transform("sum")
        credible = own[(by_failure >= study.facility.credible_per_year) & ~own.failure.duplicated()]
        worst = own[LETHAL].idxmax()
        likely = credible[LETHAL].idxmax() if len(credible) else own.index[0]
        rows += [(worst, BOTH)] if worst == likely else [(worst, WORST), (likely, CREDIBLE)]
    index, labels = zip(*rows, strict=True) if rows else ((), ())
    return distances.loc[list(index)].assign(chosen_as=list(labels))


def contributors(
    study: Study, frequencies: pd.DataFrame, events: pd.DataFrame, shares: pd.DataFrame
) -> pd.DataFrame:
    """Each `source` and `failure`, ranked by its `pll_per_year` and that `share_percent` of all.

    `most_of_a_receptor_percent` is its largest share in the individual risk of any `receptor`.
    """
    if study.facility is None:
        return pd.DataFrame()
    names = {case.release.name: case.failure.name for case in whole.plant(study).cases}
    names |= {
        b.name: "explosion" for area in whole.plant(study).areas for b in area.blasts.values()
    }

    def by_failure(table: pd.DataFrame, values: pd.Series, *more: str) -> pd.Series:
        failure = table.release.map(names).fillna(table.release).rename("failure")
        keys = [table.source, failure, *(table[key] for key in more)]
        return values.groupby(keys, sort=False).sum()

    table = by_failure(frequencies, frequencies.frequency_per_year).to_frame("frequency_per_year")
    table["pll_per_year"] = 0.0
    if len(events):
        lost = by_failure(events, events.deaths * events.frequency_per_year)
        table["pll_per_year"] = lost.reindex(table.index, fill_value=0.0)
    table["share_percent"] = 100 * table.pll_per_year / (table.pll_per_year.sum() or 1)
    if len(shares):
        most = by_failure(shares, 100 * shares.share, "receptor").rename(
            "most_of_a_receptor_percent"
        )
        table = table.join(most.sort_values().reset_index("receptor").groupby(level=[0, 1]).last())
    order = ["pll_per_year", "frequency_per_year"]
    return table.sort_values(order, ascending=False, kind="stable").reset_index()
