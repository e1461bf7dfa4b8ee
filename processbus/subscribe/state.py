"""The tables that the subscriber shares with its kernels, and the alarms' debouncing.

`state` has a row for each stream. `notices` is how kernels tell Python that something happened:
its first row holds the counts of notices and of samples, and a row for each notice follows.
"""

from typing import Any

from processbus.codec.parser import Ints, part
from processbus.subscribe.alarms import CONDITIONS

NEVER = 2**62
NO_SOURCE = NO_STREAM = -1

(
    # From the configuration.
    ETHER_TYPE,
    DESTINATION,
    APPID,
    # Streams are chained by APPID modulo their number. Row n holds the start of chain n.
    CHAIN_START,
    NEXT_IN_CHAIN,
    ADDRESS_BITS,  # row 0 holds the `address_bit` of every stream
    NAME_AT,  # in `octets`
    NAME_SIZE,
    CONF_REV,
    RATE,
    CHANNELS,
    USED,  # the channels whose quality raises an alarm
    START_TIMEOUT,
    HOLD,  # how long a condition must be absent before its alarm clears
    ACCEPT_SIMULATED,
    UNUSABLE_BITS,
    # Of either protocol.
    SOURCE,  # the publisher that is followed
    SIMULATED,
    LIVE,
    HEARD,  # when a frame was last accepted
    DEADLINE,
    RX_CONF_REV,
    RAISED,  # a bit for each condition
    STANDING,  # conditions that hold until Python withdraws them
    # Of SV.
    NEXT_INDEX,
    BASELINE,  # the least of arrival less sample time
    ON_TIME,  # when a sample last came on time
    SWITCHED,  # the publisher has changed since the last sample
    SUSPECT,  # the smpCnt that would confirm a jump
    SUSPECT_RUN,
    # Of GOOSE.
    ST_NUM,
    SQ_NUM,
    STATE_T,
    STATE_HEARD,
    KEPT_AT,  # where the last state's octets are, in `octets`
    KEPT_SIZE,
    # Counters.
    FRAMES,
    MISSING,
    DUPLICATES,
    REDUNDANT,
    MALFORMED_COUNT,
    REJECTED,
    SEEN,  # when each condition was last seen
) = range(43)
RECENT = SEEN + CONDITIONS  # a ring of the last samples' checksums; −index while one is awaited
RECENT_SAMPLES = 512
COLUMNS = RECENT + RECENT_SAMPLES

KEPT_OCTETS = 1536

# Columns of a sample's row. The quality words follow the values.
# TWO_LANS: it came by PRP or HSR, so a sample that it skipped may follow on the other LAN.
STREAM, INDEX, ARRIVAL, SYNCH, UNUSABLE, TWO_LANS, VALUES = range(7)

# A notice is its stamp, stream, kind, subject and a number that was seen.
RAISE, CLEAR, NEW_STATE, EXPIRY = range(4)
NOTICE_COUNT, SAMPLE_COUNT = range(2)
# The most that one frame and the check for silence can bring: a raise and a clear of everything.
NOTICES_PER_STREAM = 2 * CONDITIONS + 4


@part
def address_bit(last_octet: Any) -> Any:
    """Of a destination. Most frames on a shared port are others', and this passes them quickly."""
    return 1 << (last_octet & 63)


@part
def notify(notices: Ints, stamp: int, stream: int, kind: int, subject: int, seen: int) -> None:
    notices[0, NOTICE_COUNT] += 1
    row = notices[0, NOTICE_COUNT]
    notices[row, 0] = stamp
    notices[row, 1] = stream
    notices[row, 2] = kind
    notices[row, 3] = subject
    notices[row, 4] = seen


@part
def flag(state: Ints, notices: Ints, stamp: int, stream: int, condition: int, seen: int) -> None:
    state[stream, SEEN + condition] = stamp
    if not state[stream, RAISED] >> condition & 1:
        state[stream, RAISED] |= 1 << condition
        notify(notices, stamp, stream, RAISE, condition, seen)


@part
def clear_old(state: Ints, notices: Ints, stamp: int, stream: int) -> None:
    if state[stream, RAISED] == 0:
        return
    for condition in range(CONDITIONS):
        old = abs(stamp - state[stream, SEEN + condition]) > state[stream, HOLD]
        if old and (state[stream, RAISED] & ~state[stream, STANDING]) >> condition & 1:
            state[stream, RAISED] ^= 1 << condition
            notify(notices, stamp, stream, CLEAR, condition, 0)
