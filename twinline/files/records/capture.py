"""A capture's Sampled Values as a record."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from faultrecords.pcap.reader import CaptureReader
from faultrecords.record import AnalogChannel, Record
from linemath.finding import Finding
from processbus.errors import ProcessBusError
from processbus.frames import Frames
from processbus.streams import Stream
from processbus.survey.count_samples import FREE_RUNNING
from processbus.survey.layout import Layout
from processbus.survey.samples import MAX_VALUES, SampledStream, extract_samples
from twinline.errors import TwinlineError

_GIVE_SCD = "Convert it with its SCD, by twinline convert --scd."
_NOT_READ = "{} has an unknown layout: its samples are not pairs of an INT32 and a quality word."


def read_capture_record(
    path: Path, sv_ids: Sequence[str] = (), expected: Sequence[Stream] = ()
) -> Record:
    """Read the streams with these svIDs, or all at the first one's rate, as one record.

    `expected` are an SCD's streams, which give the channels' names and scales.
    """
    reader = CaptureReader(path)
    try:
        found = extract_samples((Frames(*chunk) for chunk in reader), expected)
    except ProcessBusError as error:
        raise TwinlineError(error.code, f"{path}: {error}") from error
    wanted = _chosen(path, found, sv_ids)
    rate_hz = next(each.rate_hz for each in wanted if each.seen.channels)
    streams = [each for each in wanted if each.rate_hz == rate_hz and each.seen.channels]
    start_ns = min(each.start_ns for each in streams)
    delays = [(each.start_ns - start_ns) * 1e-9 * rate_hz for each in streams]  # in samples
    count = max(round(d) + len(each.counts) for d, each in zip(delays, streams, strict=True))
    if count * sum(len(each.seen.channels) for each in streams) > MAX_VALUES:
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
    findings = list(reader.findings)
    findings += [finding for each in wanted for finding in _findings(each, rate_hz, len(streams))]
    findings += _duplicate_publishers(streams)
    return Record(
        path.stem,
        " ".join(each.seen.id for each in streams),
        next((each.seen.frequency_hz for each in streams if each.seen.frequency_hz), 0.0),
        start_ns,
        start_ns,
        np.arange(count, dtype=np.float64) / rate_hz,
        tuple(channels),
        findings=tuple(findings),
        source=str(path),
        format="Sampled Values",
    )


def _chosen(path: Path, found: list[SampledStream], sv_ids: Sequence[str]) -> list[SampledStream]:
    known = [each.seen.id for each in found]
    if not known:
        message = f"{path}: holds no Sampled Values. See what it holds with twinline inspect."
        raise TwinlineError("no_sampled_values", message)
    for sv_id in sv_ids:
        if sv_id not in known:
            message = f"{path}: has no stream {sv_id!r}. Use one of: {', '.join(known[:40])}."
            raise TwinlineError("unknown_stream", message)
    wanted = [each for each in found if not sv_ids or each.seen.id in sv_ids]
    if not any(each.seen.channels for each in wanted):
        message = f"{path}: {_NOT_READ.format(wanted[0].seen.id)} Export a record from its device."
        raise TwinlineError("unknown_layout", message)
    return wanted


def _channels(
    each: SampledStream, delay: float, count: int, named: bool
) -> Iterator[AnalogChannel]:
    sv_id, first = each.seen.id, round(delay)
    margins = first, count - first - len(each.counts)
    for column, channel in enumerate(each.seen.channels):
        questionable = np.pad(each.questionable[:, column], margins)
        yield AnalogChannel(
            # The end of an svID tells streams apart, and a COMTRADE id has 64 characters.
            f"{sv_id[-56:]} {channel.name}" if named else channel.name,
            channel.unit,
            np.pad(each.counts[:, column] * channel.scale, margins, constant_values=np.nan),
            phase="" if channel.unit == "count" else channel.name[1],
            circuit=sv_id,
            skew_s=round((delay - first) / each.rate_hz, 8),
            questionable=questionable if questionable.any() else None,
            smp_synch=each.smp_synch,
        )


def _duplicate_publishers(streams: list[SampledStream]) -> Iterator[Finding]:
    kinds: dict[str, list[str]] = defaultdict(list)
    for each in streams:
        kinds[each.seen.id].append("simulated" if each.seen.link.simulate else "real")
    for sv_id, own in kinds.items():
        if len(own) > 1:
            message = f"{sv_id} has several publishers. Its channels stand in this order: "
            yield Finding("two_publishers", f"{message}{', '.join(own)}.")


def _findings(each: SampledStream, rate_hz: int, streams: int) -> list[Finding]:
    seen, sv_id = each.seen, each.seen.id
    if not seen.channels:
        return [Finding("unknown_layout", f"{_NOT_READ.format(sv_id)} It was left out.")]
    if each.rate_hz != rate_hz:
        message = f"{sv_id} has another sample rate and was left out. Convert it with --stream."
        return [Finding("stream_left_out", message)]
    questionable = ", ".join(
        f"{c.questionable} of {c.name}" for c in seen.channels if c.questionable
    )
    checks = (
        (
            each.missing,
            "missing_samples",
            f"{each.missing} samples of {sv_id} are lost or invalid.",
        ),
        (
            questionable,
            "questionable_quality",
            f"Samples of {sv_id} are marked questionable: {questionable}.",
        ),
        (
            each.restarts,
            "counter_jump",
            f"The publisher of {sv_id} restarts, or its smpCnt jumps, {each.restarts} time(s). "
            "The samples after each restart were placed by their arrival.",
        ),
        (
            seen.wrap and seen.wrap not in (rate_hz, FREE_RUNNING),
            "counter_wrap",
            f"smpCnt of {sv_id} restarts every {seen.wrap} samples with no pause, which was taken "
            "for its wrap.",
        ),
        (
            seen.rate_hz is None,
            "rate_assumed",
            f"The capture does not show the rate of {sv_id}, so {rate_hz} samples a second is a "
            "guess. Capture for longer, so that smpCnt wraps.",
        ),
        (
            seen.conf_rev_changes or seen.size_changes,
            "stream_reconfigured",
            f"The confRev or channels of {sv_id} change, so later samples may stand under the "
            "wrong names. Split the capture there with editcap.",
        ),
        (
            seen.layout is Layout.UNKNOWN,
            "unknown_scale",
            f"The layout of {sv_id} is unknown, so its values are raw counts. {_GIVE_SCD}",
        ),
        (
            seen.layout is Layout.ASSUMED and _halves_are_alike(seen.first.values),
            "layout_assumed",
            f"{sv_id} was taken as 9-2LE's four currents and four voltages, but by their size all "
            f"eight may be of one kind, so its layout is unknown. {_GIVE_SCD}",
        ),
        (
            streams > 1 and not each.smp_synch,
            "not_synchronised",
            f"{sv_id} is not synchronised, so it was placed by the arrival of its frames.",
        ),
    )
    return [Finding(code, message) for applies, code, message in checks if applies]


def _halves_are_alike(counts: list[int]) -> bool:
    """Whether channels 1-3 and 5-7 have similar counts, which 9-2LE's would not.

    On a loaded transmission line, the voltages have at least ten times the counts of the currents.
    """
    currents, voltages = math.hypot(*counts[:3]), math.hypot(*counts[4:7])
    return currents / 2 < voltages < 2 * currents
