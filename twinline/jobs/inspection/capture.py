"""A capture's streams, and how they differ from an SCD's."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from faultrecords.pcap.reader import CaptureReader
from processbus.frames import Frames
from processbus.streams import Stream
from processbus.survey.streams import Finding
from processbus.survey.summary import CaptureSummary
from processbus.survey.survey import Survey
from twinline.errors import TwinlineError, user_errors


@user_errors()
def inspect_capture(path: str | Path, expected: Sequence[Stream] = ()) -> CaptureSummary:
    reader, survey = CaptureReader(Path(path)), Survey(expected)
    for chunk in reader:
        survey.add(Frames(*chunk))
    summary = survey.result()
    of_file = [Finding(*finding) for finding in reader.findings]
    return replace(summary, findings=(*of_file, *summary.findings))


@user_errors()
def streams_of_scd(path: str | Path) -> Sequence[Stream]:
    from scl.reading.document import read_scl
    from scl.reading.streams import all_streams

    # Many files give samples per cycle and no frequency. Either rate then agrees with them.
    document = read_scl(Path(path))
    if streams := (*all_streams(document), *all_streams(document, frequency_hz=60)):
        return tuple(dict.fromkeys(streams))
    raise TwinlineError(
        "no_streams",
        f"{path}: has no control block with an address and a data set, so there is nothing to "
        "compare the traffic with. Give the station's SCD.",
    )
