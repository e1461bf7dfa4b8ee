"""Take one GOOSE frame into a subscription. Only a new state is passed on to be decoded."""

from processbus.codec import parser as p
from processbus.codec.goose import MAX_COUNTER
from processbus.codec.parser import Ints, Octets, part
from processbus.subscribe import alarms
from processbus.subscribe import state as s
from processbus.subscribe.sampled import drop_copy

_COPY_WINDOW_NS = 400_000_000  # how long PRP remembers a frame
_STATE_FIELDS = (p.T, p.CONF_REV, p.NDS_COM, p.ENTRIES, p.BODY)


@part
def take_goose(
    buffer: Octets,
    spans: Ints,
    frame: int,
    stamp: int,
    redundant: bool,
    stream: int,
    state: Ints,
    octets: Octets,
    notices: Ints,
) -> bool:
    st_num, sq_num = p.number(buffer, spans, 0, p.ST_NUM), p.number(buffer, spans, 0, p.SQ_NUM)
    t = p.unsigned(buffer, spans[0, p.T, p.START], 7)
    following = state[stream, s.LIVE] != 0 and state[stream, s.SWITCHED] == 0
    states, repeats = (
        counter_steps(state[stream, s.ST_NUM], st_num),
        counter_steps(state[stream, s.SQ_NUM], sq_num),
    )
    # A publisher that restarts with its clock reset looks old too, but begins at 1.
    restarted = st_num <= 1 and stamp - state[stream, s.STATE_HEARD] > _COPY_WINDOW_NS
    if following and states < 0 and t <= state[stream, s.STATE_T] and not restarted:
        drop_copy(False, redundant, st_num, stamp, stream, state, notices)
        return False

    changed = _keep_state(buffer, spans, stream, state, octets) or states != 0
    recent = abs(stamp - state[stream, s.HEARD]) < _COPY_WINDOW_NS
    if following and recent and not changed and repeats <= 0:
        drop_copy(repeats == 0, redundant, sq_num, stamp, stream, state, notices)
        return False
    if following:
        # Some publishers give a new state's first frame sqNum 1.
        missing = repeats - 1 if states == 0 else states - 1 + max(sq_num - 1, 0)
        if states < 0 or (states == 0 and repeats < 0):
            s.flag(state, notices, stamp, stream, alarms.COUNTER_JUMP, st_num if states else sq_num)
        elif missing > 0:
            state[stream, s.MISSING] += missing
            s.flag(state, notices, stamp, stream, alarms.FRAMES_MISSING, st_num)
    if changed or not following:
        state[stream, s.STATE_HEARD] = stamp
        s.notify(notices, stamp, stream, s.NEW_STATE, frame, 0)
    state[stream, s.ST_NUM] = st_num
    state[stream, s.SQ_NUM] = sq_num
    state[stream, s.STATE_T] = t
    state[stream, s.SWITCHED] = 0
    state[stream, s.RX_CONF_REV] = p.number(buffer, spans, 0, p.CONF_REV)
    return True


@part
def counter_steps(before: int, now: int) -> int:
    """How far a counter has moved, either way. It rolls over to 1, so its cycle is MAX_COUNTER."""
    half = MAX_COUNTER // 2
    return (now - before + half) % MAX_COUNTER - half


@part
def _keep_state(buffer: Octets, spans: Ints, stream: int, state: Ints, octets: Octets) -> bool:
    """Keep the fields that make up the state, and say whether they differ from the last."""
    kept, size, changed = state[stream, s.KEPT_AT], 0, False
    for field in _STATE_FIELDS:
        start = spans[0, field, p.START]
        for at in range(start, start + spans[0, field, p.SIZE]):
            if size == s.KEPT_OCTETS:  # a jumbo frame: always decoded
                return True
            if octets[kept + size] != buffer[at]:
                octets[kept + size], changed = buffer[at], True
            size += 1
    changed = changed or size != state[stream, s.KEPT_SIZE]
    state[stream, s.KEPT_SIZE] = size
    return changed
