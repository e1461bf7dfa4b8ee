"""A capture's streams, and how they differ from an SCD's."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from faultrecords.pcap.reader import CaptureReader
from linemath.finding import Finding
from processbus.frames import Frames
from processbus.streams import Stream
from processbus.survey.summary import CaptureSummary
from processbus.survey.survey import Survey
from twinline.errors import user_errors


class ExpectedTraffic(NamedTuple):
    """What an SCD says should be on the wire, and what it fails to say."""

    streams: Sequence[Stream] = ()
    findings: Sequence[Finding] = ()


@user_errors()
def inspect_capture(path: str | Path, scd: str | Path | None = None) -> CaptureSummary:
    expected = ExpectedTraffic() if scd is None else expected_by(scd)
    reader, survey = CaptureReader(Path(path)), Survey(expected.streams)
    for chunk in reader:
        survey.add(Frames(*chunk))
    summary = survey.result()
    findings = (*reader.findings, *expected.findings, *summary.findings)
    return replace(summary, findings=tuple(map(Finding._make, findings)))


@user_errors()
def expected_by(scd: str | Path) -> ExpectedTraffic:
    from scl.reading.document import read_scl
    from scl.reading.streams import all_streams, stream_errors

    # Many files give samples per cycle and no frequency. Either rate then agrees with them.
    document = read_scl(Path(scd))
    streams = tuple(dict.fromkeys((*all_streams(document), *all_streams(document, 60))))
    if mistakes := stream_errors(document):
        message = (
            f"Some control blocks could not be compared ({len(mistakes)}), so their streams "
            f"count as unexpected. The first: {mistakes[0]}"
        )
    elif not streams:
        message = (
            f"{scd}: has no control block to compare the traffic with. Give the station's SCD."
        )
    else:
        return ExpectedTraffic(streams)
    return ExpectedTraffic(streams, [Finding("not_compared", message)])
