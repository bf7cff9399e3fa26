"""What makes a report out of date, and how a report folder is replaced. No kernel runs here."""

import errno
import os
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from tiny_workspace import contents

from qra_lib.runner import batch, manifest, process, report_folder, software
from qra_lib.runner.job import Settings
from qra_lib.study import library_files

REVISIONS = "revision,date,description\nA,2024-01-31,First issue\n"


@pytest.fixture
def run(workspace, monkeypatch):
    """Runs a batch whose builds only write a file or two, each time different."""
    builds = []

    def build(job, folder, progress, stopping, kernels):
        builds.append(job)
        (folder / "results").mkdir()
        for name in ("annex.pdf", f"results/table_{len(builds)}.csv"):
            (folder / name).write_text(f"build {len(builds)}")

    monkeypatch.setattr(process, "build", build)
    monkeypatch.setattr(report_folder, "_RENAME_PAUSES_S", (0,))
    workspace.write("parameters/field/revisions.csv", REVISIONS)
    workspace.study("field", "document:\n  revisions: field/revisions.csv")
    settings = Settings(workspace.out, False, False, 60, None, None)
    silent = batch.Observer(lambda *_: None, lambda _: None, lambda: False)

    def run(**changes):
        study = workspace.root / "parameters" / "field.yaml"
        return batch.run([study], replace(settings, **changes), silent)[0]

    first = run()
    assert first.state == "built", first.message
    return run


def test_a_study_is_skipped_until_forced(run, workspace):
    workspace.study("field", "document:\n  revisions: field/revisions.csv")  # Only a newer date.
    assert run(time_limit_s=5, jobs=3).state == "unchanged"
    assert run(force=True).state == "built"


@pytest.mark.parametrize(
    "name",
    [
        "parameters/field.yaml",
        "parameters/field/revisions.csv",
        "notebooks/09_basis.ipynb",
        "notebooks/tools.py",
        "notebooks/_common.ipynb",
        "reports/field/annex.pdf",
        "reports/field/results/table_1.csv",
    ],
)
def test_a_change_to_any_file_builds_it_again(run, workspace, name):
    with (workspace.root / name).open("a") as file:
        file.write("\n")
    assert [run().state, run().state] == ["built", "unchanged"]


def test_so_does_a_new_notebook_a_lost_output_word_or_a_version(run, workspace, monkeypatch):
    workspace.chapter("03b_tanks")
    assert run().state == "built"
    (workspace.report / "annex.pdf").unlink()
    assert run().state == "built"
    assert run(docx=True).state == "built"
    newer = software.versions() | {"numpy": "99"}
    monkeypatch.setattr(software, "versions", lambda: newer)
    assert run(docx=True).state == "built"


@pytest.mark.parametrize("name", ["consequence/pool_fire.py", "tables/ignition.toml"])
def test_so_does_an_edit_to_the_library(run, tmp_path, monkeypatch, name):
    copy = shutil.copytree(library_files.PACKAGE, tmp_path / "qra_lib")
    monkeypatch.setattr(library_files, "PACKAGE", copy)
    assert run().state == "unchanged"
    with (copy / name).open("a") as file:
        file.write("# An edit\n")
    assert run().state == "built"


@pytest.mark.skipif(os.name == "nt", reason="A link needs an administrator on Windows")
def test_so_does_an_edit_in_a_linked_folder(run, workspace, tmp_path):
    shared = tmp_path / "shared code"
    shared.mkdir()
    (shared / "factors.py").write_text("FACTOR = 1\n")
    (workspace.root / "notebooks" / "common").symlink_to(shared)
    assert [run().state, run().state] == ["built", "unchanged"]
    (shared / "factors.py").write_text("FACTOR = 0.1\n")
    assert run().state == "built"


def test_a_table_named_by_its_full_path_puts_no_path_in_the_manifest(run, workspace):
    table = workspace.write("shared/revisions.csv", REVISIONS)
    workspace.study("field", f"document:\n  revisions: {table}")
    assert run().state == "built"
    assert list(manifest.read(workspace.report)["inputs"]) == [
        "field.yaml",
        "(outside 1)/revisions.csv",
    ]


def test_the_seed_is_recorded(run, workspace):
    trees = Path(__file__).parents[1] / "studies" / "fault_trees.yaml"
    text = trees.read_text(encoding="utf-8").replace(
        "\nfault_trees:\n", "\nfault_trees:\n  seed: 77\n"
    )
    workspace.write("parameters/field.yaml", text)
    assert run().state == "built"
    assert manifest.read(workspace.report)["seeds"] == {"fault_trees.seed": 77}


def test_old_results_go_but_the_users_own_files_stay(run, workspace):
    workspace.write("reports/field/signed/annex.pdf", "signed")
    assert run().state == "unchanged"
    run(force=True)
    files = contents(workspace.report)
    assert set(files) == {"annex.pdf", "manifest.json", "results/table_2.csv", "signed/annex.pdf"}
    assert "signed/annex.pdf" not in manifest.read(workspace.report)["outputs"]


def test_a_report_with_a_damaged_manifest_is_built_again(issued):
    issued.write("reports/field/manifest.json", "{")
    folder = report_folder.ReportFolder(issued.out, issued.root / "parameters" / "field.yaml")
    folder.require_replaceable()
    assert not manifest.is_current(issued.report, {})


@pytest.mark.parametrize("held", ["field", "part-"])
def test_a_pdf_open_in_a_viewer(run, workspace, monkeypatch, held):
    """Windows refuses to rename a folder while a file in it is open."""
    before, rename = contents(workspace.report), Path.rename

    def refuse(old, new):
        if old.name.startswith(held):
            raise PermissionError(errno.EACCES, "Access is denied", str(old))
        return rename(old, new)

    monkeypatch.setattr(Path, "rename", refuse)
    outcome = run(force=True)
    assert outcome.state == "failed"
    assert "Close annex.pdf in your viewer" in outcome.message
    assert contents(workspace.report) == before


def test_a_disk_that_is_found_full_only_when_the_files_are_flushed(run, workspace, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = contents(workspace.report)
    monkeypatch.setattr(os, "fsync", full)
    assert "The disk is full" in run(force=True).message
    assert contents(workspace.report) == before


def test_a_run_killed_in_the_middle_of_the_swap_loses_nothing(run, workspace):
    before = contents(workspace.report)
    workspace.report.rename(workspace.out / ".qra" / "field" / "previous")
    assert run().state == "unchanged"
    assert contents(workspace.report) == before
