"""A capture's Sampled Values as a COMTRADE record."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from linemath.finding import Finding
from twinline.analysis.inspection.capture import ExpectedTraffic, expected_by
from twinline.errors import user_errors
from twinline.files.output.staging import output_file
from twinline.files.records.capture import read_capture_record
from twinline.files.records.storage import record_paths, write_record


@dataclass(frozen=True)
class Conversion:
    record: Path  # the .cfg file
    samples: int
    channels: tuple[str, ...]
    findings: tuple[Finding, ...]

    def to_json(self) -> dict[str, object]:
        return {
            "schema": 1,
            "record": str(self.record),
            "samples": self.samples,
            "channels": list(self.channels),
            "findings": [finding.to_json() for finding in self.findings],
        }


@user_errors()
def convert_capture(
    capture: str | Path,
    record: str | Path,
    *,
    streams: Sequence[str] = (),
    scd: str | Path | None = None,
) -> Conversion:
    """Write the streams with these svIDs, or all of them, as one record.

    `scd` names and scales their channels.
    """
    written, data = record_paths(record)
    expected = expected_by(scd) if scd else ExpectedTraffic()
    with output_file(data, "convert", [capture]) as path:
        content = read_capture_record(Path(capture), streams, expected.streams)
        write_record(path, content)
    channels = tuple(channel.id for channel in content.analog)
    return Conversion(
        written, len(content.time_s), channels, tuple(map(Finding._make, content.findings))
    )
