"""What can be wrong with a subscription, and how it is said."""

from typing import NamedTuple


class Alarm(NamedTuple):
    code: str
    message: str
    stream: str  # svID or gocbRef
    raised: bool  # False when it clears


# By condition: the code, and the message. The first blank takes the number that was seen.
_TEXTS = (
    ("stream_lost", "nothing received for {} ms. Check the publisher and the link"),
    ("stream_not_heard", "never received. Check the publisher, its address and the VLAN"),
    ("samples_missing", "samples are missing ({} in a row)"),
    ("frames_missing", "frames are missing before stNum {}"),
    ("duplicate", "a frame came twice (counter {}). Look for a loop or a mirror port"),
    ("out_of_order", "a frame came out of order (counter {}) and was dropped"),
    ("counter_jump", "the counter jumped to {}: the publisher restarted or its clock was set"),
    ("counter_out_of_range", "smpCnt {} is beyond the sample rate. Check smpRate in the SCD"),
    ("samples_late", "samples arrive {} µs later than usual"),
    ("bad_quality", "data is marked invalid, questionable or test (quality {:04X})"),
    ("not_synchronised", "smpSynch is 0, so its samples cannot be aligned with other streams"),
    ("conf_rev_mismatch", "confRev is {}, which the SCD does not say. Its data is not used"),
    ("data_set_mismatch", "the data set ({} entries) is not the SCD's. Its data is not used"),
    ("needs_commissioning", "the publisher sets ndsCom. Its data is not used"),
    ("malformed_frames", "malformed frames arrive at its address, and are dropped"),
    ("two_publishers", "a second publisher, {:012X}, sends this stream, and is ignored"),
)
CONDITIONS = len(_TEXTS)
(
    LOST,
    NOT_HEARD,
    SAMPLES_MISSING,
    FRAMES_MISSING,
    DUPLICATE,
    OUT_OF_ORDER,
    COUNTER_JUMP,
    COUNTER_RANGE,
    LATE,
    BAD_QUALITY,
    NOT_SYNCHRONISED,
    CONF_REV_MISMATCH,
    DATA_SET_MISMATCH,
    NEEDS_COMMISSIONING,
    MALFORMED_FRAMES,
    TWO_PUBLISHERS,
) = range(CONDITIONS)


def raised(condition: int, stream: str, seen: int) -> Alarm:
    code, text = _TEXTS[condition]
    return Alarm(code, f"{stream}: {text.format(seen)}.", stream, True)


def cleared(condition: int, stream: str) -> Alarm:
    code, _ = _TEXTS[condition]
    return Alarm(code, f"{stream}: {code.replace('_', ' ')} has cleared.", stream, False)
