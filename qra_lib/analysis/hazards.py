"""The hazard register, its coverage of the checklist, and the FMEA."""

import pandas as pd

from qra_lib.analysis import project
from qra_lib.study.schema import Study


def register(study: Study) -> pd.DataFrame:
    """A row for each hazard, with the result of its `screening`."""
    if study.hazards is None:
        return pd.DataFrame()
    table = study.hazards.identified.to_frame().rename(columns={"name": "hazard"})
    table["screening"] = table.screened_in.map({True: "In", False: "Out"})
    table.loc[table.major, "screening"] = "In, major"
    return table


def checklist_coverage(study: Study, register: pd.DataFrame) -> pd.DataFrame:
    """The checklist, with the register's hazards of each category `in_the_register_as`."""
    if study.hazards is None:
        return pd.DataFrame()
    checklist = study.hazards.checklist.to_frame()
    entries = register.groupby("category").hazard.agg("; ".join)
    checklist = checklist.assign(in_the_register_as=checklist.category.map(entries))
    if study.hazards.checklist.is_template and not project.has_wells(study):
        return checklist[(checklist.category != "Blowout") | checklist.in_the_register_as.notna()]
    return checklist


def failure_modes(study: Study) -> pd.DataFrame:
    """The FMEA's worksheet."""
    if study.hazards is None or study.hazards.fmea is None:
        return pd.DataFrame()
    return study.hazards.fmea.worksheet.to_frame()


def blowout_causes(study: Study, register: pd.DataFrame) -> pd.DataFrame:
    """Recorded blowouts by barrier and cause, if a blowout is screened in."""
    if study.hazards is None or not study.hazards.blowout_causes:
        return pd.DataFrame()
    if "Blowout" not in set(register.category[register.screened_in]):
        return pd.DataFrame()
    return study.hazards.blowout_causes.to_frame()
