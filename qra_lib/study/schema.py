"""A whole study file."""

import hashlib
import json
from collections.abc import Iterable
from typing import Annotated, TypeVar

from pydantic import AfterValidator, Field, PrivateAttr
from pydantic_core import CoreSchema, core_schema

from qra_lib.study.errors import Doubt, unknown
from qra_lib.study.reading import Conversion
from qra_lib.study.section import Section
from qra_lib.study.sections.cost_benefit import CostBenefit
from qra_lib.study.sections.document import Document, Site
from qra_lib.study.sections.emergency import Emergency
from qra_lib.study.sections.facility import Facility
from qra_lib.study.sections.facility_changes import Change, changed
from qra_lib.study.sections.fault_trees import FaultTrees
from qra_lib.study.sections.frequency import Frequency
from qra_lib.study.sections.hazards import Hazards
from qra_lib.study.sections.lopa import Lopa
from qra_lib.study.sections.loss_of_life import LossOfLife
from qra_lib.study.sections.pipeline import Pipeline
from qra_lib.study.sections.releases import Consequences
from qra_lib.study.sections.risk_matrix import RiskMatrix
from qra_lib.study.sections.site_risk import SiteRisk
from qra_lib.study.sections.wind import Wind
from qra_lib.study.values import Integer, Name, Texts

FORMAT = 1


def _readable(version: int) -> int:
    if version != FORMAT:
        advice = "; update the template to read it" if version > FORMAT else ""
        raise ValueError(f"this version reads format {FORMAT}, not {version}{advice}")
    return version


class _OnDemand:
    """Builds a block's validator only for a study that has the block."""

    def __get_pydantic_core_schema__(self, block: type[Section], _: object) -> CoreSchema:
        return core_schema.with_info_plain_validator_function(
            lambda value, info: block.model_validate(value, context=info.context)
        )


_Kind = TypeVar("_Kind")
Block = Annotated[_Kind, _OnDemand()]


class Study(Section):
    format: Annotated[Integer, AfterValidator(_readable)]
    """The version of the file format: 1."""
    title: Name
    """The annex's title."""
    document: Document = Field(default_factory=Document)
    """The cover and document control."""
    site: Block[Site] | None = None
    """The field or installation."""
    caveats: Texts = ()
    """The analyst's own points for a reviewer, printed in the summary."""
    departures: Texts = ()
    """Where the study departs from a publication or an earlier study that it follows."""
    hazards: Block[Hazards] | None = None
    """Hazard identification."""
    frequency: Block[Frequency] | None = None
    """Blowouts, leaks, fires and event trees."""
    fault_trees: Block[FaultTrees] | None = None
    """Fault trees."""
    wind: Block[Wind] | None = None
    """The wind rose."""
    consequences: Block[Consequences] | None = None
    """Fires, explosions, dispersion and spills."""
    facility: Block[Facility] | None = None
    """The plant, from which its release cases follow."""
    site_risk: Block[SiteRisk] | None = None
    """Individual and societal risk round the site."""
    risk_matrix: Block[RiskMatrix] | None = None
    """The ranking of scenarios."""
    loss_of_life: Block[LossOfLife] | None = None
    """Potential loss of life on an installation."""
    lopa: Block[Lopa] | None = None
    """Layer of protection analysis."""
    pipeline: Block[Pipeline] | None = None
    """Third-party damage to a pipeline."""
    cost_benefit: Block[CostBenefit] | None = None
    """Whether further measures are reasonably practicable."""
    emergency: Block[Emergency] | None = None
    """The disaster management plan."""

    _checksums: dict[str, str] = PrivateAttr(default_factory=dict)

    _doubts: tuple[Doubt, ...] = PrivateAttr(default=())
    _conversions: tuple[Conversion, ...] = PrivateAttr(default=())

    def model_post_init(self, context: object, /) -> None:
        if self.facility and self.site_risk:
            self.site_risk._plant = tuple(self.facility.places())

    @property
    def checksums(self) -> dict[str, str]:
        """SHA-256 of the study file, which comes first, and of each file that it names."""
        return dict(self._checksums)

    @property
    def checksum(self) -> str:
        """One SHA-256 over the contents of all those files."""
        return hashlib.sha256(json.dumps(list(self._checksums.values())).encode()).hexdigest()

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """The values that look like slips, whether or not they are confirmed."""
        return self._doubts

    def with_changes(self, changes: Iterable[Change]) -> "Study":
        """The same study, with some items of its facility changed."""
        assert self.facility and self.site_risk
        blocks = {
            "facility": changed(self.facility, changes),
            "site_risk": self.site_risk.model_copy(),
        }
        variant = self.model_copy(update=blocks)
        variant.model_post_init(None)
        return variant

    def hazard_fault(self, name: str) -> str:
        """What is wrong with assessing a hazard of this name, if anything."""
        if self.hazards is None:
            return ""
        screened_in = {hazard.name: hazard.screened_in for hazard in self.hazards.identified}
        if name not in screened_in:
            return unknown("hazard", name, screened_in)
        return "" if screened_in[name] else f"the register screens {name!r} out"
