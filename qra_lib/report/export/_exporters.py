"""The exporters as nbconvert knows them, and the call that joins several notebooks."""

import contextlib
import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from nbconvert.exporters.exporter import Exporter
from nbconvert.exporters.templateexporter import TemplateExporter
from nbformat import NotebookNode
from traitlets import default

from qra_lib.report.export import _layout, _markdown, _notebooks, _typst
from qra_lib.report.export._markup import Markup
from qra_lib.report.export._model import ExportError

Resources = dict[str, Any]
_VERIFICATION = "verification"


def _one_notebook(
    exporter: Exporter, nb: NotebookNode, resources: Resources | None, **kw: Any
) -> tuple[_layout.Layout, Resources]:
    """Run nbconvert's preprocessors, such as that of --execute, and lay out the result."""
    nb, resources = Exporter.from_notebook_node(exporter, nb, resources, **kw)
    notebook = _notebooks.Notebook(resources["metadata"]["name"] or "Notebook", nb.cells)
    return _layout.lay_out(_notebooks.read([notebook])), resources


class TypstExporter(TemplateExporter):
    """An executed notebook as Typst source. Its images are in `resources["outputs"]`."""

    output_mimetype = "text/x-typst"

    @default("file_extension")
    def _file_extension_default(self) -> str:
        return ".typ"

    @default("template_file")
    def _template_file_default(self) -> str:
        return "annex.typ.j2"

    @default("template_paths")
    def _template_paths(self, prune: bool = True, root_dirs: object = None) -> list[str]:
        return [*self.extra_template_paths, str(_typst.TEMPLATES)]

    def _get_conf(self) -> dict[str, Any]:
        # nbconvert would look for a conf.json in the working folder and Jupyter's.
        return {}

    def from_notebook_node(  # type: ignore[override]
        self, nb: NotebookNode, resources: Resources | None = None, **kw: Any
    ) -> tuple[str, Resources]:
        layout, resources = _one_notebook(self, nb, resources, **kw)
        source, images = self._render(layout, resources.get("output_files_dir") or "images")
        resources["outputs"] = images
        return source, resources

    def _render(self, layout: _layout.Layout, folder: str) -> tuple[str, dict[str, bytes]]:
        markup = Markup(layout, Path(folder).as_posix())
        source = self.template.render(
            layout=layout,
            markup=markup,
            logo_size=_layout.logo_size,
            string=_typst.string,
            content=_typst.content,
            mark=_typst.mark,
        )
        return source, markup.images


class PdfExporter(TypstExporter):
    """An executed notebook as PDF/A-2b."""

    export_from_notebook = "QRA annex (PDF)"
    output_mimetype = "application/pdf"

    @default("file_extension")
    def _file_extension_default(self) -> str:
        return ".pdf"

    def from_notebook_node(  # type: ignore[override]
        self, nb: NotebookNode, resources: Resources | None = None, **kw: Any
    ) -> tuple[bytes, Resources]:
        layout, resources = _one_notebook(self, nb, resources, **kw)
        return self._compile(layout), resources

    def _compile(self, layout: _layout.Layout) -> bytes:
        return _typst.to_pdf(*self._render(layout, "images"))


class DocxExporter(Exporter):
    """An executed notebook as a Word document."""

    export_from_notebook = "QRA annex (Word)"
    output_mimetype = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"

    @default("file_extension")
    def _file_extension_default(self) -> str:
        return ".docx"

    def from_notebook_node(  # type: ignore[override]
        self, nb: NotebookNode, resources: Resources | None = None, **kw: Any
    ) -> tuple[bytes, Resources]:
        layout, resources = _one_notebook(self, nb, resources, **kw)
        return _word(layout), resources


def _word(layout: _layout.Layout) -> bytes:
    from qra_lib.report.export._docx import write

    return write(layout)


def write_annex(
    notebooks: Sequence[Path],
    *,
    pdf: Path,
    docx: Path | None = None,
    appendices: Collection[str] = (),
    verification: Path | None = None,
) -> None:
    """Print executed notebooks, in the order given, as one annex.

    The notebooks whose file stems are in `appendices` are lettered; the others are numbered.
    Given `verification`, the cells with that tag are printed there, and not in the annex.
    Raises `ExportError`, and writes nothing, if a notebook holds something that cannot be printed.
    """
    chapters = [
        _notebooks.Notebook(path.stem, _cells(path), path.stem in appendices)
        for path in map(Path, notebooks)
    ]
    exporter, documents = PdfExporter(), {}  # type: ignore[no-untyped-call]
    if verification is not None:
        apart = [cell for each in chapters for cell in each.cells if _VERIFICATION in _tags(cell)]
        if any(cell.get("outputs") for cell in apart):
            register = _notebooks.read([_notebooks.Notebook(_VERIFICATION, apart)])
            documents[verification] = exporter._compile(_layout.lay_out(register))
        chapters = [replace(each, cells=list(map(_left_out, each.cells))) for each in chapters]
    layout = _layout.lay_out(_notebooks.read(chapters))
    documents[pdf] = exporter._compile(layout)
    if docx is not None:
        documents[docx] = _word(layout)
    for path, data in documents.items():
        Path(path).write_bytes(data)


def _tags(cell: Mapping[str, Any]) -> Sequence[str]:
    return list(cell.get("metadata", {}).get("tags", ()))


def _left_out(cell: Mapping[str, Any]) -> Mapping[str, Any]:
    """It keeps its place, by which errors name the cells after it."""
    return {**cell, "metadata": {"tags": ["no-print"]}} if _VERIFICATION in _tags(cell) else cell


def read_ahead(notebooks: Sequence[Path]) -> None:
    """Does what `write_annex` can do before these notebooks have run. Faults are left to it."""
    with contextlib.suppress(ExportError):
        cells = [cell for path in notebooks for cell in _cells(path)]
        prose = [cell for cell in cells if cell["cell_type"] == "markdown"]
        _markdown.parse_ahead(["".join(cell["source"]) for cell in prose])


def _cells(path: Path) -> list[dict[str, Any]]:
    try:
        return list(json.loads(path.read_bytes())["cells"])
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise ExportError(f"{path.name} cannot be read as a notebook: {error}") from error
