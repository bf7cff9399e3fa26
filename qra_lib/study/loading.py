"""From a study file to a `Study`, or to every fault in it with its file, line and key."""

import contextlib
import hashlib
import os
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from qra_lib.consequence.substances import Substance
from qra_lib.study import cross_checks, doubts, limits
from qra_lib.study.errors import Doubt, Location, Problem, StudyError, file_error
from qra_lib.study.files import text, yaml_file
from qra_lib.study.reading import Reading
from qra_lib.study.schema import FORMAT, Study
from qra_lib.study.section import Fault, Section, faults_of
from qra_lib.study.sections.releases import Consequences
from qra_lib.study.sections.substances import OwnSubstance
from qra_lib.study.table import Table
from qra_lib.study.values import EMPTY


def load(path: str | os.PathLike[str]) -> Study:
    """Read and validate a study file and its tables. Raises `StudyError`."""
    path = Path(path)
    content = text.read_bytes(path, limits.STUDY_BYTES)
    decoded = text.decode(content, path)
    data, problems = yaml_file.parse(decoded, path)
    if not isinstance(data, yaml_file.Mapping):
        raise file_error(path, f"is not a study; it should start with `format: {FORMAT}`")
    reading = Reading(path.parent, {path.name: hashlib.sha256(content).hexdigest()})
    reading.substance = partial(_substance, data, reading)
    reading.longitude = partial(_longitude, data, reading)
    faults: list[tuple[Location, str | StudyError]] = []
    try:
        study = Study.model_validate(data, context=reading)
    except ValidationError as error:
        faults += faults_of(error)
        study = _valid_part(data, {location[0] for location, _ in faults if location}, reading)
    faults += _across_blocks(study)
    for location, fault in faults:
        problem = _locate(location, str(fault), data, path, reading)
        if fault == EMPTY and problem.file == str(path) and _has_bare_hash(decoded, problem):
            problem = replace(problem, message=f"{EMPTY} (text that starts with # needs quotes)")
        if not isinstance(fault, StudyError):
            problems.append(problem)
            continue
        problems += [
            inner if inner.place else Problem(problem.file, problem.place, problem.key, str(inner))
            for inner in fault.problems
        ]
    if problems:
        raise StudyError(sorted(problems, key=lambda problem: _order(problem, path)))
    study._checksums = reading.checksums
    study._conversions = tuple(reading.conversions)
    found = [
        (_locate(e.location, e.message, data, path, reading), e.reason) for e in doubts.of(study)
    ]
    study._doubts = tuple(
        Doubt(_from_folder(each.file, path.parent), each.place, each.key, each.message, reason)
        for each, reason in sorted(found, key=lambda pair: (*_order(pair[0], path), pair[0].key))
    )
    return study


def _from_folder(file: str, folder: Path) -> str:
    inside = Path(file).is_relative_to(folder) and not Path(file).relative_to(folder).is_absolute()
    return Path(file).relative_to(folder).as_posix() if inside else Path(file).name


def _substance(data: dict[str, Any], reading: Reading, name: str) -> Substance:
    """Read ahead, as a unit may need it before the block `consequences` has been."""
    block = data.get("consequences")
    own = block.get("substances", []) if isinstance(block, dict) else []
    try:
        table = _OwnSubstances.model_validate(
            {"substances": own}, context=replace(reading, decimal=None)
        )
    except ValidationError:
        raise ValueError("cannot be converted until the study's `substances` are valid") from None
    return Consequences.model_construct(substances=table.substances).substance(name)


class _OwnSubstances(Section):
    substances: Table[OwnSubstance]


def _longitude(data: dict[str, Any], reading: Reading) -> float | None:
    """Likewise, for the block `wind`."""
    blocks: dict[str, Any] = {key: data[key] for key in ("facility", "site_risk") if key in data}
    with contextlib.suppress(ValueError, LookupError, StopIteration):
        site = _valid_part(blocks, set(), replace(reading, decimal=None)).site_risk
        if site and (frame := site.locator.frame):
            return frame.longitude_deg
    return None


def _has_bare_hash(decoded: str, problem: Problem) -> bool:
    line = decoded.split("\n")[int(problem.place.removeprefix("line ")) - 1]
    return bool(re.search(r"[:-] +#\S", line))


def _order(problem: Problem, path: Path) -> tuple[bool, int]:
    in_study = problem.file == str(path)
    return not in_study, int(problem.place.removeprefix("line ") or 0) if in_study else 0


def _valid_part(data: dict[str, Any], failed: set[str | int], reading: Reading) -> Study:
    """The study without its faulty blocks, so that the rest can still be cross-checked."""
    valid = {key: value for key, value in data.items() if key not in failed}
    study = Study.model_validate({**valid, "format": FORMAT, "title": "?"}, context=reading)
    # A misspelt block may be any of those that seem absent.
    absent = set(Study.model_fields) - set(data) if failed - set(Study.model_fields) else set()
    for key in failed | absent:
        study.__dict__.pop(str(key), None)
    return study


def _across_blocks(study: Study) -> Iterator[Fault]:
    complete = len(study.__dict__) == len(Study.model_fields)
    for key, faults in cross_checks.BY_BLOCK.items():
        if (block := study.__dict__.get(key)) is None:
            continue
        # A check that needs a faulty block must wait until that block is mended.
        with contextlib.nullcontext() if complete else contextlib.suppress(AttributeError):
            for location, message in faults(block, study):
                yield (key, *location), message


def _locate(location: Location, message: str, data: Any, path: Path, reading: Reading) -> Problem:
    line, key, node = 1, "", data
    for depth, step in enumerate(location):
        if isinstance(step, int) and not isinstance(node, list):
            origin = node if isinstance(node, dict) else {"file": node}
            name, sheet = (origin.get(option) for option in ("file", "sheet"))
            if file := reading.tables.get((str(name).strip(), sheet and sheet.strip())):
                column = next(iter(location[depth + 1 :]), "")
                return Problem(str(file.path), file.place(step, column), str(column), message)
            node = origin.get("rows")
        if step in getattr(node, "lines", ()):
            line, node = node.lines[step], node[step]
        elif isinstance(step, str) and not step.isidentifier():
            continue  # Not a key, but pydantic's label for one of several types.
        key += f"[{step + 1}]" if isinstance(step, int) else f".{step}"
    return Problem(str(path), f"line {line}", key.lstrip("."), message)
