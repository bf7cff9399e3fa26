"""The `document` and `site` blocks: what the annex is, and where the study is set."""

import io
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field, PlainValidator, ValidationInfo

from qra_lib.study import limits
from qra_lib.study.reading import current
from qra_lib.study.section import Section
from qra_lib.study.table import Table, no_rows
from qra_lib.study.values import Choice, Date, Name, Number, Positive, Text, Texts, YesNo


@dataclass(frozen=True)
class Logo:
    format: str
    content: bytes


def _read_logo(name: object, info: ValidationInfo) -> Logo:
    if not isinstance(name, str):
        raise ValueError("expected the name of a PNG, JPEG or SVG file")
    _, content = current(info).open(name, limits.LOGO_BYTES)
    if content.startswith(b"\x89PNG"):
        return _whole(name, Logo("png", content))
    if content.startswith(b"\xff\xd8"):
        return _whole(name, Logo("jpg", content))
    if b"<svg" in content[:4096]:
        return Logo("svg", content)
    raise ValueError(f"{name} is not a PNG, JPEG or SVG image")


def _whole(name: str, picture: Logo) -> Logo:
    from PIL import Image

    try:
        Image.open(io.BytesIO(picture.content)).load()
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise ValueError(f"{name} is damaged or too large; save it again") from None
    return picture


class Revision(Section):
    revision: Name
    """Its number or letter."""
    date: Date
    """When it was issued."""
    description: Name
    """What changed."""


Picture = Annotated[Logo, PlainValidator(_read_logo, json_schema_input_type=str)]


class CheckedData(Section):
    data: Name
    """A name from the first column of the appendix's table of reference data to check."""
    checked_by: Name
    """Who held it against the original."""
    date: Date
    """When."""


class Document(Section):
    annex: Text = ""
    """The annex's place in the EIA report, such as "Annex 7"."""
    number: Text = ""
    """The document number."""
    revision: Text = ""
    """This revision's number or letter."""
    date: Date | None = None
    """The date of issue. The computer's clock is never used."""
    client: Text = ""
    """Who the annex is prepared for."""
    prepared_by: Text = ""
    """Printed beside a line for a signature."""
    checked_by: Text = ""
    """Printed beside a line for a signature."""
    approved_by: Text = ""
    """Printed beside a line for a signature."""
    revisions: Table[Revision] = no_rows(Revision)
    """The revision history."""
    logo: Picture | None = None
    """A PNG, JPEG or SVG file for the cover."""
    paper: Choice[Literal["a4", "letter"]] = "a4"
    """The paper size."""
    draft: YesNo = False
    """Whether every page is marked as a draft."""
    verification: Choice[Literal["apart", "inside"]] = "apart"
    """Whether the register of published numbers is `verification.pdf`, or inside the annex."""
    checked: Table[CheckedData] = no_rows(CheckedData)
    """The second-hand reference data that has been checked against its original."""


class SitePicture(Section):
    picture: Picture
    """A PNG, JPEG or SVG file."""
    caption: Name
    """What it shows."""


class Site(Section):
    name: Name
    """The field or installation."""
    operator: Text = ""
    """Who runs it."""
    location: Text = ""
    """Where it is, in words."""
    proposal: Text = ""
    """What is proposed, in a sentence or two. The summary opens with it."""
    scope: Text = ""
    """The activities that the study covers, for the summary."""
    description: Texts = ()
    """The project, a paragraph each, for the chapter on the project."""
    surroundings: Texts = ()
    """The land, people and weather round it, a paragraph each."""
    pictures: Table[SitePicture] = no_rows(SitePicture)
    """Photographs, maps and drawings for that chapter."""
    air_temperature_c: Annotated[Number, Field(ge=-70, le=60)] | None = None
    """The ambient temperature, for fires and dispersion."""
    boundary_m: Positive | None = None
    """From the release point to the nearest site boundary. The emergency plan needs it, or else
    `boundary` in the block `site_risk`."""
