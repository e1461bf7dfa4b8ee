"""Comparison of the size of the ends' currents: the last resort, which needs no voltage.

What enters a healthy line leaves it. An end whose fault current has lasted with no trip tells the
others the least that it carries, and each that carries far less answers with a permissive. That
needs no clock, direction or memory, and nothing is sent in normal service.

The asking end trips only while its current is above all that it has told of late. So an answer to a
value that has since been corrected trips nothing.
"""

from ied.protection.arithmetic import ALL_PHASES, TIMER, Record, Rings, delay, kernel, size
from ied.protection.measuring.phasors import is_distorted
from scl.declarations import (
    AnalogueInput,
    AnalogueOutput,
    Basis,
    BinaryInput,
    BinaryOutput,
    Peer,
    ProtectionElement,
    Setting,
    Trip,
    TripKind,
)

_MOST_THROUGH = 0.7  # of the current, that may come out at all far ends together
_SHUNT_PU = 1.5  # of the voltage on all that lies between the CTs, in a sound phase
_LOW_PU = 0.7
_LEAST_CURRENTS = 2  # times the least current of a loop
_ASKING_CYCLES = 4.0  # for the schemes that know the phases and the direction
_RETELLING_CYCLES = 0.5  # at the soonest, since in a slip the current never rests
_ANSWER_CYCLES, _OPERATE_CYCLES = 1.25, 0.75
_STALE_CYCLES = 10  # for which a correction may be lost or on its way
_DISTURBED_CYCLES, _START_CYCLES = 60, 3
_TOLD_SHARE, _RETOLD_SHARE = 0.9, 0.75
_NOTHING_A = 1e-3  # a value of 0 has not been measured


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    if not own.enabled or relay.scheme.pilot.none:
        return
    line, told = relay.line, own.least
    longest = relay.zone2.delay_ms * line.per_ms
    delay(own.long_behind, relay.direction.reverse, longest, _ASKING_CYCLES * line.cycle)
    amperes = _unexplained_a(relay)
    lasting = delay(own.faulted, amperes > 0, _ASKING_CYCLES * line.cycle, 0.0)
    amperes = amperes if lasting else _NOTHING_A
    own.since_told += 1
    outdated = not _RETOLD_SHARE * amperes < told.value <= amperes
    if outdated and (own.since_told > _RETELLING_CYCLES * line.cycle or not lasting):
        told.value, told.changes = _TOLD_SHARE * amperes, (told.changes + 1) & 0xFF
        own.since_told = 0
    if told.value >= own.highest_a or own.highest_age > _STALE_CYCLES * line.cycle:
        own.highest_a, own.highest_age = told.value, 0
    own.highest_age += 1
    wait = _ANSWER_CYCLES * line.cycle + relay.scheme.channel_delay
    own.send = delay(own.answer, _carries_far_less(own, relay), wait, 0.0)
    agreed = lasting and own.highest_a <= amperes and own.permissive.common != 0
    wait = _OPERATE_CYCLES * line.cycle + relay.scheme.channel_delay
    own.operate = delay(own.agreed, agreed, wait, 0.0)


@kernel
def _unexplained_a(relay: Record) -> float:
    """What must come out of a healthy line, of a current that may be a fault's. Else 0."""
    phasors, bay, line = relay.phasors, relay.supervision, relay.line
    if not phasors.measuring or relay.trip.on or bay.breaker_open:
        return 0.0
    if _is_behind(relay) and not relay.switch_onto_fault.far_open.common:
        return 0.0
    amperes = phasors.largest_a - _SHUNT_PU * line.nominal_v * relay.by_phase.shunt_s
    return float(amperes) if _is_a_faults(relay, amperes) else 0.0


@kernel
def _is_behind(relay: Record) -> bool:
    """Where an end knows that, CTs that are shorted or of the wrong ratio are not believed.

    A fault that is truly there does not outlast zone 2.
    """
    guessed = relay.fuse_failure.lost and relay.disturbance.switched
    guessed = guessed or relay.current_balance.long_behind.on
    return bool(relay.direction.reverse and not guessed and not relay.supervision.breaker_open)


@kernel
def _is_a_faults(relay: Record, amperes: float) -> bool:
    """More than any load, at a voltage that has fallen, or unbalanced and with nowhere to go."""
    bay, line, i = relay.supervision, relay.line, relay.phasors.i
    # All fuses may only seem blown, after a fault at the VTs whose start went unseen.
    low = bay.least_v < _LOW_PU * line.nominal_v and relay.fuse_failure.lost in (0, ALL_PHASES)
    low = low or bay.breaker_open
    stub = relay.switch_onto_fault.far_open.common and size(i[2]) > 0.5 * size(i[1])
    heavy = amperes * line.load_ohm > line.nominal_v
    return bool(heavy or ((low or stub) and amperes > _LEAST_CURRENTS * line.min_a))


@kernel
def _carries_far_less(own: Record, relay: Record) -> bool:
    """Only a CT that is sound can say so, at an end that the fault has disturbed."""
    phasors, line, asked_a = relay.phasors, relay.line, own.far_least.total
    if not (own.far_least.good and phasors.measuring and _is_a_faults(relay, asked_a)):
        return False
    doubted = relay.ct_failure.lost or relay.power_balance.standing or relay.supervision.late
    if is_distorted(relay) or doubted or _is_behind(relay):
        return False
    since = min(_DISTURBED_CYCLES * line.cycle, phasors.count - _START_CYCLES * line.cycle)
    disturbed = relay.disturbance.quiet < since or relay.fuse_failure.lost
    less = phasors.largest_a + phasors.distortion_a < own.share * asked_a
    return bool(less and (disturbed or relay.supervision.breaker_open))


def _share(basis: Basis) -> float:
    """On a tapped line an end hears the sum of all that ask."""
    others = len(basis.network.remotes(basis.terminal))
    return _MOST_THROUGH / (others + _MOST_THROUGH * (others - 1))


_PERMISSIVE, _CURRENT = "AmpPSCH1.TxPrm", "AmpGGIO1.AnIn1"
CURRENT_BALANCE = ProtectionElement(
    "current_balance",
    "Current balance",
    _step,
    nodes={
        "AmpPSCH1": "Comparison of the size of the ends' currents",
        "AmpGGIO1": "The least that this end carries of a lasting fault current, in amperes",
    },
    settings={
        "enabled": Setting("On", True, key="current_balance", stored="AmpPSCH1.Mod"),
        "share": Setting(
            "Most of the far ends' current that is far less", _share, follows_line=True
        ),
    },
    inputs={
        "permissive": BinaryInput(
            "Current permissive received", Peer.FAR_ENDS, _PERMISSIVE, "AmpPrm"
        ),
        "far_least": AnalogueInput("", Peer.FAR_ENDS, _CURRENT, "Amp"),
    },
    outputs={
        "send": BinaryOutput("Send current permissive", _PERMISSIVE, sent_to=Peer.FAR_ENDS),
        "least": AnalogueOutput("", _CURRENT, sent_to=Peer.FAR_ENDS),
        "operate": BinaryOutput(
            "Current balance operate",
            "AmpPSCH1.Op",
            trip=Trip("Current balance", TripKind.INSTANT),
        ),
    },
    state={"since_told": int, "highest_a": float, "highest_age": int}
    | dict.fromkeys(("long_behind", "faulted", "answer", "agreed"), TIMER),
)
