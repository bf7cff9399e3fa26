"""How the verdicts stand, and the conclusion that follows from them."""

import re

import pandas as pd

from qra_lib.report import formatting
from qra_lib.study import library_files
from qra_lib.study.schema import Study

MET, WITH_CONDITIONS, NOT_MET = "met", "with conditions", "not met"

_MOST_DOUBTS = 6
# How the chapters word their verdicts. One in other words has no standing unless it is given one.
_WORDING = {
    MET: r"(broadly )?acceptable|tolerable|within the limit|met|alarp as it stands|covers .*",
    WITH_CONDITIONS: r"tolerable if alarp|alarp only with.*|above the acceptable level",
    NOT_MET: r"intolerable.*|not (tolerable|met)|too small|above the repair level",
}


def questions(verdicts: pd.DataFrame) -> pd.DataFrame:
    """One verdict for each question, with its `standing`. The worst come first."""
    given = verdicts.get("standing", pd.Series("", verdicts.index)).fillna("")
    standings = [own or _standing(text) for own, text in zip(given, verdicts.verdict, strict=True)]
    table = verdicts.assign(standing=pd.Series(standings, verdicts.index, object))
    order = {NOT_MET: 0, WITH_CONDITIONS: 1, "": 2, MET: 3}
    table = table[table.standing != "detail"]
    return table.sort_values("standing", key=lambda each: each.map(order), kind="stable")


def recommendations(notes: pd.DataFrame, asked: pd.DataFrame) -> list[tuple[str, list[str]]]:
    """Each with the subjects that it answers. Those for a failed verdict come first."""
    rows = notes[notes.kind == "recommendation"].drop_duplicates("text")
    found = [(text, str(role).split("\n")) for text, role in zip(rows.text, rows.role, strict=True)]
    answered = {subject for _, subjects in found for subject in subjects}
    failed = asked.subject[asked.standing == NOT_MET].tolist()
    found += [
        (f"{subject}: no measure was computed. Find one, and repeat the study with it.", [subject])
        for subject in failed
        if subject not in answered
    ]
    return sorted(found, key=lambda each: not set(each[1]) & set(failed))


def conclusion(study: Study, asked: pd.DataFrame, advice: list[tuple[str, list[str]]]) -> str:
    """A paragraph that a reader can act on alone."""
    by_standing = {
        standing: asked.subject[asked.standing == standing].tolist()
        for standing in (NOT_MET, WITH_CONDITIONS, "", MET)
    }
    failed, conditional, unjudged, met = by_standing.values()
    sentences = []
    if failed:
        sentences.append(
            f"As proposed, the project fails the study's criteria on {_named(failed)}. It is not "
            f"acceptable until that is put right{_see(advice, failed)}."
        )
    elif unjudged and (conditional or met):
        sentences.append("Where the study has a criterion, no risk is intolerable.")
    elif conditional:
        sentences.append("By the study's criteria, no risk of the project is intolerable.")
    elif met:
        sentences.append("The project meets each of the study's criteria.")
    else:
        sentences.append("The study holds no result against a criterion, so it gives no verdict.")
    if conditional:
        on = _named(conditional) if len(conditional) < 3 else f"{len(conditional)} questions"
        sentences.append(f"On {on} it passes only on conditions{_see(advice, conditional)}.")
    if asked.verdict[asked.standing == WITH_CONDITIONS].str.contains("ALARP").any():
        sentences.append(
            "A risk that is not negligible must be as low as reasonably practicable (ALARP): every "
            "further measure is taken unless its cost is grossly out of proportion."
        )
        if study.cost_benefit is None:
            sentences.append("This study does not make that test.")
    if unjudged:
        sentences.append(f"No criterion decides {_named(unjudged)}.")
    if study.site_risk is None:
        sentences.append("The risk of death to people off site was not mapped.")
    if any(not each.reason for each in study.doubts):
        sentences.append("An input is in doubt, and may overturn this conclusion.")
    return " ".join(sentences)


def integrity(study: Study) -> list[str]:
    """The inputs that look like slips and are not confirmed, and any changed table of the
    library."""
    open_doubts = [each for each in study.doubts if not each.reason]
    lines = [
        f"An input is in doubt, and is not confirmed. {each}" for each in open_doubts[:_MOST_DOUBTS]
    ]
    if more := len(open_doubts[_MOST_DOUBTS:]):
        lines.append(
            f"The appendix and `qra check` list {formatting.count(more, 'more input')} in doubt."
        )
    changed = library_files.changed_tables()
    return [*lines, *([changed_library(changed)] if changed else [])]


def changed_library(names: list[str]) -> str:
    return (
        f"The library's reference data differs from the template's in {formatting.join(names)}. "
        "The sources that this annex cites for it may no longer hold."
    )


def _standing(verdict: str) -> str:
    return next((key for key, words in _WORDING.items() if re.fullmatch(words, verdict, re.I)), "")


def _named(subjects: list[str]) -> str:
    return formatting.some([f"“{subject}”" for subject in subjects], 4)


def _see(advice: list[tuple[str, list[str]]], subjects: list[str]) -> str:
    numbers = [n for n, (_, answers) in enumerate(advice, 1) if set(answers) & set(subjects)]
    plural = "s" if len(numbers) > 1 else ""
    return f" (recommendation{plural} {formatting.join(numbers)})" if numbers else ""
