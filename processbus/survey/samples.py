"""The waveforms of every SV stream in some traffic."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from processbus.codec.quality import QUESTIONABLE, VALIDITY
from processbus.codec.sv import CHANNEL_OCTETS
from processbus.errors import ProcessBusError
from processbus.frames import LENGTH, Frames
from processbus.ranges import RATES_HZ
from processbus.streams import Stream
from processbus.survey.count_samples import FREE_RUNNING
from processbus.survey.streams import SeenSv
from processbus.survey.survey import Survey

MAX_VALUES = 50_000_000  # 20 minutes of one 9-2LE stream
_SMALLEST_ASDU = 12
_SECOND = 1_000_000_000


class _Piece(NamedTuple):
    """Some samples of one stream, as they arrived."""

    positions: NDArray[np.int64]
    smp_cnts: NDArray[np.int64]
    stamps: NDArray[np.int64]
    words: NDArray[np.int32]  # each channel's value, then its quality


@dataclass(frozen=True)
class SampledStream:
    seen: SeenSv
    rate_hz: int  # where the traffic does not show it, the lowest that fits is assumed
    start_ns: int  # by smpCnt if the stream is synchronised, else by arrival
    counts: NDArray[np.float64]  # a row for each sample time; NaN where there is no valid sample
    questionable: NDArray[np.bool_]  # of each count
    restarts: int  # after each, samples are placed by their arrival
    missing: int  # lost or invalid samples, which the pause at a restart is not

    @property
    def smp_synch(self) -> int:
        """The stream's own, if that holds for all its samples."""
        holds = _counts_seconds(self.seen) and not (self.restarts or self.seen.unsynchronised)
        return self.seen.smp_synch if holds else 0


def extract_samples(
    batches: Iterable[Frames], expected: Sequence[Stream] = ()
) -> list[SampledStream]:
    survey = Survey(expected)
    pieces: dict[int, list[_Piece]] = defaultdict(list)
    values = 0
    for frames in batches:
        placed = np.empty((int(frames.table[:, LENGTH].sum()) // _SMALLEST_ASDU, 5), np.int64)
        placed = placed[: survey.add(frames, placed)]
        for number in np.unique(placed[:, 0]).tolist():
            _, positions, offsets, smp_cnts, stamps = placed[placed[:, 0] == number].T
            octets = offsets[:, None] + np.arange(CHANNEL_OCTETS * survey.channels(number))
            words = frames.buffer[octets].view(">i4")
            pieces[number].append(_Piece(positions, smp_cnts, stamps, words))
            values += words.size // 2
        _check_size(values)
    sampled: list[SampledStream] = []
    for number, seen in enumerate(survey.streams()):
        if isinstance(seen, SeenSv):
            whole = _Piece(*map(np.concatenate, zip(*pieces.pop(number), strict=True)))
            sampled.append(_assemble(seen, whole, sum(each.counts.size for each in sampled)))
    # The capture's clock may be off. A synchronised stream shows by how much.
    off_ns = next((e.start_ns - e.seen.first_ns for e in sampled if _counts_seconds(e.seen)), 0)
    return [
        each if _counts_seconds(each.seen) else replace(each, start_ns=each.start_ns + off_ns)
        for each in sampled
    ]


def _counts_seconds(seen: SeenSv) -> bool:
    """Whether smpCnt tells the time of the first sample."""
    return bool(seen.first.smp_synch) and seen.wrap in (None, seen.rate_hz)


def _check_size(values: int) -> None:
    if values > MAX_VALUES:
        raise ProcessBusError(
            "capture_too_long",
            f"the capture's streams span more than {MAX_VALUES} values. "
            "Cut out the seconds around the event with Wireshark or editcap.",
        )


def _assemble(seen: SeenSv, piece: _Piece, other_values: int) -> SampledStream:
    highest = int(piece.smp_cnts.max())
    rate_hz = seen.rate_hz or next((r for r in RATES_HZ if highest < r < FREE_RUNNING), RATES_HZ[0])
    order = np.argsort(piece.positions, kind="stable")
    rows, smp_cnts, stamps, words = (each[order] for each in piece)
    wrap = seen.wrap or (rate_hz if highest < rate_hz else FREE_RUNNING)
    restarts = np.flatnonzero(np.diff(smp_cnts - rows) % wrap) + 1
    # At least one empty row, so that nothing is measured across a restart.
    pauses = np.zeros(len(rows), np.int64)
    silences_s = (stamps[restarts] - stamps[restarts - 1]) / _SECOND
    pauses[restarts] = np.maximum(np.rint(silences_s * rate_hz) - 1, 1)
    rows += np.cumsum(pauses)
    shape = int(rows[-1]) + 1, len(seen.channels)
    _check_size(other_values + shape[0] * max(shape[1], 1))
    validity = words[:, 1 : 2 * shape[1] : 2] & VALIDITY
    counts, questionable = np.full(shape, np.nan), np.zeros(shape, np.bool_)
    usable = (validity == 0) | (validity == QUESTIONABLE)
    counts[rows] = np.where(usable, words[:, : 2 * shape[1] : 2], np.nan)
    questionable[rows] = validity == QUESTIONABLE
    start_ns = seen.first_ns
    if _counts_seconds(seen):
        past_second_ns = seen.first.smp_cnt * _SECOND // rate_hz
        start_ns = (start_ns - past_second_ns + _SECOND // 2) // _SECOND * _SECOND + past_second_ns
    missing = int(np.isnan(counts).any(axis=1).sum() - pauses.sum())
    return SampledStream(seen, rate_hz, start_ns, counts, questionable, len(restarts), missing)
