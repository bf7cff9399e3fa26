"""`qra_lib.report.lopa` of the first release."""

import pandas as pd

from qra_lib.lopa.targets import IF_ALARP, NOT_TOLERABLE
from qra_lib.report.chapters import lopa_findings
from qra_lib.report.chapters.lopa_findings import (
    _listed,
    _ratio,
    _records,
    _worse_over_the_field,
    finding,
    has_many_places,
    independence_unchecked,
    whole_field_finding,
)
from qra_lib.report.formatting import lower_first, number

__all__ = [
    "finding",
    "has_many_places",
    "independence_unchecked",
    "recommendations",
    "verdicts",
    "whole_field_finding",
]


def verdicts(option: str, sums: pd.DataFrame) -> list[tuple[str, str, str]]:
    return [each[:3] for each in lopa_findings.verdicts(option, sums, at_one_place=True)]


def recommendations(sums: pd.DataFrame) -> list[str]:
    """What to do about each gap, the gravest first."""

    def close(verdict: str, action: str) -> list[str]:
        rows = sums[sums.verdict == verdict].sort_values(
            "gap_orders", ascending=False, kind="stable"
        )
        gaps = [
            f"{row.consequence} for {row.receptor}, by a factor of "
            f"{number(row.risk_reduction_needed)} ({lower_first(row.sil_needed)})"
            for row in _records(rows)
        ]
        return [f"{action}: {_listed(gaps)}."] if gaps else []

    advice = close(NOT_TOLERABLE, "Add protection to close these LOPA gaps")
    if _worse_over_the_field(sums):
        advice.append(
            "Settle whether the LOPA's targets hold at each well and trunkline or for the whole "
            "field. If for the field, meeting them takes a further reduction of up to "
            f"{number(max(map(_ratio, _records(sums))))} times."
        )
    return advice + close(IF_ALARP, "Show that these LOPA gaps are ALARP, or close them")
