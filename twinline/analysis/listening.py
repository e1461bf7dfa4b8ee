"""Survey the SV and GOOSE on an interface. Nothing is ever sent."""

import math
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from faultrecords.pcap.writer import PcapWriter
from linemath.finding import Finding
from processbus.frames import NO_FRAMES
from processbus.survey.summary import CaptureSummary
from processbus.survey.survey import Survey
from twinline.analysis.inspection.capture import ExpectedTraffic, expected_by
from twinline.errors import TwinlineError, user_errors
from twinline.files.output.atomic import replacing
from twinline.files.output.staging import check_output, output_file
from twinline.runtime.clock import Clock
from twinline.runtime.process.stopping import stop_signals
from twinline.runtime.wire.interfaces import find_interfaces
from twinline.runtime.wire.ports import FrameFilter, Ports

# Waking costs CPU, so it sleeps as long as is safe. The ring holds 50 ms of 68 streams.
_WAKE_NS, _BUSY_WAKE_NS = 50_000_000, 20_000_000
_BUSY_FRAMES_PER_S = 100_000
_PROGRESS_NS = 1_000_000_000


@user_errors()
def listen(
    interfaces: Sequence[str],
    seconds: float | None = None,
    scd: str | Path | None = None,
    save: str | Path | None = None,
    *,
    on_ready: Callable[[], None] = lambda: None,
    on_progress: Callable[[CaptureSummary], None] | None = None,
) -> CaptureSummary:
    """For `seconds`, or until SIGTERM or Ctrl-C. `save` gets the frames as a pcap file."""
    if seconds is not None and not 0 < seconds < math.inf:
        raise TwinlineError("bad_seconds", f"--seconds is {seconds:g}. Give a number above 0.")
    if save is not None and Path(save).is_dir():
        raise TwinlineError("unwritable", f"{save}: is a folder. Give --save a file's name.")
    if save:
        check_output(Path(save).parent, "listen", [Path(save).name], [scd])
    names = find_interfaces(interfaces)
    expected = expected_by(scd) if scd else ExpectedTraffic()
    survey, clock = Survey(expected.streams), Clock()
    survey.add(NO_FRAMES)
    with ExitStack() as stack:
        path = stack.enter_context(output_file(save, "listen")) if save else None
        writer = PcapWriter(stack.enter_context(replacing(path))) if path else None
        frame_filter = FrameFilter.of_everything(expected.streams)
        ports = stack.enter_context(Ports.open(names, clock, frame_filter, armed=False))
        stopped = stack.enter_context(stop_signals())
        on_ready()
        progress_ns = now_ns = clock.now_ns()
        end_ns = now_ns + seconds * 1e9 if seconds else math.inf
        were_down: set[str] = set()
        wake_ns = _BUSY_WAKE_NS
        while now_ns < end_ns and not stopped():
            clock.sleep_until(int(min(now_ns + wake_ns, end_ns)))
            clock.notice_step()
            now_ns = clock.now_ns()
            frames = ports.read()
            busy = frames.size > _BUSY_FRAMES_PER_S * wake_ns / 1e9
            wake_ns = _BUSY_WAKE_NS if busy else _WAKE_NS
            survey.add(frames)
            if writer:
                writer.write(*frames)
            if now_ns >= progress_ns:
                progress_ns = now_ns + _PROGRESS_NS
                were_down.update(port.name for port in ports.each if not port.is_up())
                if on_progress:
                    on_progress(_summary(survey, expected, ports, were_down))
        return _summary(survey, expected, ports, were_down)


def _summary(
    survey: Survey, expected: ExpectedTraffic, ports: Ports, were_down: set[str]
) -> CaptureSummary:
    findings = [
        Finding("link_down", f"Interface {name} had no link. Check its cable and switch.")
        for name in sorted(were_down)
    ]
    if dropped := ports.dropped():
        message = f"This host was too busy and dropped {dropped} frames, so that loss is its own."
        findings.append(Finding("frames_dropped", message))
    summary = survey.result()
    findings += [*expected.findings, *map(Finding._make, summary.findings)]
    return replace(summary, findings=tuple(findings))
