import runpy
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

LAUNCH = Path(__file__).parents[1] / "launch.py"


@pytest.mark.parametrize("name", ["Études de risque", "风险 评估", "it's {x} 100%"])
def test_the_environment_finds_a_project_in_a_folder_of_any_name(tmp_path, name):
    root = tmp_path / name
    (root / "qra_lib").mkdir(parents=True)
    (root / "qra_lib" / "__init__.py").write_text("")
    (root / "qra_lib" / "__main__.py").write_text("print(42)")
    (root / "launch.py").write_bytes(LAUNCH.read_bytes())
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(root / ".venv")}))
    packages.mkdir(parents=True)
    runpy.run_path(str(root / "launch.py"))["link_project"]()
    assert (packages / "qra_lib" / "__init__.py").read_bytes().isascii()
    command = [sys.executable, "-S", "-E", "-m", "qra_lib"]
    found = subprocess.run(command, cwd=packages, capture_output=True, text=True, check=False)
    assert found.stdout.strip() == "42", found.stderr


@pytest.mark.parametrize(
    ("platform", "macos", "advice"),
    [
        ("win-arm64", "", "x64 Python"),
        ("win32", "", "64-bit"),
        ("macosx-13.0-arm64", "13.6", "Update macOS"),
    ],
)
def test_a_platform_that_lacks_a_wheel_is_told_what_to_do(platform, macos, advice):
    platform_advice = runpy.run_path(str(LAUNCH))["platform_advice"]
    assert advice in platform_advice(platform, macos)
    assert platform_advice("win-amd64", "") == ""
