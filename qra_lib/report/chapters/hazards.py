"""What the hazard identification prints."""

import pandas as pd

from qra_lib.report import show, statements
from qra_lib.study.results import Results
from qra_lib.study.schema import Study

_BOW_TIE_COLUMNS = ["causes", "preventive_barriers", "mitigating_barriers"]
_FMEA_COLUMNS = ["failure_mode", "causes", "effects", "safeguards", "hazard"]


def screening(results: Results, register: pd.DataFrame) -> None:
    """Count the hazards, and tell the appendix which are screened out."""
    if register.empty:
        return
    identified = show.count(len(register), "hazard")
    show.text(f"The register holds {identified}, with {register.screened_in.sum()} screened in.")
    for hazard in register.hazard[~register.screened_in]:
        results.not_assessed(f"{hazard}: screened out in the hazard register.")


def barriers(study: Study, register: pd.DataFrame) -> None:
    if study.hazards is None:
        return
    described = register[register[_BOW_TIE_COLUMNS].map(len).sum(axis="columns") > 0]
    note = study.hazards.identified.credit
    show.table(described, "Causes and barriers", ["hazard", *_BOW_TIE_COLUMNS], note=note)


def checklist(study: Study, results: Results, coverage: pd.DataFrame) -> None:
    """Print the checklist, and query each category that the register leaves out."""
    if study.hazards is None:
        return
    note = study.hazards.checklist.credit
    show.table(coverage, "Coverage of the checklist", missing="Not addressed", note=note)
    if gaps := coverage.category[coverage.in_the_register_as.isna()].tolist():
        results.query(f"The hazard register does not address: {'; '.join(gaps)}.")


def fmea(study: Study, results: Results, modes: pd.DataFrame) -> None:
    """Print the worksheet by area and by system, its actions, and the systems that it omits."""
    if study.hazards is None or study.hazards.fmea is None:
        return
    of_system = modes.system != ""
    where = (" (" + modes.area + ")").where(modes.area != "", "")
    modes = modes.assign(
        failure_mode=modes.failure_mode + " (" + modes.origin + ")",
        emergency_system=modes.system + where,
        item=(modes.system + where).where(of_system, modes.area),
    )
    note = study.hazards.fmea.worksheet.credit
    show.table(modes[~of_system], "FMEA by area", ["area", *_FMEA_COLUMNS], note=note)
    columns = ["emergency_system", *_FMEA_COLUMNS]
    show.table(modes[of_system], "FMEA by emergency system", columns, note=note)
    actions = modes[modes.action != ""]
    show.table(actions, "Actions from the FMEA", ["item", "failure_mode", "action"])
    if len(actions):
        open_ = show.count(len(actions), "action")
        results.query(f"The FMEA leaves {open_} open, whose effect on the risk was not computed.")
    systems = study.hazards.fmea.emergency_systems.to_frame().system
    if gaps := systems[~systems.isin(modes.system)].tolist():
        omitted = "; ".join(gaps)
        statements.caution(
            results, f"The FMEA does not address these emergency systems: {omitted}."
        )


def blowout_causes(study: Study, causes: pd.DataFrame) -> None:
    if study.hazards is None or causes.empty:
        return
    from qra_lib.report.figures.hazards import cause_chart

    for barrier, rows in causes.groupby("barrier", sort=False):
        top = rows.nlargest(1, "incidents").iloc[0]
        share = f"{top.incidents} of {rows.incidents.sum()} records"
        show.text(f"{barrier} barrier: the leading entry is “{top.cause}”, with {share}.")
    show.figure(cause_chart(causes), "Recorded causes of blowouts, by the barrier that failed")
    show.note(study.hazards.blowout_causes.credit)


def bow_ties(study: Study, register: pd.DataFrame) -> None:
    """Draw one for each major hazard in `register`."""
    if study.hazards is None:
        return
    from qra_lib.report.figures.hazards import bow_tie

    major = set(register.hazard[register.major])
    for hazard in study.hazards.identified:
        if hazard.name in major:
            show.figure(bow_tie(hazard), f"Bow-tie: {hazard.name}")
