"""The synchronism check: whether an open breaker may close, by phase A's voltage on both sides."""

import cmath
import math

from ied.protection.arithmetic import (
    ROOT2,
    SYNC_COLUMN,
    TIMER,
    Record,
    Rings,
    delay,
    kernel,
    sample,
    size,
)
from scl.declarations import Basis, BinaryOutput, ProtectionElement, Setting

_DEAD_PU, _LIVE_PU = 0.35, 0.7
_READINGS = 4  # in a row, half a cycle apart
_RINGING_SHARE = 0.06  # of the frequency. No system runs so far off; a dead line's reactors do.
_FOLLOWING_MS = 400.0


@kernel
def _step(own: Record, relay: Record, history: Rings) -> None:
    span, nominal_v = relay.line.cycle // 2, relay.line.nominal_v
    if relay.phasors.count % span:
        return
    in_step = dead = False
    known = relay.phasors.good > 4 * span and not relay.fuse_failure.lost & 1
    if own.enabled and relay.supervision.breaker_open and known:
        bus, line = _phasor(relay, history, 0), _phasor(relay, history, SYNC_COLUMN)
        if own.line_side_vts:
            bus, line = line, bus
        across, before = line * bus.conjugate(), own.across
        own.across = across
        slip_hz = (
            cmath.phase(across * before.conjugate()) * relay.line.per_ms * 500 / math.pi / span
        )
        own.angle_deg, own.slip_hz = math.degrees(cmath.phase(across)), slip_hz
        own.bus_pu, own.line_pu = size(bus) / nominal_v, size(line) / nominal_v
        in_step = own.line_pu > _LIVE_PU and (own.bus_pu < _DEAD_PU or _within_limits(own))
        ringing = abs(slip_hz) > _RINGING_SHARE * relay.line.per_ms * 1e3 / relay.line.cycle
        leads = own.dead_line_delay_ms == 0 and own.bus_pu > _LIVE_PU
        dead = own.line_pu < _DEAD_PU or (ringing and leads)
    own.release = delay(own.released, in_step, 1.0 * _READINGS, 0.0)
    own.dead = delay(own.died, dead, 1.0 * _READINGS, 0.0)


@kernel
def _within_limits(own: Record) -> bool:
    return bool(
        own.bus_pu > _LIVE_PU
        and abs(own.line_pu - own.bus_pu) <= own.most_difference_pu
        and abs(own.angle_deg) <= own.most_angle_deg
        and abs(own.slip_hz) <= own.most_slip_hz
    )


@kernel
def _phasor(relay: Record, history: Rings, column: int) -> complex:
    """Weighted over two cycles, so that it holds off the nominal frequency too."""
    count, total, turn = 2 * relay.line.cycle, 0j, 1 + 0j
    for back in range(count):
        weight = math.sin(math.pi * (back + 0.5) / count) ** 2
        total += turn * (weight * sample(relay, history, column, back))
        turn *= relay.phasors.turn
    return complex(total * (2 * ROOT2 / count))


def _dead_line_delay_ms(basis: Basis) -> float:
    """The ends take turns, or two would find the line dead and close together."""
    return _FOLLOWING_MS * basis.network.ends(basis.terminal.circuit).index(basis.terminal)


SYNCHRONISM = ProtectionElement(
    "synchronism",
    "Synchronism check",
    _step,
    nodes={"RSYN1": "Synchronism check"},
    settings={
        "enabled": Setting("On", True, key="synchronism_check", stored="RSYN1.Mod"),
        "most_angle_deg": Setting(
            "Greatest angle", 40.0, "degrees", (1, 90), key="sync_angle_deg", stored="RSYN1.DifAng"
        ),
        "most_slip_hz": Setting(
            "Greatest slip", 0.2, "Hz", (0.003, 2), key="sync_slip_hz", stored="RSYN1.DifHz"
        ),
        "most_difference_pu": Setting(
            "Greatest difference in voltage", 0.3, "pu", (0.02, 1), key="sync_voltage_pu"
        ),
        "dead_line_delay_ms": Setting(
            "Further wait before closing on to a dead line",
            _dead_line_delay_ms,
            "ms",
            (0, 6e4),
            key="dead_line_delay_ms",
        ),
        "line_side_vts": Setting(
            "The three VTs are on the line's side", lambda basis: basis.line_side_vts, type=bool
        ),
    },
    outputs={
        "release": BinaryOutput("Synchronism", "RSYN1.Rel"),  # or a live line and a dead bus
        "dead": BinaryOutput("No line voltage"),
    },
    state={"across": complex, "released": TIMER, "died": TIMER}
    | dict.fromkeys(("angle_deg", "slip_hz", "bus_pu", "line_pu"), float),
)
