"""All that is needed to build one study, fixed before any kernel starts."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import Any

from pydantic import BaseModel

from qra_lib.runner import blocks, shipped, software
from qra_lib.runner.errors import RunError
from qra_lib.study import chapters, load, notebook_files, workspace
from qra_lib.study.companions import companions
from qra_lib.study.reading import file_checksum
from qra_lib.study.schema import Study


@dataclass(frozen=True)
class Settings:
    out: Path
    docx: bool
    force: bool
    time_limit_s: int
    """For one cell."""
    jobs: int | None
    """Studies at a time, if the user chose."""
    scheduler: str | None


@dataclass(frozen=True)
class Source:
    path: Path
    checksum: str


@dataclass(frozen=True)
class Earlier:
    """The report that a build replaces, from which it may reuse chapters."""

    folder: Path
    ledger: Any


@dataclass(frozen=True)
class Job:
    title: str
    inputs: dict[str, Source]
    """The study file, then each file that it names, by that name."""
    input_checksum: str
    notebooks: dict[str, Source]
    """In the order of running."""
    replaced: list[str]
    """The workspace's unedited copies from an earlier release, for which the template's run."""
    needs: dict[str, list[str]]
    companions: dict[str, Source]
    seeds: dict[str, int]
    versions: dict[str, str]
    library: str
    docx: bool
    time_limit_s: int
    shipped: list[str]
    """The notebooks whose code is just as the template ships it."""
    blocks: dict[str, str]
    """A checksum of each block of the study."""
    present_blocks: list[str]
    to_run: list[str]
    """All the notebooks, except in a draft."""
    verification_apart: bool = True
    is_draft: bool = False
    """A draft gets only results."""
    earlier: Earlier | None = None
    doubts: tuple[str, ...] = ()
    """Those that the analyst has not confirmed."""

    @property
    def study_file(self) -> Path:
        return next(iter(self.inputs.values())).path

    @property
    def made_from(self) -> dict[str, Any]:
        """The manifest's account of all that decides the report."""
        return {
            "study": self.study_file.name,
            "title": self.title,
            "input_checksum": self.input_checksum,
            "inputs": {
                _without_folder(name, number): file.checksum
                for number, (name, file) in enumerate(self.inputs.items())
            },
            "notebooks": {f"{name}.ipynb": file.checksum for name, file in self.notebooks.items()},
            "replaced_notebooks": [f"{name}.ipynb" for name in self.replaced],
            "notebook_files": {name: file.checksum for name, file in self.companions.items()},
            "library": self.library,
            "versions": self.versions,
            "seeds": self.seeds,
            "options": {"docx": self.docx},
        }

    def notices(self) -> Iterator[str]:
        """The doubts, and what the user should know of notebooks from an earlier release."""
        yield from (f"warning: {doubt}" for doubt in self.doubts)
        if self.replaced:
            yield (
                "note: the template's notebooks are used in place of these unedited copies from an "
                f"earlier release: {', '.join(self.replaced)}. To renew the copies, delete them "
                "and run `qra init` on the workspace."
            )
        for name, file in self.notebooks.items():
            if notebook_files.standing(file.path) == "released and edited":
                yield f"warning: {notebook_files.warning_of_edited_copy(name)}"

    def require_unchanged(self) -> None:
        """Kernels read the files for themselves, so an edit could give a report of two studies."""
        for file in (*self.inputs.values(), *self.notebooks.values()):
            if file_checksum(file.path) != file.checksum:
                raise changed(file.path)
        if software.library_checksum() != self.library:
            raise changed("The qra_lib package")


def changed(what: object) -> RunError:
    return RunError(f"{what} changed during the run. Run again when the edits are done.")


def prepare(path: Path, settings: Settings, versions: dict[str, str], library: str) -> Job:
    """Raises `StudyError` if the study or one of its notebooks is not valid."""
    study = load(path)
    return prepare_with(path, study, workspace.notebook_folder(path), settings, versions, library)


def prepare_with(
    path: Path,
    study: Study,
    own: Path | None,
    settings: Settings,
    versions: dict[str, str],
    library: str,
) -> Job:
    """`own` is the folder of the workspace's notebooks."""
    found, replaced = workspace.notebooks(own, study)
    folder = path.absolute().parent
    return Job(
        title=study.title,
        inputs={name: Source(folder / name, value) for name, value in study.checksums.items()},
        input_checksum=study.checksum,
        notebooks={
            name: Source(file, hashlib.sha256(notebook_files.read(file)).hexdigest())
            for name, file in found.items()
        },
        replaced=replaced,
        needs={name: _needs(study, name, found) for name in found},
        companions={
            name: Source(file, file_checksum(file))
            for name, file in companions(own, settings.out).items()
        },
        seeds=dict(_seeds(study, "")),
        versions=versions,
        library=library,
        docx=settings.docx,
        time_limit_s=settings.time_limit_s,
        shipped=[name for name, file in found.items() if shipped.is_shipped(file)],
        blocks=blocks.checksums(study),
        present_blocks=[name for name, block in study if block is not None],
        to_run=list(found),
        verification_apart=study.document.verification == "apart",
        doubts=tuple(str(each) for each in study.doubts if not each.reason),
    )


def _needs(study: Study, name: str, found: dict[str, Path]) -> list[str]:
    """An analyst may have made the notebook read one that the template's does not."""
    order, declared = list(found), chapters.needs(study, name, found)
    cells = notebook_files.cells(found[name])
    code = "\n".join(cell.source for cell in cells if cell.kind == "code")
    return [other for other in order[: order.index(name)] if other in declared or other in code]


def is_absolute(name: str) -> bool:
    """On any system, as a study may come from another."""
    return bool(PureWindowsPath(name).anchor)


def _without_folder(name: str, number: int) -> str:
    return f"(outside {number})/{PureWindowsPath(name).name}" if is_absolute(name) else name


def _seeds(section: BaseModel, prefix: str) -> Iterator[tuple[str, int]]:
    for key, value in section.__dict__.items():
        if key == "seed" and value is not None:
            yield prefix + key, value
        elif isinstance(value, BaseModel):
            yield from _seeds(value, f"{prefix}{key}.")
