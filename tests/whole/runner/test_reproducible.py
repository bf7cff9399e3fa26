import shutil
import subprocess
import sys

import pytest
from running import ROOT, Report, qra
from tiny_workspace import contents

pytestmark = [pytest.mark.whole_study, pytest.mark.slow]


def test_another_folder_time_zone_locale_and_user_give_the_same_bytes(built, tmp_path):
    elsewhere = tmp_path / "খাগৰিজান {2}"
    shutil.copytree(ROOT / "parameters", elsewhere / "parameters")
    (tmp_path / "matplotlibrc").write_text("axes.facecolor: yellow\n")
    startup = tmp_path / "profile_default" / "startup"
    startup.mkdir(parents=True)
    (startup / "mine.py").write_text("import matplotlib\nmatplotlib.rc('text', color='red')\n")
    run = qra(
        *("run", "parameters/khagarijan.yaml"),
        cwd=elsewhere,
        TZ="KIR-14",
        LC_ALL="C",
        LANG="de_DE.UTF-8",
        PYTHONUTF8="0",
        PYTHONHASHSEED="12345",
        MATPLOTLIBRC=str(tmp_path),
        IPYTHONDIR=str(tmp_path),
    )
    assert run.returncode == 0, run.stderr
    first = contents(built("parameters/khagarijan.yaml").folder)
    second = contents(elsewhere / "reports" / "khagarijan")
    assert set(first) == set(second) > {"annex.pdf", "results/04_risk_evaluation.ranking.csv"}
    assert {name for name in first if first[name] != second[name]} == set()


def test_plain_papermill_and_nbconvert_give_the_same_chapter(built, tmp_path):
    def run(*command):
        done = subprocess.run([sys.executable, "-m", *map(str, command)], capture_output=True)
        assert done.returncode == 0, done.stderr

    run(
        *("papermill", ROOT / "notebooks" / "02_frequency.ipynb", tmp_path / "annex.ipynb"),
        *("-p", "study_file", ROOT / "parameters" / "khagarijan.yaml"),
        *("-p", "output_folder", tmp_path),
    )
    run("nbconvert", "--to", "qra_pdf", tmp_path / "annex.ipynb")
    assert "Blowout" in Report(tmp_path).text
    whole = contents(built("parameters/khagarijan.yaml").folder / "results")
    alone = contents(tmp_path / "results")
    # The record alone differs: it says that the code ran outside `qra run`.
    record = "index/02_frequency.json"
    assert b"outside `qra run`" in alone.pop(record) and b"outside" not in whole.pop(record)
    assert alone == {name: data for name, data in whole.items() if "02_frequency" in name}
