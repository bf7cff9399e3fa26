"""The template outside its checkout: installed, then used as the tutorial says."""

import os
import re
import shlex
import shutil
import site
import subprocess
import sysconfig
import venv
from pathlib import Path

import docx
import pytest
from running import ROOT, Report

pytestmark = [pytest.mark.whole_study, pytest.mark.slow]

TUTORIAL = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
VARIABLES = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def call(*command, cwd=None):
    run = subprocess.run(
        command, cwd=cwd, env=VARIABLES, capture_output=True, text=True, errors="replace"
    )
    assert run.returncode == 0, run.stdout + run.stderr
    return run.stdout


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", TUTORIAL, re.S)


def install(folder, package):
    """An environment with its own copy of the template, which borrows our dependencies."""
    venv.create(folder, symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", {"base": str(folder), "platbase": str(folder)})
    # A path named in a .pth file is searched, but its own link to the checkout is not followed.
    Path(paths["purelib"], "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    python = shutil.which("python", path=paths["scripts"])
    options = ["--no-deps", "--no-build-isolation", "--ignore-installed", "--no-index"]
    call(python, "-m", "pip", "install", *options, package)
    found = call(python, "-c", "import qra_lib; print(qra_lib.__file__)", cwd=folder)
    assert Path(found.strip()).is_relative_to(folder)
    return shutil.which("qra", path=paths["scripts"])


def test_the_tutorial_with_a_wheel(tmp_path):
    import build

    wheel = build.ProjectBuilder(ROOT).build("wheel", tmp_path)
    qra = install(tmp_path / "environment", wheel)
    start, first_build, revision = blocks("console")
    assert start == "qra init north\ncd north\n"
    call(qra, "init", "north", cwd=tmp_path)
    workspace = tmp_path / "north"

    def follow(commands):
        lines = commands.splitlines()
        return [call(qra, *shlex.split(line)[1:], cwd=workspace) for line in lines][-1]

    study = workspace / "parameters" / "north.yaml"
    study.write_text(blocks("yaml")[0], encoding="utf-8")
    study.with_suffix("").mkdir()
    (study.with_suffix("") / "parts.csv").write_text(blocks("csv")[0], encoding="utf-8")
    assert follow(first_build).strip().endswith("annex.pdf")
    report = Report(workspace / "reports" / "north")
    cases = report.table("02_frequency", "release_cases")
    # IOGP's table for 6 inches: a vessel has 6.4e-4, a metre of pipe 1.55e-5 and a flange 1.2e-5.
    by_hand = 6.4e-4 + 60 * 1.55e-5 + 24 * 1.2e-5
    assert (len(cases), cases.frequency_per_year.sum()) == (10, pytest.approx(by_hand, rel=0.02))
    assert "At Farm the LSIR is" in report.text
    assert set(report.table("09_basis", "notebooks").state) == {"As in the template"}
    assert len(docx.Document(report.folder / "annex.docx").tables) > 10

    study.write_text(blocks("yaml")[0].replace("easting: 0", "easting: -100"), encoding="utf-8")
    changes = follow(revision)
    assert [line for line in blocks("text")[0].splitlines() if line not in changes] == []


@pytest.mark.skipif(not (shutil.which("git") and (ROOT / ".git").exists()), reason="needs git")
def test_a_git_url_gives_a_workspace_that_builds(tmp_path):
    qra = install(tmp_path / "environment", f"git+{ROOT.as_uri()}")
    call(qra, "init", tmp_path / "work")
    (tmp_path / "work" / "bare.yaml").write_text("format: 1\ntitle: Bare\n")
    call(qra, "run", "bare.yaml", cwd=tmp_path / "work")
    assert "Not assessed" in Report(tmp_path / "work" / "reports" / "bare").text
    assert (tmp_path / "work" / "parameters" / "khagarijan.yaml").exists()
