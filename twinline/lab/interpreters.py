"""What a command means to the plant, or to a relay. One that is refused gives no message at all."""

from collections.abc import Mapping, Sequence

from ied.commands import SetMode, SetSimulation
from linemath.network import CircuitState, Network, Terminal
from merging_unit.commands import ChangeNetwork, Fire, Operate, Restore
from merging_unit.events import PLANT
from scl.signals import Mode
from twinline.errors import TwinlineError
from twinline.files.output.results import Json
from twinline.files.schema.plant import build_faults
from twinline.files.syntax.documents import Refusal, shown, suggest
from twinline.lab.commands import (
    BreakerCommand,
    FireCommand,
    RestoreCommand,
    SetCommand,
    as_document,
    read_command,
)
from twinline.reports.fault import fault_words
from twinline.runtime.control.remote import Interpreted, Interpreter
from twinline.runtime.reporting.event_json import EventJson

# After switching: for the load to glide back, the relays to change their settings group, and
# switch-on-to-fault protection to stand down.
_SETTLING_NS = 1_200_000_000
_SHOT_NS = 150_000_000


def interpreters(relays: Sequence[str], network: Network | None) -> dict[str, Interpreter]:
    plant: dict[str, Interpreter] = {PLANT: PlantInterpreter(network)} if network else {}
    return plant | {name: RelayInterpreter(name) for name in relays}


class RelayInterpreter:
    def __init__(self, name: str) -> None:
        self._name = name

    def observe(self, event: EventJson) -> None:
        """A relay's commands do not depend on its state."""

    def interpret(self, command: Json, now_ns: int) -> Interpreted:
        request = read_command(command)
        if not isinstance(request, SetCommand) or request.ied != self._name:
            message = f"{self._name} takes only `set`, with its own name. Check the topic."
            raise TwinlineError("bad_value", message)
        changes: dict[str, object] = {}
        if request.mode is not None:
            changes[f"LLN0.Mod to {request.mode}"] = SetMode(Mode[request.mode.upper()])
        if request.simulation is not None:
            changes[f"LPHD.Sim to {shown(request.simulation)}"] = SetSimulation(request.simulation)
        if not changes:
            raise TwinlineError("bad_value", "The command sets nothing. Add mode or simulation.")
        return Interpreted(f"Set {' and '.join(changes)}.", list(changes.values()))


class PlantInterpreter:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._faulted = False
        self._operated: dict[Terminal, bool] = {}  # closed or opened by command, since a restore
        self._settled_ns = self._busy_ns = 0
        self._fault_time = ""

    def observe(self, event: EventJson) -> None:
        # A fault is announced when it is scheduled, so before a restore that comes ahead of it.
        if event["event"] == "fault":
            self._faulted, self._fault_time = True, str(event["time"])
        elif event["event"] == "restored" and str(event["time"]) > self._fault_time:
            self._faulted = False

    def interpret(self, command: Json, now_ns: int) -> Interpreted:
        request = read_command(command)
        if isinstance(request, SetCommand):
            raise TwinlineError("bad_value", "`set` is for a relay. Send it to that relay's topic.")
        if now_ns < self._busy_ns:
            raise TwinlineError("busy", "A shot is under way. Try again in a second.")
        with as_document(command).refusing():
            match request:
                case FireCommand():
                    return self._fire(request, now_ns)
                case RestoreCommand():
                    return self._restore(request.circuits, {}, now_ns)
                case BreakerCommand():
                    return self._operate(request, now_ns)

    def _fire(self, request: FireCommand, now_ns: int) -> Interpreted:
        (fault,) = build_faults([request.fault], self._network)
        first = Interpreted("", [])
        if request.circuits or self._faulted:
            kept = {t: on for t, on in self._operated.items() if t.circuit not in request.circuits}
            first = self._restore(request.circuits, kept, now_ns)
        at_ns = max(now_ns, self._settled_ns)
        self._faulted, self._busy_ns = True, at_ns + _SHOT_NS
        words = fault_words(
            {"type": fault.type.value, "rf_ohm": fault.rf_ohm} | fault.place.as_keys()
        )
        summary = f"{first.summary} Fire: {words}.".lstrip()
        return Interpreted(summary, [*first.messages, Fire((fault,), at_ns)])

    def _restore(
        self, states: Mapping[int, CircuitState], kept: dict[Terminal, bool], now_ns: int
    ) -> Interpreted:
        numbers = [each.number for each in self._network.circuits]
        if unknown := sorted(set(states) - set(numbers)):
            remedy = suggest("", map(str, numbers))
            raise Refusal("circuits", f"has {shown(unknown[0])}, which this line lacks. {remedy}")
        self._network = self._network.with_states(states)
        self._faulted, self._settled_ns = False, now_ns + _SETTLING_NS
        changes = "".join(f", circuit {n} {state.replace('_', ' ')}" for n, state in states.items())
        self._operated, positions = kept, tuple(kept.items())
        message = ChangeNetwork(self._network, positions) if states else Restore(positions)
        return Interpreted(f"Restore the line{changes}.", [message])

    def _operate(self, request: BreakerCommand, now_ns: int) -> Interpreted:
        bays = {each.name: each for each in self._network.terminals}
        if request.bay not in bays:
            raise Refusal("bay", f"is {shown(request.bay)}. {suggest(request.bay, bays)}")
        terminal = bays[request.bay]
        if request.close and self._network.circuit(terminal.circuit).state is CircuitState.EARTHED:
            raise TwinlineError(
                "interlocked",
                f"{request.bay} is interlocked while circuit {terminal.circuit} is earthed. "
                "Restore the line with that circuit open or in service.",
            )
        self._settled_ns = now_ns + _SETTLING_NS
        self._operated[terminal] = request.close
        verb = "Close" if request.close else "Open"
        return Interpreted(f"{verb} breaker {request.bay}.", [Operate(terminal, request.close)])
