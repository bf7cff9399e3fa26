"""`qra_lib.report.summary` of the first release."""

import pandas as pd

from qra_lib.report import formatting
from qra_lib.report.chapters.summary import main_distances
from qra_lib.report.chapters.summary_wording import _WORDING, _standing
from qra_lib.report.figures import style

__all__ = ["in_short", "main_distances", "main_verdicts", "split_findings", "verdict_colours"]

_MOST_FINDINGS = 7
_MOST_VERDICTS = 8
_MOST_PARTS = 6


def verdict_colours(verdicts: pd.DataFrame) -> dict[str, str]:
    colours = style.band_colours(["", *_WORDING])
    return {text: colours[_standing(text)] for text in verdicts.verdict if _standing(text)}


def main_verdicts(verdicts: pd.DataFrame) -> tuple[pd.DataFrame, str]:
    """If there are many, those that meet their criterion go into a sentence.

    One stays in the table if its basis gives another verdict at the 95th percentile.
    """
    in_doubt = verdicts.basis.map(lambda basis: "95th percentile" in str(basis)).astype(bool)
    met = (verdicts.verdict.map(_standing) == "met") & ~in_doubt
    if len(verdicts) <= _MOST_VERDICTS or not met.any():
        return verdicts, ""
    if met.all():
        return verdicts[["subject", "verdict"]], ""
    return verdicts[~met], f"These meet their criteria: {'; '.join(verdicts.subject[met])}."


def split_findings(notes: pd.DataFrame) -> tuple[list[str], list[str]]:
    """The first few findings of each `chapter`, and the rest."""
    findings = notes[notes.kind == "finding"]
    place = findings.groupby("chapter").cumcount()
    kept = (place == 0) | (place.rank(method="first") <= _MOST_FINDINGS)
    return findings.text[kept].tolist(), findings.text[~kept].tolist()


def in_short(to_query: pd.DataFrame) -> list[str]:
    """A sentence for each column of `inputs.to_query`, if that table is too long to print."""
    if len(to_query) <= _MOST_PARTS:
        return []
    starts = {"Assumed": "Inputs are assumed", "With no stated source": "Inputs have no source"}
    return [
        f"{starts.get(kind, 'Tables of the template are replaced')} under "
        f"{formatting.join(to_query.Part[to_query[kind] != ''])}. The appendix marks each."
        for kind in to_query.columns[1:]
    ]
