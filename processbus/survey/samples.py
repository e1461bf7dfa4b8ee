"""The waveforms of every SV stream in some traffic."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from processbus.codec.quality import QUESTIONABLE, VALIDITY
from processbus.codec.sv import CHANNEL_OCTETS
from processbus.errors import ProcessBusError
from processbus.frames import LENGTH, Frames
from processbus.streams import SvStream
from processbus.survey.count_samples import RATES_HZ
from processbus.survey.streams import SeenSv
from processbus.survey.survey import Survey
from processbus.survey.tally import RECENT_SAMPLES

MAX_VALUES = 50_000_000  # 20 minutes of one 9-2LE stream
_SMALLEST_ASDU = 12
_SECOND = 1_000_000_000

_Piece = tuple[NDArray[np.int64], NDArray[np.float64]]  # positions, and their counts


@dataclass(frozen=True)
class SampledStream:
    stream: SvStream  # where the traffic does not show its rate, the lowest that fits is assumed
    start_ns: int  # by smpCnt if the stream is synchronised, else by arrival
    counts: NDArray[np.float64]  # a row for each sample time; NaN where lost or invalid
    smp_synch: int
    frequency_hz: float | None
    names: tuple[str, ...]
    scales: tuple[float, ...] | None  # amperes or volts per count, for the 9-2LE layout
    jumps: int  # after a jump of smpCnt, which shows as a gap, the times are not to be trusted
    rate_assumed: bool
    reconfigured: bool  # its confRev or its number of channels changed
    simulated: bool


def extract_samples(batches: Iterable[Frames]) -> list[SampledStream]:
    survey = Survey()
    pieces: dict[int, list[_Piece]] = defaultdict(list)
    values = 0
    for frames in batches:
        placed = np.empty((int(frames.table[:, LENGTH].sum()) // _SMALLEST_ASDU, 3), np.int64)
        placed = placed[: survey.add(frames, placed)]
        for number in np.unique(placed[:, 0]).tolist():
            _, positions, offsets = placed[placed[:, 0] == number].T
            counts = _counts(frames, offsets, survey.channels(number))
            pieces[number].append((positions.copy(), counts))
            values += counts.size
        _check_size(values)
    streams = survey.streams()
    lengths = {number: max(int(p.max()) for p, _ in own) + 1 for number, own in pieces.items()}
    _check_size(sum(length * survey.channels(number) for number, length in lengths.items()))
    sampled = [
        (_assemble(seen, lengths[number], pieces.pop(number)), seen.first_ns)
        for number, seen in enumerate(streams)
        if isinstance(seen, SeenSv) and seen.channels
    ]
    # The capture's clock may be off. A synchronised stream shows by how much.
    off_ns = next((each.start_ns - first_ns for each, first_ns in sampled if each.smp_synch), 0)
    return [
        each if each.smp_synch else replace(each, start_ns=first_ns + off_ns)
        for each, first_ns in sampled
    ]


def _counts(frames: Frames, offsets: NDArray[np.int64], channels: int) -> NDArray[np.float64]:
    words = frames.buffer[offsets[:, None] + np.arange(CHANNEL_OCTETS * channels)].view(">i4")
    validity = words[:, 1::2] & VALIDITY
    return np.where((validity == 0) | (validity == QUESTIONABLE), words[:, ::2], np.nan)


def _check_size(values: int) -> None:
    if values > MAX_VALUES:
        raise ProcessBusError(
            "capture_too_long",
            f"the capture's streams span more than {MAX_VALUES} values. "
            "Cut out the seconds around the event with Wireshark or editcap.",
        )


def _assemble(seen: SeenSv, length: int, pieces: list[_Piece]) -> SampledStream:
    counts = np.full((length, len(seen.channels)), np.nan)
    for positions, piece in pieces:
        counts[positions] = piece
    counts = _without_false_gap(seen, counts)
    highest = max(seen.first.smp_cnt, seen.last_smp_cnt)
    rate_hz = seen.rate_hz or next((rate for rate in RATES_HZ if rate > highest), RATES_HZ[0])
    start_ns = seen.first_ns
    if seen.first.smp_synch:
        past_second_ns = seen.first.smp_cnt * _SECOND // rate_hz
        start_ns = (start_ns - past_second_ns + _SECOND // 2) // _SECOND * _SECOND + past_second_ns
    scaled = seen.channels[0].unit != "count"
    return SampledStream(
        stream=SvStream(
            seen.id,
            seen.link.address,
            rate_hz,
            seen.conf_rev,
            counts.shape[1],
            seen.asdus_per_frame,
        ),
        start_ns=start_ns,
        counts=counts,
        smp_synch=seen.first.smp_synch or 0,
        frequency_hz=seen.frequency_hz,
        names=tuple(channel.name for channel in seen.channels),
        scales=tuple(channel.scale for channel in seen.channels) if scaled else None,
        jumps=seen.jumps,
        rate_assumed=seen.rate_hz is None,
        reconfigured=bool(seen.conf_rev_changes or seen.size_changes),
        simulated=seen.link.simulate,
    )


def _without_false_gap(seen: SeenSv, counts: NDArray[np.float64]) -> NDArray[np.float64]:
    """The first wrap at an unusual count passes for a jump, until the second has come."""
    if seen.wrap and not seen.jumps and seen.lost < RECENT_SAMPLES - 1:
        first = seen.wrap - seen.first.smp_cnt
        gap = slice(first, first + RECENT_SAMPLES - 1)
        if len(counts) > seen.asdus + seen.lost and np.isnan(counts[gap]).all():
            return np.delete(counts, gap, axis=0)
    return counts
