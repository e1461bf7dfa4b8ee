"""The subscriber's kernel: match each frame to its stream, and watch for silence."""

from processbus.codec import parser as p
from processbus.codec.link import SV_TYPE
from processbus.codec.parser import Ints, Octets, kernel, part
from processbus.codec.sv import MAX_ASDUS
from processbus.frames import LENGTH, OFFSET, STAMP
from processbus.subscribe import alarms
from processbus.subscribe import state as s
from processbus.subscribe.events import take_goose
from processbus.subscribe.sampled import LOST_AFTER_NS, take_asdu

_CLOCK_STEP_NS = 1_000_000_000


@kernel
def receive(
    buffer: Octets,
    table: Ints,
    first: int,
    now: int,
    state: Ints,
    octets: Octets,
    spans: Ints,
    notices: Ints,
    samples: Ints,
) -> tuple[int, int, int, int]:
    """Take frames from row `first` on, until one brings notices or `samples` may not hold it.

    Gives the next row to take, the counts of samples and of notices, and after the last row the
    earliest deadline.
    """
    notices[0, s.NOTICE_COUNT] = 0
    if first == 0:
        notices[0, s.SAMPLE_COUNT] = 0
    frame, addresses = first, state[0, s.ADDRESS_BITS] if len(state) else 0
    while frame < len(table) and notices[0, s.NOTICE_COUNT] == 0:
        if notices[0, s.SAMPLE_COUNT] + MAX_ASDUS > len(samples):
            break
        start, length = table[frame, OFFSET], table[frame, LENGTH]
        if length >= 6 and addresses & s.address_bit(p.u8(buffer, start + 5)):
            _take_frame(buffer, table, frame, state, octets, spans, notices, samples)
        frame += 1
    deadline = s.NEVER
    if frame == len(table):
        for stream in range(len(state)):
            if state[stream, s.HEARD] - now > _CLOCK_STEP_NS:  # the clock was stepped back
                state[stream, s.DEADLINE] -= state[stream, s.HEARD] - now
                state[stream, s.HEARD] = now
            _check_deadline(now, stream, state, notices)
            deadline = min(deadline, state[stream, s.DEADLINE])
    return frame, notices[0, s.SAMPLE_COUNT], notices[0, s.NOTICE_COUNT], deadline


@part
def _take_frame(
    buffer: Octets,
    table: Ints,
    frame: int,
    state: Ints,
    octets: Octets,
    spans: Ints,
    notices: Ints,
    samples: Ints,
) -> None:
    start, stamp = table[frame, OFFSET], table[frame, STAMP]
    end = start + table[frame, LENGTH]
    ether_type, at, _, hsr = p.parse_link(buffer, start, end)
    if ether_type == 0 or at + 2 > end:
        return
    destination, appid = p.mac(buffer, start), p.u16(buffer, at)
    chained = state[appid % len(state), s.CHAIN_START]
    first = _next_at_address(chained, ether_type, destination, appid, state)
    if first == s.NO_STREAM:
        return
    rows = p.parse_pdu(buffer, at, end, ether_type, spans)
    if rows == p.MALFORMED:
        state[first, s.MALFORMED_COUNT] += 1
        s.flag(state, notices, stamp, first, alarms.MALFORMED_FRAMES, 0)
        return
    redundant = hsr or p.has_prp_trailer(buffer, at, end)
    simulated = p.is_simulated(buffer, at, ether_type, spans)
    source, counted = p.mac(buffer, start + 6), -1
    for row in range(rows):
        stream = first
        while stream != s.NO_STREAM and not _is_named(buffer, spans, row, stream, state, octets):
            chained = state[stream, s.NEXT_IN_CHAIN]
            stream = _next_at_address(chained, ether_type, destination, appid, state)
        if stream == s.NO_STREAM:
            continue
        if stream != counted:
            state[stream, s.FRAMES] += 1
            counted = stream
        _check_deadline(stamp, stream, state, notices)
        if not _is_followed(source, simulated, stamp, stream, state, notices):
            state[stream, s.REJECTED] += 1
        elif ether_type == SV_TYPE:
            if take_asdu(
                buffer, spans, row, rows, stamp, redundant, stream, state, notices, samples
            ):
                _keep_alive(LOST_AFTER_NS, stamp, stream, state, notices)
        elif take_goose(buffer, spans, frame, stamp, redundant, stream, state, octets, notices):
            # Some publishers leave the time allowed to live at 0.
            tal_ns = p.number(buffer, spans, 0, p.TAL) * 1_000_000 or state[stream, s.START_TIMEOUT]
            _keep_alive(tal_ns, stamp, stream, state, notices)


@part
def _next_at_address(
    stream: int, ether_type: int, destination: int, appid: int, state: Ints
) -> int:
    """From `stream` on along its chain."""
    while stream != s.NO_STREAM and not (
        state[stream, s.APPID] == appid
        and state[stream, s.ETHER_TYPE] == ether_type
        # Cooked captures do not keep the destination.
        and (state[stream, s.DESTINATION] == destination or destination == 0)
    ):
        stream = state[stream, s.NEXT_IN_CHAIN]
    return stream


@part
def _is_named(
    buffer: Octets, spans: Ints, row: int, stream: int, state: Ints, octets: Octets
) -> bool:
    size = spans[row, p.NAME, p.SIZE]
    return bool(
        size == state[stream, s.NAME_SIZE]
        and p.same(buffer, spans[row, p.NAME, p.START], octets, state[stream, s.NAME_AT], size)
    )


@part
def _is_followed(
    source: int, simulated: bool, stamp: int, stream: int, state: Ints, notices: Ints
) -> bool:
    """Choose the publisher: a simulated one where that is allowed, and else the first heard."""
    if simulated != (state[stream, s.SIMULATED] != 0):
        if not (simulated and state[stream, s.ACCEPT_SIMULATED]):
            state[stream, s.SEEN + alarms.IGNORED_BY_SIM] = stamp
            if not state[stream, s.LIVE] and state[stream, s.DEADLINE] == s.NEVER:  # and overdue
                s.flag(state, notices, stamp, stream, alarms.IGNORED_BY_SIM, 0)
            return False
        state[stream, s.SIMULATED], state[stream, s.SOURCE] = 1, s.NO_SOURCE
    if source != state[stream, s.SOURCE]:
        if state[stream, s.LIVE] and state[stream, s.SOURCE] != s.NO_SOURCE:
            s.flag(state, notices, stamp, stream, alarms.TWO_PUBLISHERS, source)
            return False
        state[stream, s.SOURCE], state[stream, s.SWITCHED] = source, 1
    return True


@part
def _keep_alive(span_ns: int, stamp: int, stream: int, state: Ints, notices: Ints) -> None:
    if not state[stream, s.LIVE]:  # these alarms' hold counts from the stream's return
        state[stream, s.SEEN + alarms.LOST] = state[stream, s.SEEN + alarms.NOT_HEARD] = stamp
    state[stream, s.LIVE] = 1
    state[stream, s.HEARD] = stamp
    state[stream, s.DEADLINE] = stamp + span_ns
    s.clear_old(state, notices, stamp, stream)


@part
def _check_deadline(now: int, stream: int, state: Ints, notices: Ints) -> None:
    """What expires is stamped with its deadline, so that batching changes nothing."""
    deadline = state[stream, s.DEADLINE]
    if now <= deadline:
        return
    state[stream, s.DEADLINE] = s.NEVER
    if state[stream, s.LIVE]:
        state[stream, s.LIVE] = 0
        silence_ms = (deadline - state[stream, s.HEARD]) // 1_000_000
        s.flag(state, notices, deadline, stream, alarms.LOST, silence_ms)
        s.notify(notices, deadline, stream, s.EXPIRY, 0, 0)
    else:
        s.flag(state, notices, deadline, stream, alarms.NOT_HEARD, 0)
