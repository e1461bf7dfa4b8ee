"""Take one ASDU into a subscription: check it, place it in time, and write its row."""

from processbus.codec import parser as p
from processbus.codec.parser import Ints, Octets, part
from processbus.codec.sv import CHANNEL_OCTETS
from processbus.subscribe import alarms
from processbus.subscribe import state as s

LOST_AFTER_NS = 20_000_000
LATE_NS = 3_000_000  # relays count a frame as lost from about here
_SECOND = 1_000_000_000
_LONG_SILENCE_NS = _SECOND // 2  # from here on, smpCnt alone cannot tell how much was lost
_CLOCK_SLACK_NS = _SECOND // 10
_ACCEPT_DELAY_NS = 10 * _SECOND  # a delay that lasts this long is the new normal
_DRIFT = 5000  # clocks may differ by one part in this many
_DROPPED = -1
_AWAITED_SAMPLES = s.RECENT_SAMPLES // 4  # for which the other LAN may yet bring a lost one


@part
def take_asdu(
    buffer: Octets,
    spans: Ints,
    row: int,
    asdus: int,
    stamp: int,
    redundant: bool,
    stream: int,
    state: Ints,
    notices: Ints,
    samples: Ints,
) -> bool:
    conf_rev = state[stream, s.RX_CONF_REV] = p.number(buffer, spans, row, p.SV_CONF_REV)
    count = p.number(buffer, spans, row, p.SMP_CNT)
    size = spans[row, p.SAMPLE, p.SIZE]
    condition, seen = -1, 0
    if conf_rev != state[stream, s.CONF_REV]:
        condition, seen = alarms.CONF_REV_MISMATCH, conf_rev
    elif size != CHANNEL_OCTETS * state[stream, s.CHANNELS]:
        condition, seen = alarms.DATA_SET_MISMATCH, size // CHANNEL_OCTETS
    elif count >= state[stream, s.RATE]:
        condition, seen = alarms.COUNTER_RANGE, count
    if condition >= 0:
        state[stream, s.REJECTED] += 1
        s.flag(state, notices, stamp, stream, condition, seen)
        return False

    out = notices[0, s.SAMPLE_COUNT]
    checksum, bad = _read_channels(
        buffer, spans[row, p.SAMPLE, p.START], stream, state, samples, out
    )
    index = _place(count, checksum, asdus, stamp, redundant, stream, state, notices)
    if index == _DROPPED:
        return False
    if index >= state[stream, s.NEXT_INDEX]:
        if redundant:
            _give_up_awaited(index, stamp, stream, state, notices)
        state[stream, s.NEXT_INDEX] = index + 1
        state[stream, s.SUSPECT_RUN] = state[stream, s.SWITCHED] = 0
        if row == asdus - 1:  # the earlier ones waited for it
            delay = stamp - sample_time_ns(index, state[stream, s.RATE])
            _watch_delay(delay, stamp, stream, state, notices)
    state[stream, s.RECENT + index % s.RECENT_SAMPLES] = fingerprint(index, checksum)

    synch = p.number(buffer, spans, row, p.SMP_SYNCH)
    if synch == 0:
        s.flag(state, notices, stamp, stream, alarms.NOT_SYNCHRONISED, 0)
    if bad:
        s.flag(state, notices, stamp, stream, alarms.BAD_QUALITY, bad)
    samples[out, s.STREAM] = stream
    samples[out, s.INDEX] = index
    samples[out, s.ARRIVAL] = stamp
    samples[out, s.SYNCH] = synch
    samples[out, s.TWO_LANS] = redundant
    notices[0, s.SAMPLE_COUNT] = out + 1
    return True


@part
def _read_channels(
    buffer: Octets, at: int, stream: int, state: Ints, samples: Ints, out: int
) -> tuple[int, int]:
    """Gives a checksum of the values, and the quality of the used channels that are unusable."""
    width = (samples.shape[1] - s.VALUES) // 2
    channels, unusable_bits = state[stream, s.CHANNELS], state[stream, s.UNUSABLE_BITS]
    checksum = unusable = bad = 0
    for channel in range(width):
        value = quality = 0
        if channel < channels:
            value = p.i32(buffer, at + CHANNEL_OCTETS * channel)
            quality = p.u32(buffer, at + CHANNEL_OCTETS * channel + 4)
        samples[out, s.VALUES + channel] = value
        samples[out, s.VALUES + width + channel] = quality
        checksum = (checksum * 31 + value) & 0xFFFF_FFFF
        if quality & unusable_bits:
            bit = 1 << min(channel, 62)
            unusable |= bit
            bad |= quality if bit & state[stream, s.USED] else 0
    samples[out, s.UNUSABLE] = unusable
    return checksum, bad


@part
def sample_time_ns(index: int, rate: int) -> int:
    seconds, count = divmod(index, rate)
    return seconds * _SECOND + count * _SECOND // rate


@part
def fingerprint(index: int, checksum: int) -> int:
    return (index & 0x3FFF_FFFF | 0x4000_0000) << 32 | checksum


@part
def _place(
    count: int,
    checksum: int,
    asdus: int,
    stamp: int,
    redundant: bool,
    stream: int,
    state: Ints,
    notices: Ints,
) -> int:
    """The sample's index, or _DROPPED. Samples that do not belong together never come out adjacent.

    No sample arrives before it is taken, so one that seems early is no sign of loss. It is an old
    one again, or the counter has jumped, which the next frame has to confirm.
    """
    rate, expected = state[stream, s.RATE], state[stream, s.NEXT_INDEX]
    if state[stream, s.HEARD] == -s.NEVER:
        seconds = max((stamp - sample_time_ns(count, rate) + _SECOND // 2) // _SECOND, 0)
        return _restart_timing(seconds * rate + count, stamp, stream, state)
    ahead = (count - expected) % rate
    index = expected + ahead
    silent = stamp - state[stream, s.HEARD] > _LONG_SILENCE_NS
    confirms = state[stream, s.SUSPECT_RUN] > 0 and count == state[stream, s.SUSPECT]
    if ahead == 0 and not (silent or confirms or state[stream, s.SWITCHED]):
        return int(index)

    delay = stamp - sample_time_ns(index, rate) - state[stream, s.BASELINE]
    if silent:
        index += max((delay + _CLOCK_SLACK_NS) // _SECOND, 0) * rate
    if state[stream, s.SWITCHED]:
        return _DROPPED if index == expected else _restart_timing(index, stamp, stream, state)
    if silent or (delay > -LATE_NS and not confirms):
        if redundant and index - expected <= _AWAITED_SAMPLES:
            for skipped in range(expected, index):
                state[stream, s.RECENT + skipped % s.RECENT_SAMPLES] = -skipped
        elif index > expected:
            _count_missing(index - expected, stamp, stream, state, notices)
        return _restart_timing(index, stamp, stream, state) if silent else int(index)

    if ahead >= rate - s.RECENT_SAMPLES and not confirms:
        old = fingerprint(index - rate, checksum)
        known = state[stream, s.RECENT + (index - rate) % s.RECENT_SAMPLES]
        if known < 0 and known == rate - index:
            return int(index - rate)
        if known == old or known >> 32 != old >> 32:
            drop_copy(known == old, redundant, count, stamp, stream, state, notices)
            return _DROPPED
    state[stream, s.SUSPECT] = (count + 1) % rate
    state[stream, s.SUSPECT_RUN] = state[stream, s.SUSPECT_RUN] + 1 if confirms else 1
    if state[stream, s.SUSPECT_RUN] <= asdus:
        state[stream, s.REJECTED] += 1
        return _DROPPED
    s.flag(state, notices, stamp, stream, alarms.COUNTER_JUMP, count)
    return _restart_timing(index if ahead else index + rate, stamp, stream, state)


@part
def _give_up_awaited(index: int, stamp: int, stream: int, state: Ints, notices: Ints) -> None:
    """Count the samples that neither LAN has brought by the time of this one."""
    first = state[stream, s.NEXT_INDEX] - _AWAITED_SAMPLES
    lost = 0
    for old in range(first, min(index + 1 - _AWAITED_SAMPLES, first + _AWAITED_SAMPLES)):
        if old > 0 and state[stream, s.RECENT + old % s.RECENT_SAMPLES] == -old:
            state[stream, s.RECENT + old % s.RECENT_SAMPLES] = 0
            lost += 1
    if lost:
        _count_missing(lost, stamp, stream, state, notices)


@part
def _count_missing(count: int, stamp: int, stream: int, state: Ints, notices: Ints) -> None:
    state[stream, s.MISSING] += count
    s.flag(state, notices, stamp, stream, alarms.SAMPLES_MISSING, count)


@part
def drop_copy(
    duplicate: bool,
    redundant: bool,
    count: int,
    stamp: int,
    stream: int,
    state: Ints,
    notices: Ints,
) -> None:
    """Account for an old sample or frame. With PRP or HSR, everything is meant to come twice."""
    if redundant:
        state[stream, s.REDUNDANT] += 1
    else:
        state[stream, s.DUPLICATES] += 1
        condition = alarms.DUPLICATE if duplicate else alarms.OUT_OF_ORDER
        s.flag(state, notices, stamp, stream, condition, count)


@part
def _restart_timing(index: int, stamp: int, stream: int, state: Ints) -> int:
    state[stream, s.BASELINE] = stamp - sample_time_ns(index, state[stream, s.RATE])
    state[stream, s.ON_TIME] = stamp
    return index


@part
def _watch_delay(delay: int, stamp: int, stream: int, state: Ints, notices: Ints) -> None:
    """Lateness counts from the least delay seen, so the two clocks need not agree."""
    since = stamp - state[stream, s.ON_TIME]
    baseline = state[stream, s.BASELINE] + max(since, 0) // _DRIFT
    if delay - baseline <= LATE_NS or since > _ACCEPT_DELAY_NS:
        state[stream, s.BASELINE] = delay if since > _ACCEPT_DELAY_NS else min(baseline, delay)
        state[stream, s.ON_TIME] = stamp
    else:
        s.flag(state, notices, stamp, stream, alarms.LATE, (delay - baseline) // 1000)
