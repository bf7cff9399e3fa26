"""Runs the pandoc that is installed with the package."""

import os
import subprocess
import sys
from pathlib import Path

from qra_lib.report.export._model import ExportError

_WRONG_PROCESSOR = 86  # EBADARCH, which only macOS has.


def run(*arguments: str, text: str) -> bytes:
    import pypandoc

    # pypandoc would prefer a newer pandoc on the system, whose Typst might not compile.
    program = Path(pypandoc.__file__).parent / "files" / f"pandoc{'.exe' * (os.name == 'nt')}"
    try:
        done = subprocess.run([program, *arguments], input=text.encode(), capture_output=True)
    except OSError as error:
        if error.errno == _WRONG_PROCESSOR and sys.platform == "darwin":
            raise ExportError(
                "pandoc is built for Intel Macs, and needs Rosetta on this one. Run "
                "`softwareupdate --install-rosetta` once, and build again."
            ) from error
        raise ExportError(f"pandoc did not start ({error}). Reinstall pypandoc-binary.") from error
    if done.returncode:
        raise ExportError(f"pandoc failed: {done.stderr.decode(errors='replace').strip()}")
    return done.stdout
