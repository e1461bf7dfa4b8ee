"""Send a capture's SV and GOOSE again, with their original timing."""

from collections.abc import Callable, Iterator
from pathlib import Path

from faultrecords.pcap.reader import CaptureReader
from linemath.finding import Finding
from processbus.frames import Frames
from processbus.survey.streams import SeenGoose, SeenStream
from processbus.survey.summary import CaptureSummary
from processbus.survey.survey import Survey
from twinline.errors import TwinlineError
from twinline.lab.daemons.replayed import Replayed
from twinline.runtime.clock import Clock
from twinline.runtime.process.replay import play
from twinline.runtime.process.stopping import stop_signals
from twinline.runtime.wire.marking import mark_for_sending
from twinline.runtime.wire.ports import FrameFilter, Ports
from twinline.runtime.wire.safety import Access, AddressCheck, Claim, need_arming


def replay_capture(
    path: str | Path, access: Access, note: Callable[[str], None] = lambda _: None
) -> Replayed:
    """Frames change in nothing but their marking as simulated. Other protocols are never sent."""
    path = Path(path)
    summary, notices = _survey(path)
    if len(access.interfaces) > 1:
        raise TwinlineError(
            "bad_interfaces", "a capture is replayed as it is, so give --interface only once."
        )
    need_arming(access)
    clock = Clock()
    with AddressCheck(access, map(_claim, summary.streams)) as address_check:
        notices += address_check.clear_to_send()
    for notice in notices:
        note(notice.message)
    note(f"Replaying {summary.frames} frames, which takes {summary.duration_s:.1f} s.")
    with (
        Ports.open(address_check.interfaces, clock, FrameFilter.of(()), armed=True) as ports,
        stop_signals() as stopped,
    ):
        play(_sendable(path, access.simulate), ports, clock, stopped)
    streams = list(dict.fromkeys(seen.id for seen in summary.streams))
    return Replayed("capture", streams, ports.send_counts(), not stopped(), notices)


def _sendable(path: Path, simulate: bool) -> Iterator[Frames]:
    return (mark_for_sending(Frames(*chunk), simulate) for chunk in CaptureReader(path))


def _survey(path: Path) -> tuple[CaptureSummary, list[Finding]]:
    """Of what would be sent, so that every address is known before the first frame leaves."""
    reader, survey, frames = CaptureReader(path), Survey(), 0
    for chunk in reader:
        frames += len(chunk[1])
        survey.add(mark_for_sending(Frames(*chunk), simulate=True))
    summary = survey.result()
    for code, message in summary.findings:
        if code == "too_many_streams":
            raise TwinlineError(code, f"{path}: {message}")
    if not summary.streams:
        raise TwinlineError(
            "no_streams",
            f"{path}: holds no sound SV or GOOSE frame with its destination. Capture on the port "
            "itself: the `any` interface keeps no destination addresses.",
        )
    notices = [Finding(*finding) for finding in reader.findings]
    if left_out := frames - summary.frames:
        message = f"{left_out} frames are malformed or of other protocols, and are left out."
        notices.append(Finding("frames_left_out", message))
    return summary, notices


def _claim(seen: SeenStream) -> Claim:
    mac, appid = seen.link.address.mac, seen.link.address.appid
    if isinstance(seen, SeenGoose):
        repeat_s = seen.first.time_allowed_to_live_ms / 1e3 / 2  # it is usually twice the interval
        return Claim.goose(mac, appid, seen.id, repeat_s)
    return Claim.sv(mac, appid, seen.id)
