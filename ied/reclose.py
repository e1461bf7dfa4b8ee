"""One reclosure, of one pole or three, unless the fault may lie where that is forbidden.

That rule is Calero's, III.A. Three poles close only once the synchronism check releases them.
"""

from enum import Enum, auto

from ied.bay import Bay
from ied.events import RecloseEvent
from ied.protection import signal_map
from linemath.location.result import Location, touches_no_reclose
from processbus.wiring import Signal
from scl import signals
from scl.declarations import Trip, TripKind
from scl.signals import RecloseStatus

SYNCHRONISM_WAIT_S = 1.0
_PULSE_S = 0.1
_SUCCESS_SHOWN_S = 1.0
# A trip this soon after a closure is for a fault that was there before, such as an earth left on.
_CLOSING_S = 0.2
_EVOLVING_S = 0.2  # a fault that spreads later than this is a second one
_POLL_CYCLES = 0.25


class _State(Enum):
    READY = auto()
    DEAD_TIME = auto()
    RECLAIMING = auto()
    LOCKED_OUT = auto()  # until someone else closes the breaker


# AutoRecSt in each state, and after a lock-out from it.
_STATUS = {
    _State.READY: (RecloseStatus.READY, RecloseStatus.NOT_READY),
    _State.DEAD_TIME: (RecloseStatus.IN_PROGRESS, RecloseStatus.ABORTED),
    _State.RECLAIMING: (RecloseStatus.WAIT_TO_COMPLETE, RecloseStatus.UNSUCCESSFUL),
}


class Recloser:
    def __init__(self, bay: Bay) -> None:
        self._bay = bay
        self._settings = bay.config.reclose
        check = bay.config.protection.initial.synchronism
        wanted = self._settings.enabled and check.enabled
        wanted = wanted and "synchronism" not in bay.config.protection.absent
        self.lacks_sync_voltage = wanted and signals.SYNC_VOLTAGE not in bay.config.samples
        self._checks = wanted and not self.lacks_sync_voltage
        self._dead_line_delay_s: float = check.dead_line_delay_ms / 1e3
        self._state = _State.READY
        self._status = RecloseStatus.READY
        self._location: Location | None = None
        self._poles = ""  # that are to be closed
        self._tripped_index = 0
        self._breaker_opened = False  # since the trip
        self._breaker_closed = False  # since the order to close
        self._was_open = False  # within the last _CLOSING_S

    def tripped(self, cause: Trip, poles: str) -> None:
        if not self._settings.enabled or self._state is _State.LOCKED_OUT:
            return
        if self._state is _State.RECLAIMING:
            self._lock_out("The line tripped again within the reclaim time.")
        elif self._state is _State.DEAD_TIME and self._since_trip_s > _EVOLVING_S:
            self._lock_out("The line tripped again within the dead time.")
        elif self._was_open and self._state is _State.READY:
            self._lock_out("The breaker was open, or had just been closed onto the fault.")
        elif cause.kind is not TripKind.INSTANT:
            self._lock_out(f"A trip by {cause.label} starts no reclosure.")
        else:
            if self._state is _State.READY:
                self._location = None
            clock, dead_time_s = self._bay.clock, self._settings.dead_time_s
            self._poles, self._tripped_index, self._breaker_opened = poles, clock.index, False
            self._enter(_State.DEAD_TIME)
            of_pole = f", for pole {poles}" if len(poles) == 1 else ""
            self._report("started", f"Dead time of {dead_time_s:g} s{of_pole}.")
            clock.after(clock.seconds(dead_time_s), self._dead_time_over)

    def show_status(self) -> None:
        """It is not ready while it is off, or a trip would start no reclosure."""
        idle = self._state is _State.READY and (self._was_open or not self._settings.enabled)
        status = RecloseStatus.NOT_READY if idle else self._status
        self._bay.outbox.publish({"RREC1.AutoRecSt": Signal(int(status))})

    def located(self, location: Location) -> None:
        self._location = location

    def breaker_failed(self) -> None:
        """This one, another at its bus, or one at the line's other end."""
        if self._state in (_State.DEAD_TIME, _State.RECLAIMING):
            self._lock_out("A breaker has failed.")

    def pole_opened(self) -> None:
        self._breaker_opened |= len(self._poles) == 1

    def breaker_opened(self) -> None:
        self._breaker_opened = self._was_open = True
        self._bay.clock.cancel(self._stayed_closed)
        if self._state is _State.DEAD_TIME and len(self._poles) == 1:
            self._lock_out("The other poles were opened from elsewhere.")
        self.show_status()

    def breaker_closed(self) -> None:
        self._breaker_closed, clock = True, self._bay.clock
        clock.after(clock.seconds(_CLOSING_S), self._stayed_closed)
        self.reset()

    def reset(self) -> None:
        """Forget a dead time or a lock-out. For a breaker that is closed."""
        if self._state in (_State.DEAD_TIME, _State.LOCKED_OUT):
            self._bay.clock.cancel(self._dead_time_over)
            self._enter(_State.READY)

    def samples_broke_off(self) -> None:
        if self._state is _State.DEAD_TIME:
            self._lock_out("Samples were lost during the dead time.")
        self._end_pulse()

    @property
    def _since_trip_s(self) -> float:
        return (self._bay.clock.index - self._tripped_index) / self._bay.history.rate_hz

    def _enter(self, state: _State, status: RecloseStatus | None = None) -> None:
        self._status = status or _STATUS[state][0]
        self._state, pole = state, self._bay.protection.relay.open_pole
        pole.three_pole_only = state is not _State.READY
        pole.locked_out = state is _State.LOCKED_OUT
        self.show_status()

    def _stayed_closed(self) -> None:
        self._was_open = False
        self.show_status()

    def _success_shown(self) -> None:
        if self._status is RecloseStatus.SUCCESSFUL:
            self._enter(_State.READY)

    def _dead_time_over(self) -> None:
        clock = self._bay.clock
        if reason := self._reason_to_block():
            self._lock_out(reason)
        # A breaker ignores a close while a trip stands.
        elif self._bay.protection.signals & signal_map.TRIP or not self._is_released():
            clock.after(clock.cycles(_POLL_CYCLES), self._dead_time_over)
        else:
            self._breaker_closed = False
            self._enter(_State.RECLAIMING)
            self._bay.outbox.publish({signals.RECLOSE: Signal(True)})
            self._report("closing", "The dead time is over.")
            clock.after(clock.seconds(_PULSE_S), self._end_pulse)
            clock.after(clock.seconds(self._settings.reclaim_time_s), self._reclaimed)

    @property
    def _late_s(self) -> float:
        """By how much this end's turn to close on to a dead line has passed."""
        return self._since_trip_s - self._settings.dead_time_s - self._dead_line_delay_s

    def _is_released(self) -> bool:
        if not self._checks or len(self._poles) == 1:
            return True
        check = self._bay.protection.relay.synchronism
        return bool(check.release or (check.dead and self._late_s > -1e-3))

    def _reason_to_block(self) -> str | None:
        network, circuit = self._bay.config.network, self._bay.config.terminal.circuit
        relay = self._bay.protection.relay
        if not self._breaker_opened:
            return "The breaker was not seen to open."
        if relay.transfer_trip.received.value and self._since_trip_s > _EVOLVING_S:
            return "Another end has closed on to the fault."
        if self._late_s > SYNCHRONISM_WAIT_S and not self._is_released():
            return f"The synchronism check forbids it: {self._describe_voltages()}."
        if self._location is None:
            forbidden = any(a.no_reclose and a.circuit in (None, circuit) for a in network.areas)
            return "The fault was not located within the dead time." if forbidden else None
        area = touches_no_reclose(network, self._location)
        return f"The fault may lie in {area.name}, where reclosing is forbidden." if area else None

    def _describe_voltages(self) -> str:
        relay = self._bay.protection.relay
        check = relay.synchronism
        if relay.fuse_failure.lost & 1 or not check.line_pu + check.bus_pu > 0:
            return "a voltage is missing"
        return (
            f"the line is at {check.line_pu:.0%} and the bus at {check.bus_pu:.0%}, "
            f"{abs(check.angle_deg):.0f}° and {abs(check.slip_hz):.2f} Hz apart"
        )

    def _end_pulse(self) -> None:
        if self._settings.enabled:
            self._bay.outbox.publish({signals.RECLOSE: Signal(False)})

    def _reclaimed(self) -> None:
        if not self._breaker_closed:
            self._lock_out("The breaker was not seen to close.")
            return
        self._enter(_State.READY, RecloseStatus.SUCCESSFUL)
        self._bay.clock.after(self._bay.clock.seconds(_SUCCESS_SHOWN_S), self._success_shown)
        self._report("successful", "The line held for the reclaim time.")

    def _lock_out(self, reason: str) -> None:
        self._bay.clock.cancel(self._dead_time_over)
        self._bay.clock.cancel(self._reclaimed)
        self._end_pulse()
        self._enter(_State.LOCKED_OUT, _STATUS[self._state][1])
        self._report("blocked", reason)

    def _report(self, state: str, message: str) -> None:
        self._bay.outbox.event(RecloseEvent, state=state, message=message)
