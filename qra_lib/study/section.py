"""The base of every block and table row of a study file."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Discriminator,
    Field,
    ModelWrapValidatorHandler,
    Tag,
    ValidationError,
    ValidationInfo,
    model_validator,
)
from pydantic_core import ErrorDetails, InitErrorDetails, PydanticCustomError

from qra_lib._hints import closest_key
from qra_lib._released import add_old_methods
from qra_lib.study import conversions, input_ranges
from qra_lib.study.descriptions import description
from qra_lib.study.errors import Location, StudyError, unknown
from qra_lib.study.reading import current
from qra_lib.study.values import EMPTY, YES_NO, Text

Fault = tuple[Location, str]
"""Where a value is, relative to the section that found it wrong, and what was expected."""

Provenance = Annotated[
    Annotated[Text, Tag("<all>")] | Annotated[dict[str, Text], Tag("<by key>")],
    Discriminator(lambda value: "<by key>" if isinstance(value, dict) else "<all>"),
]


def _as_reason(mark: str | dict[str, str]) -> str | dict[str, str]:
    """A spreadsheet's column "Assumed" often holds just yes or no."""
    if isinstance(mark, dict):
        return {key: str(_as_reason(text)) for key, text in mark.items()}
    return {True: "no reason is given", False: "", None: mark}[YES_NO.get(mark.casefold())]


def _with_a_reason(mark: str | dict[str, str]) -> str | dict[str, str]:
    if isinstance(mark, dict):
        return {key: str(_with_a_reason(text)) for key, text in mark.items()}
    if YES_NO.get(mark.casefold()):
        raise ValueError("give the reason that the value is right; the annex prints it")
    return "" if mark.casefold() in YES_NO else mark


_BOUNDS = {
    "greater_than": "above {gt:g}",
    "greater_than_equal": "{ge:g} or more",
    "less_than": "below {lt:g}",
    "less_than_equal": "{le:g} or less",
}


class Section(BaseModel):
    # Schemas are built on first use, so a study pays only for the parts it has.
    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        defer_build=True,
    )

    source: Provenance = Field(
        default="", description="Where these values come from: one text, or a text for each key."
    )
    assumed: Annotated[Provenance, AfterValidator(_as_reason)] = Field(
        default="", description="Why these values are assumed: one text, or a text for each key."
    )

    confirmed: Annotated[Provenance, AfterValidator(_with_a_reason)] = Field(
        default="",
        description=(
            "Why a value that `qra check` doubts is right: one text, or a text for each key."
        ),
    )

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        add_old_methods(cls)

    def problems(self) -> Iterator[Fault]:
        """Faults that involve several of this section's values, each valid alone."""
        yield from ()

    def _unknown_marks(self, keys: Collection[str]) -> Iterator[Fault]:
        for mark in Section.model_fields:
            by_key = getattr(self, mark)
            for key in by_key if isinstance(by_key, dict) else ():
                if key not in keys:
                    yield (mark, key), unknown("key", key, keys)

    @model_validator(mode="wrap")
    @classmethod
    def _explain(
        cls, data: Any, handler: ModelWrapValidatorHandler[Self], info: ValidationInfo
    ) -> Self:
        if isinstance(data, dict) and info.context:
            data = data | conversions.of_values(data, cls.model_fields, current(info))
        try:
            section = handler(data)
        except ValidationError as error:
            raise reworded(error, cls) from None
        faults = list(input_ranges.impossible(section)) or list(section.problems())
        if section.source or section.assumed or section.confirmed:
            faults += section._unknown_marks(cls.model_fields)
        if faults:
            raise invalid(faults)
        return section


def invalid(faults: Iterable[tuple[Location, str | StudyError]]) -> ValidationError:
    """The error for a validator to raise. A `StudyError` names its own file and place."""
    return ValidationError.from_exception_data(
        "study",
        [
            InitErrorDetails(
                type=PydanticCustomError("study", "{fault}", {"fault": fault}),
                loc=location,
                input=None,
            )
            for location, fault in faults
        ],
    )


def faults_of(error: ValidationError) -> list[tuple[Location, str | StudyError]]:
    return [(detail["loc"], _message(detail)) for detail in error.errors(include_url=False)]


def reworded(error: ValidationError, section: type[Section]) -> ValidationError:
    details = error.errors(include_url=False)
    fields = section.model_fields
    keys = sorted(fields, key=lambda key: key in Section.model_fields)
    misspelt = {
        (closest_key(str(detail["loc"][-1]), keys),)
        for detail in details
        if detail["type"] == "extra_forbidden"
    }
    faults: list[tuple[Location, str | StudyError]] = []
    for detail in details:
        location, message = detail["loc"], _message(detail)
        if detail["type"] == "extra_forbidden":
            message = unknown("key", location[-1], keys)
            if detail["input"] is None:
                message += " (inside { }, text that holds a comma needs quotes)"
        elif detail["type"] == "missing" and len(location) == 1:
            if location in misspelt:
                continue
            meaning = description(section, str(location[0])) if location[0] in fields else ""
            message = f"is missing. {meaning}" if meaning else "is missing"
        faults.append((location, message))
    return invalid(faults)


def _message(detail: ErrorDetails) -> str | StudyError:
    kind, context, value = detail["type"], detail.get("ctx", {}), detail["input"]
    if kind in ("study", "value_error"):
        fault = context["fault" if kind == "study" else "error"]
        return fault if isinstance(fault, StudyError) else str(fault)
    if kind in _BOUNDS:
        return f"must be {_BOUNDS[kind].format(**context)}, not {value}"
    if value is None or kind == "string_too_short":
        return EMPTY
    if kind in ("model_type", "dict_type", "model_attributes_type"):
        return "expected keys with values, indented under it"
    if kind in ("tuple_type", "list_type"):
        return "expected a list, with each item after a dash"
    message = detail["msg"].replace("Input should be", "expected")
    return f"{message}, not {value!r}" if isinstance(value, str) else message


def repeats(table: str, rows: Sequence[object], key: str = "name") -> Iterator[Fault]:
    """A fault for each row of the field `table` whose `key` an earlier row already has."""
    seen = set()
    for index, row in enumerate(rows):
        value = getattr(row, key)
        if value in seen:
            yield (table, index, key), f"{value!r} is used twice; each must be different"
        seen.add(value)


def unknown_names(
    table: str, rows: Sequence[object], key: str, what: str, known: Iterable[str]
) -> Iterator[Fault]:
    """A fault for each row of the field `table` whose `key` is given but is not in `known`."""
    names = dict.fromkeys(known)
    for index, row in enumerate(rows):
        if (value := getattr(row, key)) and value not in names:
            yield (table, index, key), unknown(what, value, names)


def name_key(row: Section) -> str:
    """The key that names a row: `name`, or else its first key, if that is text."""
    key = next((key for key in type(row).model_fields if key not in Section.model_fields), "")
    key = "name" if "name" in type(row).model_fields else key
    return key if isinstance(getattr(row, key, None), str) else ""


def name_of(row: Section) -> str:
    return str(getattr(row, name_key(row), ""))
