"""What escapes: the substances, and each scenario's rate and duration."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TypeVar

import pandas as pd

from qra_lib import ranges
from qra_lib._text import words
from qra_lib._units import ZERO_C_K
from qra_lib.analysis.consequences.reach import table
from qra_lib.analysis.outflow import duration_s, outflow, rate_kg_s
from qra_lib.consequence.atmosphere import ROUGHNESS_M, Air
from qra_lib.study.schema import Study
from qra_lib.study.sections import scenarios
from qra_lib.study.sections.releases import Consequences
from qra_lib.study.sections.substances import in_study_units

Row = TypeVar("Row", bound=scenarios.Release)


def block(study: Study) -> Consequences:
    return study.consequences or Consequences()


def air_temperature_k(study: Study) -> float:
    """`qra check` asks for it wherever a model does."""
    assert study.site and study.site.air_temperature_c is not None
    return study.site.air_temperature_c + ZERO_C_K


def relative_humidity(study: Study) -> float:
    return (block(study).relative_humidity_percent or 0) / 100


def air(study: Study, weather: str) -> Air:
    cases = block(study)
    roughness_m = cases.roughness_m or ROUGHNESS_M[cases.terrain or "rural"]
    row, air_k = cases.weather(weather), air_temperature_k(study)
    return Air(row.wind_m_s, row.stability, roughness_m, air_k, relative_humidity(study))


def substances(study: Study) -> pd.DataFrame:
    """A row for each `substance` in use, with its known properties and their `source`."""
    also = [row.substance for row in study.site_risk.releases] if study.site_risk else []
    also += [item.substance for item in study.facility.items] if study.facility else []
    return substances_used(block(study), also)


def substances_used(cases: Consequences, also: Iterable[str] = ()) -> pd.DataFrame:
    rows = []
    for name in dict.fromkeys([*(row.substance for row in cases.all_scenarios()), *also]):
        substance = cases.substance(name)
        toxic = 100 * substance.toxic_mass_fraction or None
        properties = in_study_units(substance) | {"toxic_mass_percent": toxic}
        rows.append({"substance": words(name), **properties, "source": substance.source})
    if not rows:
        return pd.DataFrame()
    return pd.DataFrame(rows).drop(columns="smoke_cover").dropna(axis="columns", how="all")


def release_rates(study: Study) -> pd.DataFrame:
    """For each `scenario` that has a rate: `substance`, `hole_mm`, `pressure_barg`, `rate_kg_s`
    and `duration_s`, which is missing if nothing stops the release."""
    cases, rows = block(study), []
    for row in ranges.naming(cases.releases(), lambda each: each.name):
        rate = rate_kg_s(row, cases.substance(row.substance))
        lasts = duration_s(row, rate)
        if row.is_limited and not cases.is_screened(row):
            lasts = outflow(row, cases.substance(row.substance)).duration_s
        rows.append((row.name, row.substance, row.hole_mm, row.pressure_barg, rate, lasts))
    found = table(rows, "scenario substance hole_mm pressure_barg rate_kg_s duration_s")
    return found.astype(dict.fromkeys(found.columns[2:], float))


def with_rates(
    rows: Iterable[Row], releases: pd.DataFrame
) -> Iterator[tuple[Row, float | None, float | None]]:
    """Each scenario with its rate and duration in `releases`. One taken out of it is left out."""
    listed = {each["scenario"]: each for each in releases.to_dict("records")}
    for row in rows:
        if not row.has_rate:
            yield row, None, None
        elif each := listed.get(row.name):
            yield (
                row,
                each["rate_kg_s"],
                None if pd.isna(each["duration_s"]) else each["duration_s"],
            )


def rates_kg_s(study: Study) -> Mapping[str, float | None]:
    """The first release rate of every scenario; None for one that has no rate."""
    return Rates(block(study))


class Rates(Mapping[str, float | None]):
    """Works a hole's rate out only when it is asked for, as that takes an equation of state."""

    def __init__(self, cases: Consequences) -> None:
        self._cases = cases
        self._rows = {row.name: row for row in cases.all_scenarios()}

    def __getitem__(self, name: str) -> float | None:
        row = self._rows[name]
        if not isinstance(row, scenarios.Release):
            return None
        return rate_kg_s(row, self._cases.substance(row.substance))

    def __contains__(self, name: object) -> bool:
        return name in self._rows

    def __iter__(self) -> Iterator[str]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)
