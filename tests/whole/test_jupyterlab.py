"""An analyst's day in JupyterLab, in a real browser. Set QRA_SCREENSHOTS to keep pictures."""

import json
import os
import secrets
import subprocess
import sys
import time

import nbformat
import numpy as np
import psutil
import pypdfium2
import pytest
from browser import BROWSER, PATIENCE_MS, chromium, screenshot
from playwright.sync_api import expect
from running import Report, qra

pytestmark = [
    pytest.mark.whole_study,
    pytest.mark.slow,
    pytest.mark.skipif(not BROWSER, reason="needs Chromium"),
]


@pytest.fixture
def lab(tmp_path):
    """A new workspace, and the address of a JupyterLab that serves it."""
    workspace, token = tmp_path / "workspace", secrets.token_hex(16)
    assert qra("init", workspace).returncode == 0
    (workspace / "study.txt").write_text("parameters/khagarijan.yaml", encoding="utf-8")
    own = ("RUNTIME_DIR", "CONFIG_DIR", "DATA_DIR")
    folders = {f"JUPYTER_{name}": str(tmp_path / name) for name in own}
    folders |= {
        f"JUPYTERLAB_{name}_DIR": str(tmp_path / name) for name in ("SETTINGS", "WORKSPACES")
    }
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
        f"--IdentityProvider.token={token}",
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    with (tmp_path / "lab.log").open("w") as log:
        command = [sys.executable, "-m", "jupyterlab", *options]
        server = psutil.Popen(
            command, cwd=workspace, env=os.environ | folders, stdout=log, stderr=subprocess.STDOUT
        )
    try:
        for _ in range(PATIENCE_MS // 200):
            if "is running at" in (tmp_path / "lab.log").read_text() or server.poll() is not None:
                break
            time.sleep(0.2)
        (running,) = (tmp_path / "RUNTIME_DIR").glob("jpserver-*.json")
        port = json.loads(running.read_text())["port"]
        yield workspace, f"http://127.0.0.1:{port}/lab?token={token}"
    finally:
        for process in [*server.children(recursive=True), server]:
            process.kill()
        server.wait()


class Analyst:
    def __init__(self, page, workspace, address):
        self.page, self.workspace = page, workspace
        page.goto(address)
        page.wait_for_function("window.jupyterapp !== undefined")
        page.evaluate("jupyterapp.restored")

    def command(self, name, **arguments):
        script = "async ([name, args]) => { await window.jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(script, [name, arguments])

    def open(self, name):
        self.command("docmanager:open", path=f"notebooks/{name}.ipynb")
        self.page.wait_for_function(
            "jupyterapp.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
        )

    def run_all(self, name):
        """Run All Cells, save, and return the text of any errors."""
        self.command("notebook:run-all-cells")
        self.command("docmanager:save")
        notebook = nbformat.read(self.workspace / "notebooks" / f"{name}.ipynb", 4)
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
        assert any(cell.get("execution_count") for cell in notebook.cells)
        return [
            output.get("evalue") or output.text
            for output in outputs
            if output.output_type == "error" or output.get("name") == "stderr"
        ]

    def add_cell(self, text, kind="code"):
        self.command("notebook:insert-cell-below")
        self.command(f"notebook:change-cell-to-{kind}")
        self.command("notebook:enter-edit-mode")
        expect(self.page.locator(".jp-mod-active .cm-focused")).to_be_visible()
        self.page.keyboard.insert_text(text)

    def look(self, name, at):
        """Scroll to the cell whose source holds `at`."""
        self.page.evaluate(
            """async text => {
                const notebook = jupyterapp.shell.currentWidget.content;
                const sources = notebook.widgets.map(cell => cell.model.sharedModel.source);
                await notebook.scrollToItem(sources.findIndex(s => s.includes(text)), 'start');
            }""",
            at,
        )
        screenshot(self.page, name)

    def close(self):
        self.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
        self.page.evaluate("jupyterapp.shell.currentWidget.dispose()")


def test_run_all_then_edit_and_find_the_edits_in_the_annex(lab):
    workspace, address = lab
    with chromium() as page:
        analyst = Analyst(page, workspace, address)
        analyst.open("07_dmp")
        assert analyst.run_all("07_dmp") == []
        analyst.look("opened-first", at="open_chapter")
        expect(page.get_by_text("The notebooks that this one needs have been run.")).to_be_visible()
        analyst.close()

        for name in ("02_frequency", "04_risk_evaluation"):
            analyst.open(name)
            assert analyst.run_all(name) == [], name
            if name == "04_risk_evaluation":
                analyst.look("ranking", at="present_matrix.ranking")
                expect(page.get_by_role("cell", name="Oil blowout (unignited)")).to_be_visible()
                expect(page.get_by_alt_text("The scenarios on the risk matrix")).to_be_attached()
            if name == "02_frequency":
                analyst.add_cell("Our own records: the rig's log shows no kick.", "markdown")
                analyst.add_cell("## Kicks by rig", "markdown")
                analyst.add_cell('import pandas\n\npandas.DataFrame({"Rig": ["Brahmaputra 7"]})')
                analyst.add_cell("import matplotlib.pyplot as plt\n\nplt.bar(1, 3, fc='#ff00ff')")
                assert analyst.run_all(name) == []
                analyst.look("edited", at="Our own records")
            analyst.close()
    assert (workspace / "reports" / "khagarijan.draft" / "results").is_dir()
    cells = [nbformat.v4.new_markdown_cell("# Site visit"), nbformat.v4.new_code_cell("6 * 7007")]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), workspace / "notebooks/07b_visit.ipynb")
    run = qra("run", "parameters/khagarijan.yaml", cwd=workspace)
    assert run.returncode == 0, run.stderr
    report = Report(workspace / "reports" / "khagarijan")
    for added in ("log shows no kick", "Brahmaputra 7", "8 Site visit", "42042"):
        assert added in report.text
    with pypdfium2.PdfDocument(report.folder / "annex.pdf") as document:
        pictures = [np.asarray(page.render(scale=0.3).to_pil().convert("RGB")) for page in document]
    assert sum((picture == (255, 0, 255)).all(axis=2).any() for picture in pictures) == 1
    executed = nbformat.read(report.folder / "notebooks" / "02_frequency.ipynb", 4)
    assert "image/svg+xml" in executed.cells[-1].outputs[-1].data
    notebooks = report.table("09_basis", "notebooks")
    differing = notebooks.notebook[notebooks.state != "As in the template"].tolist()
    assert differing == ["02_frequency.ipynb", "07b_visit.ipynb"]


def test_what_if_answers_a_change_and_the_risk_map_shows(lab):
    workspace, address = lab
    (workspace / "study.txt").write_text("parameters/sour_gas_well.yaml", encoding="utf-8")
    with chromium() as page:
        analyst = Analyst(page, workspace, address)
        analyst.open("explore/what_if")
        assert analyst.run_all("explore/what_if") == []
        expect(page.get_by_text("sour_gas is a gas")).to_be_visible()
        page.get_by_label("Substance").select_option("propane")
        # Bernoulli: 0.62 A sqrt(2 rho dp), for 25 mm, 510 kg/m³ and 70 bar.
        expect(page.get_by_text("propane is a liquefied gas. It leaks at 25.")).to_be_visible()
        expect(page.get_by_role("cell", name="Half LFL")).to_be_visible()
        screenshot(page, "what-if")
        analyst.close()

        analyst.open("04_risk_evaluation")
        assert analyst.run_all("04_risk_evaluation") == []
        analyst.look("map-in-jupyterlab", at="web_map")
        inside = page.frame_locator(".jp-OutputArea iframe")
        expect(inside.locator(".bk-Canvas").first).to_be_visible()
