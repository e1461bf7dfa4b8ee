"""A capture's Sampled Values as a record."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from faultrecords.pcap.reader import CaptureReader
from faultrecords.record import AnalogChannel, Finding, Record
from processbus.errors import ProcessBusError
from processbus.frames import Frames
from processbus.survey.samples import MAX_VALUES, SampledStream, extract_samples
from twinline.errors import TwinlineError


def read_capture_record(path: Path, sv_ids: Sequence[str] = ()) -> Record:
    """The streams with these svIDs, or all at the first one's rate, on one time base."""
    reader = CaptureReader(path)
    try:
        found = extract_samples(Frames(*chunk) for chunk in reader)
    except ProcessBusError as error:
        raise TwinlineError(error.code, f"{path}: {error}") from error
    wanted = _chosen(path, found, sv_ids)
    rate_hz = wanted[0].stream.rate_hz
    streams = [each for each in wanted if each.stream.rate_hz == rate_hz]
    start_ns = min(each.start_ns for each in streams)
    delays = [(each.start_ns - start_ns) * 1e-9 * rate_hz for each in streams]  # in samples
    count = max(round(d) + len(each.counts) for d, each in zip(delays, streams, strict=True))
    if count * sum(len(each.names) for each in streams) > MAX_VALUES:
        raise TwinlineError(
            "capture_too_long",
            f"{path}: its streams lie too far apart in time to share a record. "
            "Convert one at a time, with twinline convert --stream SVID.",
        )
    channels = [
        channel
        for each, delay in zip(streams, delays, strict=True)
        for channel in _channels(each, delay, count, named=len(streams) > 1)
    ]
    findings = [Finding(*finding) for finding in reader.findings]
    findings += [finding for each in wanted for finding in _findings(each, rate_hz, len(streams))]
    findings += _twins(streams)
    return Record(
        path.stem,
        " ".join(each.stream.sv_id for each in streams),
        next((each.frequency_hz for each in streams if each.frequency_hz), 0.0),
        start_ns,
        start_ns,
        np.arange(count, dtype=np.float64) / rate_hz,
        tuple(channels),
        findings=tuple(findings),
        source=str(path),
        format="Sampled Values",
    )


def _chosen(path: Path, found: list[SampledStream], sv_ids: Sequence[str]) -> list[SampledStream]:
    known = [each.stream.sv_id for each in found]
    if not known:
        message = f"{path}: holds no Sampled Values. See what it holds with twinline inspect."
        raise TwinlineError("no_sampled_values", message)
    for sv_id in sv_ids:
        if sv_id not in known:
            message = f"{path}: has no stream {sv_id!r}. Use one of: {', '.join(known[:40])}."
            raise TwinlineError("unknown_stream", message)
    return [each for each in found if not sv_ids or each.stream.sv_id in sv_ids]


def _channels(each: SampledStream, delay: float, count: int, named: bool) -> list[AnalogChannel]:
    sv_id, first = each.stream.sv_id, round(delay)
    values = np.full((len(each.names), count), np.nan)
    values[:, first : first + len(each.counts)] = (each.counts * (each.scales or 1.0)).T
    return [
        AnalogChannel(
            # The end of an svID tells streams apart, and a COMTRADE id has 64 characters.
            f"{sv_id[-56:]} {name}" if named else name,
            ("A" if name.startswith("I") else "V") if each.scales else "count",
            row,
            phase=name[-1].upper() if each.scales else "",
            circuit=sv_id,
            skew_s=round((delay - first) / each.stream.rate_hz, 8),
        )
        for name, row in zip(each.names, values, strict=True)
    ]


def _twins(streams: list[SampledStream]) -> Iterator[Finding]:
    kinds: dict[str, list[str]] = defaultdict(list)
    for each in streams:
        kinds[each.stream.sv_id].append("simulated" if each.simulated else "real")
    for sv_id, own in kinds.items():
        if len(own) > 1:
            message = f"{sv_id} has several publishers. Its channels stand in this order: "
            yield Finding("two_publishers", f"{message}{', '.join(own)}.")


def _findings(each: SampledStream, rate_hz: int, streams: int) -> list[Finding]:
    sv_id = each.stream.sv_id
    if each.stream.rate_hz != rate_hz:
        message = f"{sv_id} has another sample rate and was left out. Convert it with --stream."
        return [Finding("stream_left_out", message)]
    missing = int(np.isnan(each.counts).any(axis=1).sum())
    checks = (
        (missing, "missing_samples", f"{missing} samples of {sv_id} are lost or invalid."),
        (each.jumps, "counter_jump", f"smpCnt of {sv_id} jumps, so later times are in doubt."),
        (
            each.rate_assumed,
            "rate_assumed",
            f"The capture does not show the rate of {sv_id}, so {rate_hz} samples a second is a "
            "guess. Capture for longer, so that smpCnt wraps.",
        ),
        (
            each.reconfigured,
            "stream_reconfigured",
            f"The confRev or channels of {sv_id} change, so later samples may stand under the "
            "wrong names. Split the capture there with editcap.",
        ),
        (not each.scales, "unknown_scale", f"{sv_id} is not 9-2LE, so its values are raw counts."),
        (
            streams > 1 and not each.smp_synch,
            "not_synchronised",
            f"{sv_id} is not synchronised, so it was placed by the arrival of its frames.",
        ),
    )
    return [Finding(code, message) for applies, code, message in checks if applies]
