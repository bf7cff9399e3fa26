"""What can change a result is named, though the study file is the same."""

import shutil

import pytest

from qra_lib.report import notebook_changes
from qra_lib.report.chapters import summary_wording as summary
from qra_lib.study import library_files, notebook_files


@pytest.fixture
def tables(tmp_path, monkeypatch):
    copy = shutil.copytree(library_files.LIST.parent, tmp_path / "tables")
    monkeypatch.setattr(library_files, "LIST", copy / "shipped.txt")
    return copy


def test_the_list_of_shipped_tables_is_up_to_date():
    assert library_files.changed_tables() == [], "Run `python -m qra_lib.runner.shipped`."


def test_an_edited_an_added_and_a_removed_table_are_named(tables):
    ignition = tables / "ignition.toml"
    ignition.write_text(ignition.read_text("utf-8").replace("0.30", "0.03"), "utf-8")
    (tables / "ours.toml").write_text("")
    (tables / "probits.toml").unlink()
    changed = library_files.changed_tables()
    assert changed == ["ignition.toml", "ours.toml", "probits.toml"]
    assert "ignition.toml, ours.toml and probits.toml" in summary.changed_library(changed)


def test_windows_line_ends_are_no_change(tables):
    ignition = tables / "ignition.toml"
    ignition.write_bytes(ignition.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    assert library_files.changed_tables() == []


def test_plain_papermill_tells_an_edited_notebook_from_the_templates():
    path = notebook_changes.template_folder("notebooks") / "02_frequency.ipynb"
    code = [cell.source for cell in notebook_files.cells(path) if cell.kind == "code"]
    injected = '# Parameters\nstudy_file = "field.yaml"\noutput_folder = "out"'
    same = notebook_changes._of_history("02_frequency", [injected, *code])
    edited = notebook_changes._of_history("02_frequency", [code[0], "factor = 0.1", *code[1:]])
    assert same[0].startswith("As in the template")
    assert edited[0].startswith("Differs from the template")
    assert same[1] != edited[1]
