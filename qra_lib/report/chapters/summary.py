"""What the summary prints. Of a large study it keeps so much as fits on a page or two."""

import re

import pandas as pd

from qra_lib.analysis import boundary
from qra_lib.report import formatting, inputs, show
from qra_lib.report.figures import style
from qra_lib.study import library_files
from qra_lib.study.schema import Study

_MOST_FINDINGS = 7
_MOST_DOUBTS = 6
_MOST_VERDICTS = 8
_MOST_DISTANCES = 6
_MOST_PARTS = 6
_MOST_RISKS = 6
_MOST_NOTES_IN_FULL_SIZE = 25
_MOST_NOTES_WITH_RISKS = 30

# How the chapters word their verdicts. One in other words has no colour, and is never shortened.
_WORDING = {
    "met": r"(broadly )?acceptable|tolerable|within the limit|met|alarp as it stands|covers .*",
    "with conditions": r"tolerable if alarp|alarp only with.*|above the acceptable level",
    "not met": r"intolerable.*|not (tolerable|met)|too small|above the repair level",
}


def scope(study: Study) -> None:
    if site := study.site:
        place = ", ".join(filter(None, [site.name, site.location]))
        opening = f"This annex assesses the risk of major accidents at {place}."
        show.text(f"{opening} {site.scope}".strip())


def verdicts(verdicts: pd.DataFrame) -> None:
    table, note = main_verdicts(verdicts)
    fills = {"verdict": verdict_colours(table)}
    show.table(table, "Verdicts against the study's criteria", fills=fills, note=note)


def recommendations(notes: pd.DataFrame) -> None:
    show.bullets(notes.text[notes.kind == "recommendation"], numbered=True, small=_is_long(notes))


def findings(notes: pd.DataFrame) -> None:
    """Print the first few findings of each chapter. The appendix has the rest."""
    main, further = split_findings(notes)
    if further:
        main.append(f"The appendix has {show.count(len(further), 'further finding')}.")
    show.bullets(main, small=_is_long(notes))


def highest_risks(study: Study, ranking: pd.DataFrame, notes: pd.DataFrame) -> None:
    """Print the top of the ranking, if the `notes` leave room for it."""
    if study.risk_matrix is None or len(notes) > _MOST_NOTES_WITH_RISKS:
        return
    note = ""
    if len(ranking) > _MOST_RISKS:
        note = f"The first {_MOST_RISKS} of {len(ranking)} scenarios."
    bands = [band.name for band in study.risk_matrix.bands]
    show.table(
        ranking.head(_MOST_RISKS),
        "The highest risks on the matrix",
        ["scenario", "frequency_per_year", "likelihood", "severity", "significance"],
        fills={"significance": style.band_colours(bands)},
        note=note,
    )


def distances(study: Study, longest: pd.DataFrame) -> None:
    main, note = main_distances(longest), ""
    if len(main) < len(longest):
        note = f"The main {len(main)} of {len(longest)} thresholds. "
    if boundary.is_drawn(study):
        note += "The site boundary is that of the risk map."
    elif boundary_m := boundary.least_distance_m(study):
        note += f"The site boundary is taken as {show.number(boundary_m)} m from a release."
    columns = ["effect", "level", "distance_m", "scenario"]
    headings = {"level": "Threshold"}
    show.table(main, "The longest hazard distances", columns, headings=headings, note=note)


def points_for_reviewer(study: Study, notes: pd.DataFrame) -> None:
    """Print the chapters' queries, the study's caveats, and the inputs that lack a source."""
    to_query = inputs.to_query(inputs.inputs(study))
    shortened = in_short(to_query)
    queries = [*integrity(study), *notes.text[notes.kind == "query"], *study.caveats, *shortened]
    show.bullets(dict.fromkeys(queries), small=_is_long(notes))
    if not shortened:
        note = "The appendix lists every input, with its source or the reason for assuming it."
        show.table(to_query, "Inputs to check", note=note)


def integrity(study: Study) -> list[str]:
    """The inputs that look like slips and are not confirmed, and any changed table of the
    library."""
    open_doubts = [each for each in study.doubts if not each.reason]
    lines = [
        f"An input is in doubt, and is not confirmed. {each}" for each in open_doubts[:_MOST_DOUBTS]
    ]
    if more := len(open_doubts[_MOST_DOUBTS:]):
        lines.append(
            f"The appendix and `qra check` list {show.count(more, 'more input')} in doubt."
        )
    changed = library_files.changed_tables()
    return [*lines, *([changed_library(changed)] if changed else [])]


def changed_library(names: list[str]) -> str:
    return (
        f"The library's reference data differs from the template's in {formatting.join(names)}. "
        "The sources that this annex cites for it may no longer hold."
    )


def _is_long(notes: pd.DataFrame) -> bool:
    return len(notes) > _MOST_NOTES_IN_FULL_SIZE


def _standing(verdict: str) -> str:
    return next((key for key, words in _WORDING.items() if re.fullmatch(words, verdict, re.I)), "")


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


def main_distances(zones: pd.DataFrame) -> pd.DataFrame:
    """If there are many planning zones: each effect's longest, and its longest lethal one."""
    if len(zones) <= _MOST_DISTANCES:
        return zones
    longest = zones.groupby("effect").distance_m.idxmax()
    lethal = zones[zones.lethal.astype(bool)].groupby("effect").distance_m.idxmax()
    return zones[zones.index.isin([*longest, *lethal])]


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
