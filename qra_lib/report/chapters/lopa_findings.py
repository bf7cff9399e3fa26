"""What a LOPA tells the summary: its findings, verdicts, recommendations and open points.

Each function takes the rows of one design option, from `lopa.frames.mitigated` (`each`) or
`lopa.frames.summed` (`sums`).
"""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from qra_lib.lopa import frames
from qra_lib.lopa.targets import IF_ALARP, NOT_TOLERABLE, VERDICTS
from qra_lib.lopa.worksheet import Worksheet
from qra_lib.report.formatting import count, lower_first, number

_MOST_LISTED = 4
_MOST_DIFFERENCES = 3


def has_many_places(sums: pd.DataFrame) -> bool:
    """Whether some cause can arise at more than one well or trunkline."""
    return bool((sums.whole_field_per_year > sums.mitigated_per_year * (1 + 1e-9)).any())


def finding(design: str, each: pd.DataFrame, sums: pd.DataFrame) -> str:
    """The worst verdict of a design, what drives it, and how many scenarios miss their targets."""
    top = frames.worst(sums, "option").iloc[0]
    causes = each[(each.consequence == top.consequence) & (each.receptor == top.receptor)]
    largest = causes.iloc[int(causes.mitigated_per_year.argmax())]
    text = f"In the LOPA, {design} is {lower_first(top.verdict)}"
    if has_many_places(sums):
        text += " at one place (a single well or trunkline)"
    text += (
        f". The worst case is {top.consequence} for {top.receptor}: "
        f"{number(top.mitigated_per_year)} per year"
    )
    if top.gap_orders:
        text += f", {number(top.risk_reduction_needed)} times the TMEL"
    if len(causes) > 1:
        text += f". Its largest cause is {largest.scenario}"
    missed = each.scenario[each.gap_orders > 0].nunique()
    total = count(each.scenario.nunique(), "scenario")
    return f"{text}. Taken singly, a TMEL is missed by {missed} of {total}."


def whole_field_finding(design: str, sums: pd.DataFrame) -> str:
    """Empty unless adding every well and trunkline gives a worse verdict."""
    if not _worse_over_the_field(sums):
        return ""
    verdict = max(sums.whole_field_verdict, key=VERDICTS.index)
    rows = sorted(_records(sums[sums.whole_field_verdict == verdict]), key=_ratio, reverse=True)
    cases = [
        f"{row.consequence} for {row.receptor} is {number(row.whole_field_per_year)} per year, "
        f"{number(_ratio(row))} times the TMEL"
        for row in rows
    ]
    return (
        f"Over the whole field, {design} is {lower_first(verdict)}. With every well and trunkline "
        f"added, {_listed(cases)}."
    )


def as_judged(sums: pd.DataFrame, at_one_place: bool) -> pd.DataFrame:
    """With the `mitigated_per_year` and the `verdict` of the extent that the TMELs hold for."""
    if at_one_place:
        return sums
    return sums.assign(
        mitigated_per_year=sums.whole_field_per_year, verdict=sums.whole_field_verdict
    )


def verdicts(
    option: str, sums: pd.DataFrame, at_one_place: bool
) -> list[tuple[str, str, str, bool]]:
    """The subject, verdict and basis of each receptor's worst consequence, and if it decides."""
    extents = {"": (sums, True)}
    if has_many_places(sums):
        extents = {
            ", at one place": (sums, at_one_place),
            ", whole field": (as_judged(sums, False), not at_one_place),
        }
    return [
        (
            f"LOPA, {option}: {row.receptor}{extent}",
            row.verdict,
            f"{row.consequence}: {number(row.mitigated_per_year)} per year, against a TMEL of "
            f"{number(row.target_per_year)}{_alarp_limit(row)}.",
            decides,
        )
        for extent, (rows, decides) in extents.items()
        for row in _records(frames.worst(rows, "receptor"))
    ]


def driver(each: pd.DataFrame, sums: pd.DataFrame, at_one_place: bool) -> str:
    """The cause that adds most to the worst consequence."""
    top = _worst(as_judged(sums, at_one_place))
    causes = each[(each.consequence == top.consequence) & (each.receptor == top.receptor)]
    frequencies = causes.mitigated_per_year if at_one_place else causes.whole_field_per_year
    name, total = causes.scenario.iloc[int(frequencies.argmax())], frequencies.sum() or 1
    return (
        f"In the LOPA, “{name}” gives {100 * frequencies.max() / total:.0f} % of the frequency of "
        f"{lower_first(top.consequence)}."
    )


def recommendations(judged: pd.DataFrame, adopted: str) -> list[str]:
    """What the adopted option buys, and what would close its gaps. `judged` has every option."""
    own, advice = judged[judged.option == adopted], []
    top = _worst(own)
    same = judged[(judged.consequence == top.consequence) & (judged.receptor == top.receptor)]
    if (base := same.iloc[0]).option != adopted:
        advice.append(
            f"Build the LOPA's adopted option, “{adopted}”, on which its verdicts rest. It takes "
            f"{lower_first(top.consequence)} for {top.receptor} from "
            f"{number(base.mitigated_per_year)} ({lower_first(base.verdict)}) to "
            f"{number(top.mitigated_per_year)} per year."
        )
    for verdict, action in {
        NOT_TOLERABLE: "Add an IPL to close these LOPA gaps",
        IF_ALARP: "Show that these LOPA gaps are ALARP, or close them with a further IPL",
    }.items():
        rows = sorted(_records(own[own.verdict == verdict]), key=_gap, reverse=True)
        if gaps := [
            f"{row.consequence} for {row.receptor}, an RRF of {number(_gap(row))}" for row in rows
        ]:
            advice.append(f"{action}: {_listed(gaps)}.")
    if _gap(top) > 1 and top.verdict != VERDICTS[0] and judged.option.nunique() > 1:
        meets = (judged.verdict == VERDICTS[0]).groupby(judged.option, sort=False).all()
        names = [f"“{name}”" for name in meets.index[meets]]
        advice[-1] += (
            f" Of the options computed, every TMEL is met with {' or '.join(names)}."
            if names
            else " None of the options computed meets every TMEL."
        )
    return advice


def independence_unchecked(sheets: Sequence[Worksheet]) -> str:
    """What lists no equipment, though a credit rests on its being independent. Empty if none."""
    events: list[str] = []
    layers: list[str] = []
    for sheet in sheets:
        acting = [
            credit.layer
            for credit in sheet.credits
            if credit.pfd < 1 and credit.layer.kind in ("control", "operator", "trip")
        ]
        if acting and not sheet.scenario.equipment:
            events.append(sheet.scenario.name)
        layers += [layer.name for layer in acting if not layer.equipment]
    if not (names := list(dict.fromkeys(events + layers))):
        return ""
    return (
        "The LOPA takes these initiating events and layers as independent without a check, as "
        f"they list no equipment: {_listed(names)}."
    )


def departure(earlier_study: str, compared: pd.DataFrame) -> str:
    """How many verdicts differ from an earlier study's."""
    share = f"{compared.differs.sum()} of {len(compared)}"
    return f"The LOPA differs from {earlier_study} in {share} verdicts."


def differences(compared: pd.DataFrame) -> str:
    """The first few of those verdicts."""
    listed = [
        f"{row.option}, {row.scenario}, {row.receptor}: "
        f"“{row.verdict}”, not “{row.earlier_verdict}”"
        for row in _records(compared[compared.differs])
    ]
    if len(listed) > _MOST_DIFFERENCES:
        listed = [*listed[:_MOST_DIFFERENCES], "and more"]
    return f"{'; '.join(listed)}."


def _worse_over_the_field(sums: pd.DataFrame) -> bool:
    return bool((sums.whole_field_verdict != sums.verdict).any())


def _records(frame: pd.DataFrame) -> list[Any]:
    return list(frame.itertuples())


def _gap(row: Any) -> float:
    return float(row.mitigated_per_year / row.target_per_year)


def _worst(sums: pd.DataFrame) -> Any:
    return max(_records(sums), key=lambda row: (VERDICTS.index(row.verdict), _gap(row)))


def _ratio(row: Any) -> float:
    return float(row.whole_field_per_year / row.target_per_year)


def _alarp_limit(row: Any) -> str:
    if row.alarp_up_to_per_year == row.target_per_year:
        return ""
    return f" and an ALARP limit of {number(row.alarp_up_to_per_year)}"


def _listed(items: list[str]) -> str:
    if len(items) > _MOST_LISTED:
        items = [*items[:_MOST_LISTED], f"{len(items) - _MOST_LISTED} more"]
    return "; ".join(items)
