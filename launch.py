"""Run a command in the project's own environment, which is made on first use.

python launch.py qra run parameters/khagarijan.yaml
python launch.py pytest
python launch.py jupyter lab
"""

import hashlib
import os
import platform
import shutil
import signal
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
if os.pathsep in str(ROOT):  # No environment can be put on the PATH from such a folder.
    ENVIRONMENT = Path.home() / ".qra" / hashlib.sha256(os.fsencode(ROOT)).hexdigest()[:12]
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
OLDEST_PYTHON = (3, 11)
# These come from requirements-dev.txt, which is installed only when one of them is asked for.
DEVELOPERS_TOOLS = {"dask", "lint-imports", "mypy", "playwright", "pytest", "ruff"}
LINK = '''"""Written by launch.py. It puts the project's package in its own place."""

import os
import sys

root = os.fsdecode({root})  # As bytes, which name the same folder in any locale.
sys.path.insert(0, root)
del sys.modules[__name__]
try:
    import qra_lib
finally:
    sys.path.remove(root)
'''


def prepare(*, with_tools: bool) -> None:
    """Install the pinned versions, unless they are there already."""
    stamp, tools_stamp = ENVIRONMENT / "installed.txt", ENVIRONMENT / "installed-dev.txt"
    wanted = checksum("requirements.txt", "pyproject.toml", "launch.py")
    if not holds(stamp, wanted):
        if advice := platform_advice(sysconfig.get_platform(), platform.mac_ver()[0]):
            print(advice, flush=True)
        print(f"Installing into {ENVIRONMENT.name}. This takes a few minutes, once.", flush=True)
        stamp.unlink(missing_ok=True)
        if Path(sys.prefix).resolve() != ENVIRONMENT:
            venv.create(ENVIRONMENT, with_pip=True, clear=True, symlinks=os.name != "nt")
        install("--requirement", "requirements.txt")
        install("--editable", ".")
        link_project()
        stamp.write_text(wanted, encoding="ascii")
    if with_tools and not holds(tools_stamp, wanted := checksum("requirements-dev.txt")):
        print("Installing the developers' tools and Dask, once.", flush=True)
        install("--requirement", "requirements-dev.txt")
        tools_stamp.write_text(wanted, encoding="ascii")


def link_project() -> None:
    """Let the environment find the project, whatever letters its folder's name has.

    pip's link is a .pth file in UTF-8, which Python 3.11 on Windows reads in the local code page,
    and which iCloud hides from any Python. A module in plain ASCII has neither fault.
    """
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(ENVIRONMENT)}))
    for link in packages.glob("*qra_template*.pth"):
        link.unlink()
    # A package, as `python -m qra_lib` would run a plain module itself.
    link = packages / "qra_lib" / "__init__.py"
    link.parent.mkdir(exist_ok=True)
    link.write_text(LINK.format(root=ascii(os.fsencode(ROOT))), encoding="ascii")


def platform_advice(name: str, macos: str) -> str:
    """What to do on a platform for which some package has no wheel. Empty on the others."""
    elsewhere = "use Linux in a virtual machine or a container"
    if name == "win-arm64":
        return (
            "pandoc and Typst have no wheels for Windows on ARM. Install the x64 Python from "
            "python.org, which Windows runs too, and start launch.py with that."
        )
    if name == "win32" or name.endswith("i686"):
        return "A 32-bit Python lacks most of the wheels. Install a 64-bit one."
    if macos and int(macos.split(".")[0]) < 14:
        return f"pyproj has no wheel for macOS before 14. Update macOS, or {elsewhere}."
    if macos and platform.machine() == "x86_64":
        return (
            "turbohtml has no wheel for Intel Macs. On Apple Silicon, use an arm64 Python. On an "
            "Intel Mac, run `xcode-select --install` so that pip can try to build it, or "
            f"{elsewhere}."
        )
    return ""


def checksum(*names: str) -> str:
    pins = b"".join((ROOT / name).read_bytes() for name in names)
    # An environment stops working if its folder moves or its Python changes.
    return hashlib.sha256(pins + ascii((str(ROOT), sys.version)).encode()).hexdigest()


def holds(stamp: Path, wanted: str) -> bool:
    return stamp.exists() and stamp.read_text(encoding="ascii") == wanted


def install(*packages: str) -> None:
    python = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
    pip = [str(python), "-m", "pip", "install", "--quiet", "--no-deps"]
    if subprocess.call([*pip, *packages], cwd=ROOT):
        raise SystemExit(
            platform_advice(sysconfig.get_platform(), platform.mac_ver()[0])
            or "The installation failed; see pip's message above, and try again. If it names a "
            "long path on Windows, move the project to a short one such as C:\\qra. The README "
            "lists the platforms that have all the wheels."
        )


def needs_tools(command: list[str]) -> bool:
    program = command[2:3] if command[:2] == ["python", "-m"] else command[:1]
    on_cluster = any(word.startswith("--scheduler") for word in command)
    return on_cluster or not DEVELOPERS_TOOLS.isdisjoint(program)


def main(command: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        raise SystemExit("Python 3.11 or newer is needed.")
    if not command:
        raise SystemExit(__doc__)
    prepare(with_tools=needs_tools(command))
    program = shutil.which(command[0], path=PROGRAMS)
    if program is None:
        raise SystemExit(f"{command[0]} is not one of the project's commands.\n\n{__doc__}")
    path = os.pathsep.join([str(PROGRAMS), os.environ.get("PATH", "")])
    child = subprocess.Popen([program, *command[1:]], env={**os.environ, "PATH": path})
    # Ctrl-C reaches the command too, which needs time to tidy up.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    return child.wait()


if __name__ == "__main__":
    raise SystemExit(main(sys.argv[1:]))
