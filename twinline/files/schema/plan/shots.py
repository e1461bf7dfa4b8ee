"""The table of one shot of a plan: what is applied to the relay, and what is expected of it."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from linemath.network import CircuitState
from twinline.files.schema.impedances import one_of
from twinline.files.schema.places import PLACE_KEYS
from twinline.files.schema.plan.bench import Text
from twinline.files.schema.plan.expectations import (
    FAULT_QUANTITIES,
    REACH,
    ExpectTable,
    RampTable,
    SearchTable,
)
from twinline.files.schema.plan.states import CutDelay, Degrees, Duration, StateTable, Time
from twinline.files.schema.plant import FaultTable, SwingTable, SwitchingTable
from twinline.files.schema.protection import Reach
from twinline.files.schema.scenario import MAX_FAULTS, MAX_SHOT_MS, ImpairmentTable
from twinline.files.syntax.documents import Refusal, Table, suggest, under
from twinline.files.syntax.keys import normalised

MAX_STATES = 1000  # of one shot, with its loops or steps
FAULT_STATE = "fault"


class PlacedFaultTable(FaultTable):
    reach_percent: float | None = Field(default=None, ge=0)
    """A place in per cent of `reach_pu`, from the relay's bus, up to three line lengths."""

    @property
    def place_key(self) -> str | None:
        return one_of({key: getattr(self, key) for key in (*PLACE_KEYS, REACH)})


class OrderTable(SwitchingTable):
    """A plan's [[shot.switching]], which may wait for a signal."""

    on: str | None = None
    """The breaker gets its order `delay_ms` after this signal."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.on and self.source:
            raise Refusal("on", "works the breaker of a bay. Give bay, or remove it.")
        _check_delay(self.on, self.delay_ms)
        return self


class SendTable(Table):
    input: str
    """A name from `[inputs]`."""
    value: bool | float | str = True
    """True or false, a number, `"open"`, `"closed"` or an enumeration's name."""
    on: str | None = None
    delay_ms: float = Field(default=0, ge=-10_000, le=MAX_SHOT_MS)
    """It is sent so long after the inception, or after the signal `on`."""
    duration_ms: Duration | None = None
    """It is then idle again; else at the end of the shot, or of that signal."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        _check_delay(self.on, self.delay_ms)
        return self


def _check_delay(on: str | None, delay_ms: float) -> None:
    if on and delay_ms < 0:
        raise Refusal("delay_ms", f"would come before {on}. Give 0 or more.")


# The keys that only some kinds of shot take. One of no kind carries on with the idle signals.
_KEYS_OF_KIND = {
    "state": {"loops", "inception_angle_deg", "search", "ramp"},
    "fault": {"duration_ms", "reach_pu", "search", "until", "delay_ms"}
    | {"system", "sir", "radial", "parallel_state"},
    "record": {"channels", "inception_ms", "lead_ms"},
    None: {"duration_ms"},
}


class ShotTable(Table):
    name: str = ""
    note: Text = ""
    """Both are printed in the report."""
    repeat: int = Field(default=1, ge=1)
    """Each has its own verdict. Unless the inception angle is given, they spread over half a
    cycle."""
    expect: list[ExpectTable] = Field(default=[], max_length=64)
    """What the relay must do."""
    impairment: list[ImpairmentTable] = Field(default=[], max_length=64)
    """As in a scenario, on a stream that the plan sends. It ends with the shot."""
    send: list[SendTable] = Field(default=[], max_length=64)
    """Scripted GOOSE."""
    channel_delay_ms: float = Field(default=0, ge=0, le=100)
    """Makes the channel to a played far end so much slower, both ways."""
    duration_ms: Duration | None = None
    """How long an idle shot or a fault is watched; else 100 past the latest expected time, and at
    least 200 past the last event."""
    search: SearchTable | None = None
    """Finds where the relay stops operating."""
    # The planner expands and removes these two first. They are declared for the manual.
    sweep: None = None
    """Makes a shot of every combination of its lists."""
    boundary: None = None
    """A zone, whose boundary is searched for."""

    state: list[StateTable] = Field(default=[], max_length=MAX_STATES)
    """Phasors, played in turn."""
    loops: int = Field(default=1, ge=1)
    """Plays the states so many times without a break."""
    inception_angle_deg: Degrees = 90
    """Of the states, from the rising zero of a phasor at 0°."""
    ramp: RampTable | None = None
    """Moves one quantity of a state in steps."""

    fault: list[PlacedFaultTable] = Field(default=[], max_length=MAX_FAULTS)
    switching: list[OrderTable] = Field(default=[], max_length=32)
    swing: list[SwingTable] = Field(default=[], max_length=4)
    """As in a scenario, but a fault lasts for the whole shot, and is on the relay's circuit unless
    told."""
    reach_pu: Reach | None = None
    """In place of the plan's."""
    until: str | None = None
    delay_ms: CutDelay = 50
    """A signal that ends a fault's shot sooner, and how long after it."""
    system: dict[str, Any] = Field(default={})
    """Other keys of the scenario, for this shot: `{ instruments.vt = "cvt" }`."""
    sir: Annotated[float, Field(ge=0.001, le=10_000)] | None = None
    """The source behind the relay becomes so many times the reach, with the line's angles."""
    radial: bool = False
    """Leaves only that source, with no other circuit, load, capacitance or shunt equipment."""
    parallel_state: CircuitState | None = None
    """Of the coupled circuits."""

    record: str | None = None
    channels: str | None = None
    """A record or an SV capture to play at the relay's bay, and its channel map. Other bays are
    dead meanwhile."""
    inception_ms: Time | None = None
    """From the record's first sample; else its trigger, which comes later than the fault."""
    lead_ms: float = Field(default=500, ge=100, le=10_000)
    """How long its first cycle is repeated in front. That time is not judged."""

    @property
    def kind(self) -> str | None:
        if self.fault or self.switching or self.swing:
            return "fault"
        if self.record:
            return "record"
        searches_state = self.search and self.search.quantity not in FAULT_QUANTITIES
        return "state" if self.state or self.ramp or searches_state else None

    @model_validator(mode="after")
    def _check(self) -> Self:
        on_line = next((key for key in ("fault", "switching", "swing") if getattr(self, key)), "")
        kinds = [key for key in ("state", on_line, "record") if key and getattr(self, key)]
        if len(kinds) > 1:
            raise Refusal(kinds[1], f"cannot share a shot with {kinds[0]}. Make two shots.")
        self._check_search()
        for key in sorted(self.model_fields_set - _KEYS_OF_KIND[self.kind]):
            if allowed := [kind for kind, keys in _KEYS_OF_KIND.items() if key in keys]:
                raise Refusal(key, f"is for a shot with a {allowed[0]}. Remove it.")
        if not (self.expect or self.ramp):
            raise Refusal("expect", "is missing. Add it.")
        if not (self.kind or self.duration_ms):
            raise Refusal("state", "is missing. Add it, or a fault, a record or duration_ms.")
        if "delay_ms" in self.model_fields_set and not self.until:
            raise Refusal("delay_ms", "counts from a signal. Add until.")
        self._check_states()
        return self

    @property
    def fault_state(self) -> int:
        """The index of the state that begins at the inception."""
        names = [normalised(each.name) for each in self.state]
        return names.index(FAULT_STATE) if FAULT_STATE in names else 0

    def state_named(self, name: str) -> int:
        names = [each.name for each in self.state]
        if normalised(name) in map(normalised, filter(None, names)):
            return [normalised(each) for each in names].index(normalised(name))
        remedy = suggest(name, filter(None, names)) if any(names) else "Give the state that name."
        raise Refusal("from_state", f"names no state of this shot. {remedy}")

    def _check_states(self) -> None:
        for index, state in enumerate(self.state):
            with under("state", index):
                if self.ramp and index == self.fault_state:
                    for key in sorted(state.model_fields_set & {"duration_ms", "until"}):
                        raise Refusal(key, "does not go with a ramp, which has step_ms. Remove it.")
                elif self.ramp and index > self.fault_state:
                    raise Refusal((), "follows the ramp. Remove it, or name the last state fault.")
                elif state.duration_ms is None and not (self.search and index == self.fault_state):
                    raise Refusal("duration_ms", "is missing. Add it.")
                if state.until and index < self.fault_state:
                    raise Refusal("until", "comes before the fault. Remove it.")
        if self.ramp and self.loops > 1:
            raise Refusal("loops", "does not go with a ramp. Use repeat.")
        for index, each in enumerate(self.expect):
            with under("expect", index):
                if each.from_state and self.state_named(each.from_state) < self.fault_state:
                    raise Refusal("from_state", "comes before the fault. Name a later state.")

    def _check_search(self) -> None:
        if self.search is None:
            return
        one_of({"search": self.search, "ramp": self.ramp})
        quantity = self.search.quantity
        if quantity not in FAULT_QUANTITIES:
            if self.kind != "state":
                raise Refusal(("search", "quantity"), "is a state's. Use reach_percent or rf_ohm.")
        elif not self.fault:
            raise Refusal("search", 'needs a fault, or a quantity such as quantity = "current_a".')
        elif quantity == REACH:
            with under("fault", 0):
                if key := self.fault[0].place_key:
                    raise Refusal(key, "is what the search finds. Remove it.")
        first = self.expect[0].window_ms if len(self.expect) == 1 else None
        if self.expect and not (first and first[1] <= 2 * MAX_SHOT_MS):
            raise Refusal("expect", "says what counts as operating. Give one, with a time.")
