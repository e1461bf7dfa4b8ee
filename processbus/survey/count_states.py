"""Count the frames of a GOOSE stream, and each of its states once."""

from processbus.codec import parser as p
from processbus.codec.parser import Ints, Octets, part
from processbus.subscribe.events import counter_steps
from processbus.survey import tally as t

_SEEN_BITS = 62
_COPY_WINDOW_NS = 400_000_000


@part
def digest(buffer: Octets, at: int, size: int, seed: int) -> int:
    for octet in range(at, at + size):
        seed = (seed * 33 + (seed >> 47) + p.u8(buffer, octet)) & 0xFF_FFFF_FFFF_FFFF
    return seed


@part
def count_goose(
    buffer: Octets,
    spans: Ints,
    stamp: int,
    redundant: bool,
    streams: Ints,
    stream: int,
    states: Ints,
) -> bool:
    """Whether the frame is an event: the first that is seen of a new state."""
    st_num, sq_num = p.number(buffer, spans, 0, p.ST_NUM), p.number(buffer, spans, 0, p.SQ_NUM)
    time = p.unsigned(buffer, spans[0, p.T, p.START], 7)
    state_hash = digest(buffer, spans[0, p.BODY, p.START], spans[0, p.BODY, p.SIZE], st_num)
    tal_ms = streams[stream, t.TAL_MS]
    if tal_ms and (stamp - streams[stream, t.LAST_NS]) // 1_000_000 > tal_ms:
        streams[stream, t.EXPIRIES] += 1
    streams[stream, t.ST_NUM] = st_num
    streams[stream, t.NDS_COM] += p.number(buffer, spans, 0, p.NDS_COM) != 0

    known, current = min(streams[stream, t.STATES], t.RECENT_STATES), streams[stream, t.CURRENT]
    for place in range(known):
        is_recent = (
            place == current or abs(stamp - states[stream, place, t.STATE_NS]) < _COPY_WINDOW_NS
        )
        if is_recent and states[stream, place, t.FINGERPRINT] == state_hash:
            # Some publishers put the time of sending in t, so t does not make a state.
            restarted = time != states[stream, place, t.STATE_T] and (
                counter_steps(states[stream, place, t.HIGHEST_SQ], sq_num) < 0
                and stamp - states[stream, place, t.STATE_NS] > _COPY_WINDOW_NS
            )
            if not restarted:
                if _count_repeat(sq_num, stamp, redundant, streams, stream, states, place):
                    streams[stream, t.TAL_MS] = p.number(buffer, spans, 0, p.TAL)
                return False

    silent_changes = streams[stream, t.SILENT_CHANGES]
    is_newest = known == 0 or _count_change(st_num, sq_num, time, stamp, streams, stream, states)
    place = streams[stream, t.STATES] % t.RECENT_STATES
    streams[stream, t.STATES] += 1
    if is_newest or place == current:
        streams[stream, t.CURRENT] = place
        streams[stream, t.TAL_MS] = p.number(buffer, spans, 0, p.TAL)
    states[stream, place, t.FINGERPRINT] = state_hash
    states[stream, place, t.STATE_NUM] = st_num
    states[stream, place, t.STATE_T] = time
    states[stream, place, t.HIGHEST_SQ] = sq_num
    states[stream, place, t.SEEN_SQ] = 1
    states[stream, place, t.STATE_NS] = stamp
    # A publisher that leaves stNum at 0 has no other way to show an event.
    return bool(streams[stream, t.SILENT_CHANGES] == silent_changes or st_num == 0)


@part
def _count_repeat(
    sq_num: int, stamp: int, redundant: bool, streams: Ints, stream: int, states: Ints, place: int
) -> bool:
    """Whether it is the stream's newest frame. SEEN_SQ has a bit for each recent sqNum."""
    step = counter_steps(states[stream, place, t.HIGHEST_SQ], sq_num)
    seen = states[stream, place, t.SEEN_SQ]
    if step <= 0 and stamp - states[stream, place, t.STATE_NS] < _COPY_WINDOW_NS:
        if -step >= _SEEN_BITS or seen >> -step & 1:
            streams[stream, t.REDUNDANT if redundant else t.DUPLICATES] += 1
        else:
            streams[stream, t.OUT_OF_ORDER] += not redundant
            streams[stream, t.LOST] -= seen >> -step != 0
            states[stream, place, t.SEEN_SQ] |= 1 << -step
        return False
    streams[stream, t.LOST] += max(step - 1, 0)
    streams[stream, t.JUMPS] += step < 0
    kept = (seen & (1 << _SEEN_BITS - step) - 1) << step if 0 < step < _SEEN_BITS else 0
    states[stream, place, t.SEEN_SQ] = kept | 1
    states[stream, place, t.HIGHEST_SQ] = sq_num
    states[stream, place, t.STATE_NS] = stamp
    return bool(place == streams[stream, t.CURRENT])


@part
def _count_change(
    st_num: int, sq_num: int, time: int, stamp: int, streams: Ints, stream: int, states: Ints
) -> bool:
    """Whether the new state is later than the current one."""
    current = streams[stream, t.CURRENT]
    step = counter_steps(states[stream, current, t.STATE_NUM], st_num)
    recent = stamp - states[stream, current, t.STATE_NS] < _COPY_WINDOW_NS
    if -t.RECENT_STATES < step < 0 and recent and time <= states[stream, current, t.STATE_T]:
        streams[stream, t.OUT_OF_ORDER] += 1
        streams[stream, t.LOST] = max(streams[stream, t.LOST] - 1, 0)
        return False
    if step > 0:
        streams[stream, t.LOST] += step - 1 + max(sq_num - 1, 0)
    elif step == 0 and sq_num >= states[stream, current, t.HIGHEST_SQ]:
        streams[stream, t.SILENT_CHANGES] += 1
    else:
        streams[stream, t.JUMPS] += 1
    return True
