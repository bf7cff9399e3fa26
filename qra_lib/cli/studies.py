"""`qra run` and `qra check`."""

import argparse
import contextlib
import glob
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from qra_lib.cli.status import BAD_INPUT, DONE, FAILED

if TYPE_CHECKING:
    from qra_lib.runner.batch import Outcome

_STATUS = {"built": DONE, "unchanged": DONE, "bad input": BAD_INPUT}
_printing = threading.Lock()


def add_run_arguments(parser: argparse.ArgumentParser) -> None:
    add_check_arguments(parser)
    add = parser.add_argument
    add("--out", type=Path, default="reports", metavar="DIR", help="where reports go (reports)")
    add("--jobs", type=_positive, metavar="N", help="how many studies to build at a time (1)")
    add("--scheduler", metavar="ADDRESS", help="build on the Dask cluster at this address")
    add("--docx", action="store_true", help="also write a Word annex")
    add("--force", action="store_true", help="build a study even if it is unchanged")
    add(
        "--time-limit",
        type=_positive,
        default=1800,
        metavar="SECONDS",
        help="the longest that one cell may run (%(default)s)",
    )


def add_check_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "studies", nargs="+", metavar="STUDY.yaml", help="a file, or a pattern such as *.yaml"
    )


def check(options: argparse.Namespace) -> int:
    from qra_lib.study import StudyError, load

    status = DONE
    for path in _expand(options.studies):
        try:
            doubts = [each for each in load(path).doubts if not each.reason]
            for each in doubts:
                _say(f"warning: {replace(each, file=str(path.parent / each.file))}")
            advice = '; mend each value above, or give its row `confirmed: "the reason"`'
            _say(f"{path}: valid{advice if doubts else ''}")
        except StudyError as error:
            _say(str(error), sys.stderr)
            status = BAD_INPUT
    return status


def run(options: argparse.Namespace) -> int:
    with _stop_requests() as stopping:
        from qra_lib.runner import batch
        from qra_lib.runner.job import Settings

        paths = _expand(options.studies)
        settings = Settings(
            out=Path(os.path.realpath(options.out)),
            docx=options.docx,
            force=options.force,
            time_limit_s=options.time_limit,
            jobs=options.jobs,
            scheduler=options.scheduler,
        )
        ended: list[Outcome] = []

        def end(outcome: "Outcome") -> None:
            ended.append(outcome)
            _print_outcome(outcome, f"[{len(ended)}/{len(paths)}] " if paths[1:] else "")

        observer = batch.Observer(lambda path, step: _say(f"{path.stem}: {step}"), end, stopping)
        if paths[1:]:
            _say(f"Checking {len(paths)} studies")
        outcomes = batch.run(paths, settings, observer)
        status = max(_STATUS.get(outcome.state, FAILED) for outcome in outcomes)
        stopped = any(outcome.state == "stopped" for outcome in outcomes)
        if paths[1:]:
            _print_table(outcomes)
            if not stopped:
                status = max(status, _compare(outcomes, settings.out))
        elif report := outcomes[0].report:
            _say(str(report / "annex.pdf"))
        if stopped:
            _say("Stopped. Earlier reports are whole. Run the command again to resume.", sys.stderr)
        return status


def _positive(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) < 10**6:
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 to 999999, not {text!r}")
    return int(text)


def _expand(patterns: Sequence[str]) -> list[Path]:
    """Each file once. Shells on Windows pass a pattern on as it is."""
    paths: dict[tuple[str, str], Path] = {}
    for pattern in patterns:
        # Brackets are commoner in the name of a folder than in a pattern.
        literal_brackets = pattern.replace("[", "[[]")
        matches = glob.glob(literal_brackets, recursive=True) or glob.glob(pattern)  # noqa: PTH207
        for path in map(Path, sorted(matches) or [pattern]):
            paths.setdefault((os.path.normcase(os.path.realpath(path)), path.stem.casefold()), path)
    return list(paths.values())


@contextlib.contextmanager
def _stop_requests() -> Iterator[Callable[[], bool]]:
    """Notes Ctrl-C and its like, so that they never cut into the swap of a report."""
    received: list[int] = []
    in_main = threading.current_thread() is threading.main_thread()
    names = ("SIGINT", "SIGTERM", "SIGBREAK") if in_main else ()
    before = {
        number: signal.signal(number, lambda number, _: received.append(number))
        for number in (getattr(signal, name) for name in names if hasattr(signal, name))
    }
    try:
        yield lambda: bool(received)
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _say(text: str, stream: TextIO | None = None) -> None:
    # A closed pipe, or a log on a full disk, is no reason to give up a batch.
    with _printing, contextlib.suppress(OSError):
        print(text, file=stream, flush=True)


def _print_outcome(outcome: "Outcome", count: str) -> None:
    start = f"{count}{outcome.study_file.stem}: {outcome.state}"
    if outcome.state == "built":
        _say(f"{start} in {outcome.seconds:.0f} s")
    elif outcome.state == "unchanged":
        _say(f"{start}, so skipped (--force builds it again)")
    elif outcome.message:
        _say(f"{start}\n{outcome.message}", sys.stderr)


def _print_table(outcomes: Sequence["Outcome"]) -> None:
    rows = [("Study", "Outcome", "Time", "Annex or fault")]
    for outcome in outcomes:
        time = f"{outcome.seconds:.0f} s" if outcome.seconds else ""
        last = outcome.report / "annex.pdf" if outcome.report else outcome.message.split("\n")[0]
        rows.append((outcome.study_file.name, outcome.state, time, str(last)))
    width = max(len(row[0]) for row in rows)
    lines = [f"{name:{width}}  {state:9}  {time:>6}  {last}" for name, state, time, last in rows]
    _say("\n" + "\n".join(line.rstrip() for line in lines))


def _compare(outcomes: Sequence["Outcome"], out: Path) -> int:
    from qra_lib.runner import comparison
    from qra_lib.runner.errors import RunError

    try:
        _say(f"\nThe main risks side by side: {comparison.write(outcomes, out)}")
    except RunError as error:
        _say(str(error), sys.stderr)
        return FAILED
    return DONE
