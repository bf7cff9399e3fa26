"""What stands on the summary's two pages, and what is left to the appendix."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from qra_lib import tables
from qra_lib.report import formatting, inputs
from qra_lib.report.chapters import summary_wording as wording
from qra_lib.study.chapters import TEMPLATE
from qra_lib.study.results import Results
from qra_lib.study.schema import Study

_MOST_VERDICTS = 7
_LEAST_LIMITS = 2
_MOST_LIMITS = 9
_MOST_FINDINGS = 6
# Heights in points, a little on the large side.
_PAGES_PT = {"a4": 1345, "letter": 1245}
_HEADINGS_PT = 225
_MAP_PT, _LEAST_MAP_PT = 330, 255
_TABLES_PT = 330


@dataclass(frozen=True)
class Contents:
    proposal: str
    conclusion: str
    verdicts: pd.DataFrame
    verdicts_note: str
    recommendations: list[str]
    findings: list[str]
    limits: list[str]
    further_findings: list[str]
    further_limits: list[str]
    map_height_pt: float
    has_tables: bool
    """Whether a study with no map has room for its highest risks and longest distances."""


def contents(study: Study, results: Results) -> Contents:
    """Verdicts, recommendations, doubts and the analyst's caveats are never left out."""
    notes = results.gather("notes", with_chapter=True).reindex(
        columns=["kind", "text", "role", "chapter"]
    )
    notes["role"] = notes.role.fillna("")
    asked = wording.questions(results.gather("verdicts"))
    advice = wording.recommendations(notes, asked)
    conclusion, (verdicts, note) = wording.conclusion(study, asked, advice), main_verdicts(asked)
    recommendations, proposal = [text for text, _ in advice], _proposal(study)
    always = [*wording.integrity(study), *study.caveats, *_assumed(study)]
    drivers, findings, details = (_of(notes, "finding", role) for role in ("driver", "", "detail"))
    methods = [tables.load("methods")[key] for key in results.gather("methods").method]
    unsafe = [*_of(notes, "query", "unsafe"), *filter(None, (m.get("unsafe") for m in methods))]
    unsafe = list(dict.fromkeys(unsafe))
    # A model's range is named once here. The appendix has any other chapter's caution on it.
    others = _of(notes, "query", "")
    first = {text.partition(" outside its range")[0]: text for text in reversed(others)}.values()
    limits = [*unsafe, *(text for text in others if text in first)]

    room = (
        _PAGES_PT[study.document.paper] - _HEADINGS_PT - _height([proposal, conclusion], 92, 14, 8)
    )
    room -= _height(verdicts.get("basis", verdicts.subject), 50, 11.5, 9) + 70 * bool(len(verdicts))
    room -= _small([*recommendations, *always, *drivers, note, *limits[:_LEAST_LIMITS]]) + 15
    wanted = _small([*unsafe[_LEAST_LIMITS:], *findings[:2]])
    map_pt = min(max(room - wanted, _LEAST_MAP_PT), _MAP_PT) if study.site_risk else 0
    has_tables = not study.site_risk and room - wanted > _TABLES_PT
    room -= map_pt + _TABLES_PT * has_tables
    kept = {*limits[:_LEAST_LIMITS]}
    in_turn = [*unsafe[_LEAST_LIMITS:], *findings[:2], *limits[len(unsafe) : _MOST_LIMITS]]
    for text in [*in_turn, *findings[2:_MOST_FINDINGS]]:
        if text not in kept and (room := room - _small([text])) >= 0:
            kept.add(text)
    further = [text for text in limits if text not in kept] + _of(notes, "query", "detail")
    further += [text for text in others if text not in first]
    shown = [text for text in limits if text in kept]
    ranked = [*wording.integrity(study), *shown[: len(unsafe)], *always, *shown]
    if further:
        left = sum(text not in kept for text in unsafe)
        which = f", {left} of them on the unsafe side" if left else ""
        ranked.append(f"The appendix has {formatting.count(len(further), 'further limit')}{which}.")
    return Contents(
        proposal=proposal,
        conclusion=conclusion,
        verdicts=verdicts,
        verdicts_note=note,
        recommendations=recommendations,
        findings=[*drivers, *(text for text in findings if text in kept)],
        limits=list(dict.fromkeys(ranked)),
        further_findings=[text for text in findings if text not in kept] + details,
        further_limits=further,
        map_height_pt=map_pt,
        has_tables=has_tables,
    )


def main_verdicts(asked: pd.DataFrame) -> tuple[pd.DataFrame, str]:
    """If there are many, those that meet their criterion go into a sentence.

    One stays in the table if its basis gives another verdict at the 95th percentile.
    """
    in_doubt = asked.basis.map(lambda basis: "95th percentile" in str(basis)).astype(bool)
    met = (asked.standing == wording.MET) & ~in_doubt
    if len(asked) <= _MOST_VERDICTS or not met.any():
        return asked, ""
    if met.all():
        return asked.drop(columns="basis"), ""
    listed = [f"{row.subject} ({row.verdict})" for row in asked[met].itertuples()]
    return asked[~met], f"These meet their criteria: {'; '.join(listed)}."


def _proposal(study: Study) -> str:
    if (site := study.site) is None:
        return ""
    place = ", ".join(filter(None, [site.name, site.location]))
    opening = f"This annex assesses the risk of major accidents at {place}."
    return " ".join(filter(None, [site.proposal, opening, site.scope]))


def _assumed(study: Study) -> list[str]:
    listed = inputs.inputs(study)
    counts = {
        "assumed": (listed.status == "assumed").sum(),
        "given with no source": (listed.status == "not stated").sum(),
        "put in place of a table of the template": listed.replaces_template.sum(),
    }
    parts = [f"{n:,} {'is' if n == 1 else 'are'} {what}" for what, n in counts.items() if n]
    sentence = f"Of the {len(listed):,} inputs, {formatting.join(parts)}. The appendix marks each."
    return [sentence] if parts else []


def _of(notes: pd.DataFrame, kind: str, role: str) -> list[str]:
    """Those of the analyst's own notebooks lead, and then each chapter's first."""
    rows = notes[(notes.kind == kind) & (notes.role == role)].drop_duplicates("text")
    place = rows.groupby("chapter").cumcount().where(rows.chapter.isin(TEMPLATE), -1)
    if role == "driver":
        return rows.text.tolist()
    return rows.text[place.sort_values(kind="stable").index].tolist()


def _small(texts: Iterable[str]) -> float:
    return _height(texts, 112, 10.6, 3)


def _height(texts: Iterable[str], letters_a_line: int, line_pt: float, gap_pt: float) -> float:
    return sum(line_pt * math.ceil(len(text) / letters_a_line) + gap_pt for text in texts if text)
