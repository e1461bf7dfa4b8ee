"""The phasors of all of a line's ends at one instant, and the differential current of each phase.

A row of `history.ends` holds the count at which it may be used, then VA VB VC IA IB IC of this end
and of each far one. The rows run behind the relay's own samples by the channel's delay. They pass
the filters of `phasors`, so that all ends have one frequency and one window.
"""

import math

from ied.protection.arithmetic import (
    ROOT2,
    Record,
    Rings,
    dot,
    kernel,
    layout,
    size,
)
from ied.protection.measuring.phasors import LARGEST, window
from linemath.network import RealArray

MOST_ENDS = 6
END_COLUMNS = 6
# Of the charging current that the line's data give. Less is drawn behind a pole that is open, or
# with a reactor that nobody has declared.
MOST_CHARGING = 1.25

_CHANNEL = layout(
    volts_sum=complex,
    amperes_sum=complex,
    squares=float,
    volts=complex,  # carried to the middle of the line
    amperes=complex,
    distortion_a=float,  # what the current holds besides its fundamental
    power=float,  # the mean of its square, unfiltered
    with_differential=float,  # and of its product with the differential current
    now_a=float,
    none=int,  # rows in a row for which that has been next to nothing
    change_v=float,  # instantaneous, against one period before
    change_a=float,
    squared_change_v=float,  # that of the voltage's square
)
_PHASE = layout(
    squares=float,
    total=complex,  # of all ends' currents
    differential=complex,  # that, less what the healthy line may draw
    restraint_a=float,  # the sum of their magnitudes
    distortion_a=float,  # of the total
    offset_a=float,  # and its mean
    least_v=float,
    # Instantaneous, and against one period before:
    change_a=float,  # of the total
    through_a=float,  # the change that enters at one end and leaves at another
)
ENDS = layout(
    received=int,  # rows; the core sets it
    count=int,  # rows taken
    good=int,  # of them, how many in a row had every current
    channel=(_CHANNEL, 3 * MOST_ENDS),  # each end's A, B and C
    phase=(_PHASE, 3),
    v0=float,  # the largest that an end measures
)


@kernel
def count_ends(history: Rings) -> int:
    return int(history.ends.shape[1] // END_COLUMNS)


@kernel
def take_row(own: Record, relay: Record, history: Rings) -> bool:
    """Returns whether there was a further one. A row that lacks a current counts as all zeros."""
    ring, cycle, phasors = history.ends, relay.line.cycle, relay.phasors
    now = (own.count + 1) & (len(ring) - 1)
    if own.count == own.received or ring[now, 0] > phasors.count:
        return False
    own.count += 1
    own.good += 1
    for column in range(1, ring.shape[1]):
        if not abs(ring[now, column]) < LARGEST:
            ring[now, column] = 0.0
            own.good *= (column - 1) % END_COLUMNS < 3
    if not own.good:
        for column in range(1, ring.shape[1]):
            ring[now, column] = 0.0
    then, stride = (own.count - cycle) & (len(ring) - 1), window(relay) - cycle
    for k in range(3):
        _filter_phase(own, relay, ring, k, now, then, stride)
    return True


@kernel
def _filter_phase(
    own: Record, relay: Record, ring: RealArray, k: int, now: int, then: int, stride: int
) -> None:
    phasors, phase, share = relay.phasors, own.phase[k], 1 / relay.line.cycle
    mask, ends, period = len(ring) - 1, ring.shape[1] // END_COLUMNS, 2 * math.pi / phasors.step_rad
    total_now = total_then = total_new = total_old = change_a = changes_a = 0.0
    for end in range(ends):
        total_now += ring[now, END_COLUMNS * end + 4 + k]
        total_then += ring[then, END_COLUMNS * end + 4 + k]
    phase.total, phase.restraint_a, phase.least_v, total_sum = 0j, 0.0, LARGEST, 0j
    for end in range(ends):
        each, v, i = own.channel[3 * end + k], END_COLUMNS * end + 1 + k, END_COLUMNS * end + 4 + k
        new = ring[now, v] + phasors.tap[0] * ring[(now - stride) & mask, v]
        old = ring[then, v] + phasors.tap[0] * ring[(then - stride) & mask, v]
        volts = each.volts_sum * phasors.nominal_turn + (new - old) * ROOT2 * share
        new = ring[now, i] + phasors.tap[1] * ring[(now - stride) & mask, i]
        old = ring[then, i] + phasors.tap[1] * ring[(then - stride) & mask, i]
        amperes = each.amperes_sum * phasors.nominal_turn + (new - old) * ROOT2 * share
        each.volts_sum, each.amperes_sum = volts, amperes
        each.squares += (new * new - old * old) * share
        each.power += (ring[now, i] * ring[now, i] - ring[then, i] * ring[then, i]) * share
        each.with_differential += (ring[now, i] * total_now - ring[then, i] * total_then) * share
        rest = max(each.squares - dot(amperes, amperes), 0.0)
        each.distortion_a = math.sqrt(rest) * size(phasors.direct[1])
        each.amperes = phasors.direct[1] * amperes + phasors.image[1] * amperes.conjugate()
        each.volts = phasors.direct[0] * volts + phasors.image[0] * volts.conjugate()
        each.volts -= 0.5 * relay.line.z1 * each.amperes
        phase.total += each.amperes
        phase.restraint_a += size(each.amperes)
        phase.least_v = min(phase.least_v, size(each.volts))
        total_new, total_old, total_sum = total_new + new, total_old + old, total_sum + amperes
        before_v = _earlier(ring, now, v, period)
        each.change_v = ring[now, v] - before_v
        each.squared_change_v = each.change_v * (ring[now, v] + before_v)
        each.now_a, each.change_a = ring[now, i], ring[now, i] - _earlier(ring, now, i, period)
        change_a, changes_a = change_a + each.change_a, changes_a + abs(each.change_a)
    phase.squares += (total_new * total_new - total_old * total_old) * share
    rest = max(phase.squares - dot(total_sum, total_sum), 0.0)
    phase.distortion_a = math.sqrt(rest) * size(phasors.direct[1])
    phase.offset_a += (total_now - total_then) * share
    comparable = own.good > period + 1
    phase.change_a = abs(change_a) * comparable
    phase.through_a = 0.5 * (changes_a - abs(change_a)) * comparable


@kernel
def _earlier(ring: RealArray, now: int, column: int, back: float) -> float:
    whole, mask = int(back), len(ring) - 1
    later, earlier = ring[(now - whole) & mask, column], ring[(now - whole - 1) & mask, column]
    return float(later + (back - whole) * (earlier - later))


@kernel
def has_slipped(own: Record, relay: Record, ends: int) -> bool:
    """Whether one end's voltages have turned and kept their size, and the other ends felt nothing.

    No event on a line does that. A step in that end's clock does.
    """
    nominal_v, ohms = relay.line.nominal_v, size(relay.line.z1)
    turned_v = most_v = next_v = 0.0
    for end in range(ends):
        change_v = felt_v = squared_v = 0.0
        for k in range(3):
            each = own.channel[3 * end + k]
            change_v, squared_v = change_v + abs(each.change_v), squared_v + each.squared_change_v
            felt_v += abs(each.change_v) + ohms * abs(each.change_a)
        if abs(squared_v) < 0.3 * nominal_v * nominal_v:  # a tenth of the three squares' sum
            turned_v = max(turned_v, change_v)
        most_v, next_v = max(most_v, felt_v), max(next_v, min(most_v, felt_v))
    comparable = own.good > 2 * math.pi / relay.phasors.step_rad + 1
    return bool(comparable and turned_v > 0.4 * nominal_v and next_v < 0.2 * turned_v)


@kernel
def are_in_step(own: Record, ends: int) -> bool:
    """Whether all ends put the voltage at the line's middle within 30° of where this one does."""
    here, agreed = own.channel[0].volts, True
    for end in range(1, ends):
        there = own.channel[3 * end].volts
        agreed &= dot(here, there) > 0.866 * size(here) * size(there)
    return agreed


@kernel
def compensate(own: Record, relay: Record, ends: int, y1: complex, y0: complex) -> None:
    """Take from each differential current as much as these admittances can explain.

    Each end's voltages are tried in turn, since another's may lie behind an open breaker or a blown
    fuse. Charging is reactive, so next to nothing is taken from a resistive fault's current.
    """
    line = relay.line
    for end in range(ends):
        a, b, c = own.channel[3 * end], own.channel[3 * end + 1], own.channel[3 * end + 2]
        v0 = (a.volts + b.volts + c.volts) * (1 / 3)
        v0 -= (line.z0 - line.z1) * (a.amperes + b.amperes + c.amperes) * (1 / 6)
        own.v0 = max(own.v0, size(v0))
        common = y0 * v0 - y1 * (a.volts + b.volts + c.volts) * (1 / 3)
        for k in range(3):
            phase, drawn = own.phase[k], y1 * own.channel[3 * end + k].volts + common
            share = dot(phase.total, drawn) / (dot(drawn, drawn) + 1e-9)
            left = phase.total - drawn * min(max(share, 0.0), MOST_CHARGING)
            if dot(left, left) < dot(phase.differential, phase.differential):
                phase.differential = left
