"""The notebooks of release 0.1.0 still run, alone or mixed with today's."""

import json
import shutil
from pathlib import Path

import pytest
from running import ROOT, Report, qra
from tiny_workspace import cell

from qra_lib.study import chapters, notebook_files, results

pytestmark = [pytest.mark.whole_study, pytest.mark.slow]

RELEASED = Path(__file__).with_name("notebooks")
NAMES = tuple(name for name in chapters.TEMPLATE if name != chapters.PROJECT)
MIXES = {"alone": NAMES, "mixed_even": NAMES[::2], "mixed_odd": NAMES[1::2]}
# No correction of a notebook reaches these, so old and new must give the same tables.
UNCORRECTED = ("01_hazard_id", "05_lopa", "06_pipeline_tpd", "04b_loss_of_life")


def code_of(path):
    return [each.source for each in notebook_files.cells(path) if each.kind == "code"]


@pytest.mark.parametrize("mix", MIXES)
def test_they_run_on_the_field_that_has_every_chapter(mix, tmp_path, built):
    shutil.copytree(RELEASED.with_name("example"), tmp_path / "parameters")
    (tmp_path / "notebooks").mkdir()
    for name in MIXES[mix]:
        notebook = json.loads((RELEASED / f"{name}.ipynb").read_bytes())
        # An unedited copy would give way to today's notebook.
        notebook["cells"].append(cell(f"show.text('The old {name} ran to its end.')"))
        (tmp_path / "notebooks" / f"{name}.ipynb").write_text(json.dumps(notebook))
    run = qra("run", "parameters/every_chapter.yaml", cwd=tmp_path)
    assert run.returncode == 0, run.stdout + run.stderr

    report = Report(tmp_path / "reports" / "every_chapter")
    for name in chapters.TEMPLATE:
        executed = code_of(report.folder / "notebooks" / f"{name}.ipynb")
        if name in MIXES[mix]:
            assert executed[:-1] == code_of(RELEASED / f"{name}.ipynb")
            assert f"The old {name} ran to its end." in report.text
        else:
            assert executed == code_of(ROOT / "notebooks" / f"{name}.ipynb")

    todays = built("tests/compatibility/example/every_chapter.yaml")
    saved = set(results.saved_tables(report.folder))
    assert {chapter for chapter, _ in saved} == set(NAMES)
    for chapter, name in sorted(saved):
        if chapter in UNCORRECTED and name == "verdicts":  # Their reasons are worded otherwise.
            old, new = (each.table(chapter, name).verdict for each in (report, todays))
            assert old.tolist() == new.tolist()
        elif chapter in UNCORRECTED and name not in ("notes", "methods"):
            assert report.table(chapter, name).equals(todays.table(chapter, name)), name
