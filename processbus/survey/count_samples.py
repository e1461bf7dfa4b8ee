"""Count the ASDUs of a stream whose rate nobody has told us."""

import numpy as np
from numpy.typing import NDArray

from processbus.codec import parser as p
from processbus.codec.parser import Ints, Octets, part
from processbus.codec.quality import QUESTIONABLE, VALIDITY
from processbus.codec.sv import CHANNEL_OCTETS
from processbus.ranges import RATES_HZ
from processbus.subscribe.sampled import fingerprint
from processbus.survey import tally as t

FREE_RUNNING = 65536  # a counter that runs free wraps after two octets
COPY = -(2**62)  # in place of a position: a duplicate, or a sample too old to place

_NOT_EARLIER = COPY + 1
_SMALL_GAP = 256  # taken as loss, whatever the stamps say
_SMALLEST_WRAP = 16
_FIRST_COUNTS = 2  # a publisher that restarts counts from 0 or 1
_LONG_SILENCE_NS = 500_000_000
_PAUSE_NS = 5_000_000
_RATE_TOLERANCE = 0.03  # under half the gap between the two closest rates
_PACE_MARGIN = 1.25  # over the samples that a silence can hold
_CLOCK_TOLERANCE = 0.002  # between the publisher's clock and the capture's
_LEAST_INTERVALS = 16  # from which a rate is told


@part
def steady_rate(samples: int, span_ns: int) -> int:
    """The standard rate at which these samples arrived, or 0."""
    for rate in RATES_HZ:
        if span_ns > 0 and abs(samples * 1e9 / span_ns - rate) < _RATE_TOLERANCE * rate:
            return rate
    return 0


@part
def checksum(buffer: Octets, at: int, channels: int) -> int:
    total = 0
    for channel in range(channels):
        total = (total * 31 + p.u32(buffer, at + CHANNEL_OCTETS * channel)) & 0xFFFF_FFFF
    return total


@part
def is_next(count: int, stamp: int, streams: Ints, stream: int) -> bool:
    silence = stamp - streams[stream, t.COUNT_NS]
    return bool(count == streams[stream, t.COUNT] + 1 and silence < _LONG_SILENCE_NS)


@part
def advance(
    count: int,
    stamp: int,
    opens_frame: bool,
    streams: Ints,
    stream: int,
    squares: NDArray[np.float64],
) -> int:
    """Take the sample that follows the newest, and give its position."""
    interval = stamp - streams[stream, t.COUNT_NS]
    streams[stream, t.STEADY_SAMPLES] += 1
    if opens_frame and interval >= 0:
        if streams[stream, t.INTERVALS] == 0 or interval < streams[stream, t.MIN_INTERVAL]:
            streams[stream, t.MIN_INTERVAL] = interval
        streams[stream, t.MAX_INTERVAL] = max(streams[stream, t.MAX_INTERVAL], interval)
        streams[stream, t.INTERVALS] += 1
        streams[stream, t.STEADY_NS] = min(streams[stream, t.STEADY_NS] + interval, 2**61)
        squares[streams[stream, t.SV_NUMBER], t.MAX_CHANNELS] += float(interval) * interval
    return move(1, count, stamp, streams, stream)


@part
def move(step: int, count: int, stamp: int, streams: Ints, stream: int) -> int:
    pause_ns = stamp - streams[stream, t.COUNT_NS]
    if pause_ns > _PAUSE_NS and step > 0:
        backlog_ns = min(_backlog_ns(stamp, streams, stream) + pause_ns, _LONG_SILENCE_NS // 2)
        streams[stream, t.PAUSE_NS], streams[stream, t.PAUSE_END_NS] = backlog_ns, stamp
    streams[stream, t.POSITION] += step
    streams[stream, t.COUNT] = count
    streams[stream, t.MAX_COUNT] = max(streams[stream, t.MAX_COUNT], count)
    streams[stream, t.COUNT_NS] = stamp
    return int(streams[stream, t.POSITION])


@part
def _backlog_ns(stamp: int, streams: Ints, stream: int) -> int:
    """How far behind the publisher may be. Frames lost from its burst leave no gap in time."""
    pause_ns = streams[stream, t.PAUSE_NS]
    return int(pause_ns) if stamp - streams[stream, t.PAUSE_END_NS] <= pause_ns else 0


@part
def _wrap(count: int, rate: int, streams: Ints, stream: int) -> int:
    """Where smpCnt must wrap, from what has been seen so far."""
    highest = max(streams[stream, t.MAX_COUNT], count)
    if streams[stream, t.WRAP] > highest:
        return int(streams[stream, t.WRAP])
    if rate > highest:
        return rate
    for standard in RATES_HZ:
        if standard > highest:
            return FREE_RUNNING if highest < FREE_RUNNING < standard else standard
    return int(max(FREE_RUNNING, highest + 1))


@part
def place_other(
    count: int, check: int, stamp: int, redundant: bool, streams: Ints, stream: int, recent: Ints
) -> int:
    """The position of a sample that does not simply follow the newest, or COPY.

    In turn it is taken for one that follows a loss, for an earlier one, and for a jump of smpCnt.
    """
    last = streams[stream, t.COUNT]
    intervals, span_ns = streams[stream, t.INTERVALS], streams[stream, t.STEADY_NS]
    steady = streams[stream, t.STEADY_SAMPLES]
    rate = steady_rate(steady, span_ns) if intervals >= _LEAST_INTERVALS else 0
    wrap = _wrap(count, rate, streams, stream)
    silence_ns = max(stamp - streams[stream, t.COUNT_NS], 0)
    # In samples. `elapsed` is negative while the pace is unknown.
    most_lost, elapsed, backlog = wrap / 2, -1.0, 0.0
    if span_ns > 0:
        elapsed = silence_ns * (rate / 1e9 if rate else steady / span_ns)
        backlog = _backlog_ns(stamp, streams, stream) / span_ns * steady
        most_lost = min(_SMALL_GAP, most_lost) + _PACE_MARGIN * (elapsed + backlog)
    if count < last and count + wrap - last > most_lost:
        wrap = _wrap(count, 0, streams, stream)  # frames in bursts can look like a higher rate
    step = (count - last - 1) % wrap + 1

    restarts = _is_restart(count, step, wrap, elapsed, backlog)
    if step <= most_lost and not restarts:
        if rate == wrap:  # only the stamps can show that whole seconds are missing
            step += max(int(silence_ns / 1e9 - step / wrap + 0.1), 0) * wrap
        _count_loss(count, step, wrap, streams, stream)
        return move(step, count, stamp, streams, stream)

    back, paused = wrap - step, silence_ns > _PAUSE_NS
    from_top = count == 0 and last == streams[stream, t.MAX_COUNT] and last >= _SMALLEST_WRAP
    has_copies = streams[stream, t.DUPLICATES] + streams[stream, t.REDUNDANT] > 0
    restarts = restarts and (paused or (back > _SMALL_GAP and not has_copies))
    if back < t.RECENT_SAMPLES and not (from_top or restarts):
        position = _place_earlier(back, check, redundant, streams, stream, recent)
        if position != _NOT_EARLIER:
            return position

    if from_top and not paused and streams[stream, t.ODD_WRAP] == last + 1:
        # Twice from the same count: the first time was no restart either.
        streams[stream, t.WRAP] = last + 1
        streams[stream, t.JUMPS] -= 1
        return move(1, count, stamp, streams, stream)
    streams[stream, t.ODD_WRAP] = last + 1 if from_top else 0
    streams[stream, t.JUMPS] += 1
    streams[stream, t.RUN_START] = move(1, count, stamp, streams, stream)
    return int(streams[stream, t.RUN_START])


@part
def _is_restart(count: int, step: int, wrap: int, elapsed: float, backlog: float) -> bool:
    """A count from the beginning is a restart, unless the samples left out fill the silence."""
    if count >= _FIRST_COUNTS or not _SMALLEST_WRAP < step < wrap - _SMALLEST_WRAP:
        return False
    misfit = abs((elapsed - step + wrap / 2) % wrap - wrap / 2)
    return elapsed < 0 or misfit > _SMALLEST_WRAP + backlog + _CLOCK_TOLERANCE * elapsed


@part
def _count_loss(count: int, step: int, wrap: int, streams: Ints, stream: int) -> None:
    last = streams[stream, t.COUNT]
    if count < last and count == 0 and last == wrap - 1:
        streams[stream, t.WRAP] = wrap
    elif count < last and streams[stream, t.WRAP] == 0:
        streams[stream, t.GUESSES] += 1
        streams[stream, t.GUESSED_WRAPS] += wrap
    streams[stream, t.LOST] += step - 1


@part
def _place_earlier(
    back: int, check: int, redundant: bool, streams: Ints, stream: int, recent: Ints
) -> int:
    """COPY for a duplicate, the position of a sample that is out of order, or _NOT_EARLIER."""
    position, run_start = streams[stream, t.POSITION] - back, streams[stream, t.RUN_START]
    known = recent[streams[stream, t.SV_NUMBER], position % t.RECENT_SAMPLES]
    if known == fingerprint(position, check):
        streams[stream, t.REDUNDANT if redundant else t.DUPLICATES] += 1
        return COPY
    is_vacant = known >> 32 != fingerprint(position, 0) >> 32
    if not (is_vacant if position >= run_start else back <= _SMALL_GAP):
        return _NOT_EARLIER
    streams[stream, t.OUT_OF_ORDER] += not redundant
    streams[stream, t.LOST] -= position > run_start
    return int(position) if position > run_start else COPY


@part
def measure(
    buffer: Octets,
    at: int,
    channels: int,
    position: int,
    number: int,
    qualities: Ints,
    squares: NDArray[np.float64],
    window: NDArray[np.float32],
) -> None:
    """Add a sample to its stream's sums. Invalid values are left out."""
    place = position % t.WINDOW_SAMPLES * channels
    for channel in range(channels):
        value = float(p.i32(buffer, at + CHANNEL_OCTETS * channel))
        quality = p.u32(buffer, at + CHANNEL_OCTETS * channel + 4)
        kept = value
        if quality:
            qualities[number, channel, t.QUALITY_BITS] |= quality
            qualities[number, channel, t.NOT_QUALITIES] += quality > 0xFFFF
            if quality & VALIDITY == QUESTIONABLE:
                qualities[number, channel, t.QUESTIONABLE_SAMPLES] += 1
            elif quality & VALIDITY:
                qualities[number, channel, t.INVALID_SAMPLES] += 1
                value, kept = 0.0, np.nan
        squares[number, np.uint64(channel)] += value * value
        window[number, np.uint64(place + channel)] = kept
