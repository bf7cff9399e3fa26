"""The `hazards` block: the register, the checklist that it is held against, and the FMEA."""

from collections.abc import Iterator
from typing import Literal

from pydantic import Field, model_validator

from qra_lib import tables
from qra_lib.study.section import Fault, Section, repeats, unknown_names
from qra_lib.study.sections.fmea import Fmea
from qra_lib.study.table import Table, lookup
from qra_lib.study.values import Choice, Count, Name, Text, Texts, YesNo


class ChecklistItem(Section):
    category: Name
    """A kind of hazard that the register must address."""
    consider: Text = ""
    """What to think of."""


class Hazard(Section):
    name: Name
    """Other blocks refer to the hazard by this name."""
    category: Name
    """A category of the checklist."""
    screened_in: YesNo
    """Whether the study takes the hazard further."""
    reason: Name
    """Why it is screened in or out."""
    major: YesNo = False
    """Whether it is a major hazard, which gets a bow-tie."""
    assessed_under: Text = ""
    """Another hazard whose scenarios cover this one."""
    top_event: Text = ""
    """The moment at which control is lost. A major hazard needs it."""
    causes: Texts = ()
    """What can lead to it."""
    preventive_barriers: Texts = ()
    """What stands between the causes and the top event."""
    mitigating_barriers: Texts = ()
    """What limits the harm after the top event."""
    consequences: Texts = ()
    """What it can lead to."""
    measures: Texts = ()
    """The mitigation measures that the study recommends."""
    response: Texts = ()
    """This hazard's own steps in an emergency, printed after the action cards."""

    def problems(self) -> Iterator[Fault]:
        if self.major and not self.screened_in:
            yield ("major",), "a major hazard cannot be screened out"
        for key in ("top_event", "causes", "consequences") if self.major else ():
            if not getattr(self, key):
                yield (key,), "is missing; the bow-tie of a major hazard needs it"


class BlowoutCause(Section):
    barrier: Name
    """The barrier that failed."""
    cause: Name
    """How it failed."""
    incidents: Count
    """The number of recorded blowouts."""


class Hazards(Section):
    setting: Choice[Literal["onshore", "offshore"]] | None = None
    """Chooses the template's checklist. Without it, that is the onshore one."""
    identified: Table[Hazard] = Field(title="Hazard register")
    """The hazard register."""
    checklist: Table[ChecklistItem] = lookup(ChecklistItem, "hazard_checklist")
    """A category that no hazard addresses is reported in the annex."""
    blowout_causes: Table[BlowoutCause] = lookup(BlowoutCause, "blowout_causes")
    """Charted if a hazard of the category Blowout is screened in."""
    fmea: Fmea | None = None
    """A failure mode and effects analysis, by area and by emergency system."""

    @model_validator(mode="before")
    @classmethod
    def _offshore_checklist(cls, data: object) -> object:
        if not isinstance(data, dict) or str(data.get("setting")).strip().lower() != "offshore":
            return data
        table = tables.load("offshore_checklist")
        rows = tuple(map(ChecklistItem.model_validate, table["rows"]))
        return {"checklist": Table(ChecklistItem, rows, table["source"], is_template=True), **data}

    def problems(self) -> Iterator[Fault]:
        if not self.identified:
            yield ("identified",), "needs at least one hazard"
        yield from repeats("identified", self.identified)
        yield from repeats("checklist", self.checklist, "category")
        categories = [item.category for item in self.checklist]
        yield from unknown_names("identified", self.identified, "category", "category", categories)
        names = [hazard.name for hazard in self.identified]
        yield from unknown_names("identified", self.identified, "assessed_under", "hazard", names)
        worksheet = self.fmea.worksheet if self.fmea else ()
        for location, message in unknown_names("worksheet", worksheet, "hazard", "hazard", names):
            yield ("fmea", *location), message
