"""The files that a test leaves in its output folder."""

from collections.abc import Callable, Iterator
from pathlib import Path
from xml.etree import ElementTree

from faultrecords.pcap.writer import PcapWriter
from processbus.frames import Frames
from twinline.errors import TwinlineError
from twinline.files.output.atomic import write_whole, writing
from twinline.files.output.results import RESULT_FILE, write_result
from twinline.files.output.staging import Inputs, check_output, output_folder
from twinline.files.output.tables import csv_text
from twinline.files.plan import Plan
from twinline.reports.document import as_html
from twinline.testing.journal import PlanJournal
from twinline.testing.preparing.sheet import Sheet
from twinline.testing.report.earlier import Earlier
from twinline.testing.result import PlanResult, ShotResult, epoch_text, finite
from twinline.testing.running.verdicts import Verdict

_HEADINGS = (
    *("shot", "name", "verdict", "signal", "min", "max", "measured", "unit", "origin_epoch_s"),
    *("lateness_ms", "trials", "reason", "applied"),
)
_JUNIT_TAGS = {Verdict.FAILED: "failure", Verdict.INVALID: "error"}
_CAPTURE = "bus.pcap"
_NAMES = (RESULT_FILE, "junit.xml", "shots.csv", "report.html", "report.pdf", _CAPTURE)


def check_plan_folder(out: Path, inputs: Inputs) -> None:
    check_output(out, "test", _NAMES, inputs)


def run_into_folder(
    journal: PlanJournal,
    capture: bool,
    run: Callable[[Callable[[Frames], None]], None],
    result: Callable[[], PlanResult],
    plan: Plan,
    sheet: Sheet,
    earlier: Earlier | None,
) -> None:
    """Run a test, and write its results however it ends.

    The folder then holds the finished shots, and none of an earlier test. `run` gets a callback for
    its frames. The journal is kept while any shot is invalid, for --resume.
    """
    from twinline.reports.pdf import as_pdf
    from twinline.testing.report.content import plan_report

    out = journal.path.parent
    with output_folder(out, "test", _NAMES) as staging:
        _write_verdicts(result(), staging)  # each is invalid until it has been run
    with output_folder(out, "test", _NAMES, keep_on_error=True) as staging:
        try:
            if capture:
                with writing(staging / _CAPTURE), (staging / _CAPTURE).open("wb") as stream:
                    writer = PcapWriter(stream)
                    run(lambda frames: writer.write(*frames))
            else:
                run(lambda _: None)
        except TwinlineError as error:
            if error.code == "unwritable":
                (staging / _CAPTURE).unlink(missing_ok=True)  # to make room for the verdicts
            raise
        finally:
            _write_verdicts(final := result(), staging)
            report = plan_report(final, plan, sheet, earlier)
            write_whole(staging / "report.html", as_html(report))
            write_whole(staging / "report.pdf", as_pdf(report))
    if not final.count(Verdict.INVALID):
        journal.path.unlink(missing_ok=True)


def _write_verdicts(result: PlanResult, folder: Path) -> None:
    write_result(folder, result.to_json())
    write_whole(folder / "junit.xml", _junit(result))
    keys = list(dict.fromkeys(key for shot in result.shots for key in shot.case))
    write_whole(folder / "shots.csv", csv_text((*_HEADINGS, *keys), _rows(result, keys)))


def _rows(result: PlanResult, keys: list[str]) -> Iterator[tuple[object, ...]]:
    for number, shot in enumerate(result.shots, start=1):
        last = (shot.lateness_ms, len(shot.trials), shot.reason, shot.applied)
        for measured in _measurements(shot) or [(None,) * 6]:
            yield number, shot.name, shot.verdict.value, *measured, *last, *map(shot.case.get, keys)


def _measurements(shot: ShotResult) -> list[tuple[object, ...]]:
    rows: list[tuple[object, ...]] = [
        (each.name, *map(finite, each.limits[:2]), each.measured, each.unit, None)
        for each in shot.readings
    ]
    for each in shot.checks:
        window = map(finite, each.window_ms or (None, None))
        rows.append((each.name, *window, each.measured_ms, "ms", epoch_text(each.origin_ns)))
    return rows


def _junit(result: PlanResult) -> bytes:
    counts = {
        "tests": str(len(result.shots)),
        "failures": str(result.count(Verdict.FAILED)),
        "errors": str(result.count(Verdict.INVALID)),
    }
    root = ElementTree.Element("testsuites", counts)
    suite = ElementTree.SubElement(
        root, "testsuite", counts, name=_xml(result.name), timestamp=result.started[:-1]
    )
    for number, shot in enumerate(result.shots, start=1):
        seen = [each.observation for each in shot.trials if each.observation]
        case = ElementTree.SubElement(
            suite,
            "testcase",
            classname=_xml(result.relay),
            name=_xml(f"{number}. {shot.name}"),
            time=f"{sum(each.end_ns - each.start_ns for each in seen) / 1e9:.3f}",
        )
        if tag := _JUNIT_TAGS.get(shot.verdict):
            message = _xml(shot.reason or "")
            ElementTree.SubElement(case, tag, type=shot.verdict.value, message=message)
        lines = [
            shot.applied,
            *("{}: expected {}, found {}".format(*c) for c in shot.comparisons()),
        ]
        ElementTree.SubElement(case, "system-out").text = "\n".join(map(_xml, lines))
    ElementTree.indent(root)
    content: bytes = ElementTree.tostring(root, "utf-8", xml_declaration=True)
    return content


def _xml(text: str) -> str:
    """Replace control characters, which XML cannot hold even when escaped."""
    return "".join(each if each.isprintable() else "?" for each in text)
