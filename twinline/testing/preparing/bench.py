"""The test bench that a plan and an SCD describe: the relay, its merging units and its signals."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from ied.config import ied_config
from linemath.network import Terminal
from processbus.streams import SvStream
from processbus.wiring import Binding, Publication
from scl.config import IedConfig, UnitConfig
from scl.devices.identity import ied_names, private_of, terminal_of
from scl.devices.unit import unit_config
from scl.devices.watched import feeding_units
from scl.reading.document import Document, Ied, parse_scl, read_scl
from scl.reading.elements import choices
from scl.reading.streams import gocb_ref
from scl.signals import Mode
from twinline.files.plan import Plan
from twinline.files.plugins import PluginFile, elements_of
from twinline.files.schema.plan.bench import PHASE_SUFFIXES, TRIP
from twinline.files.syntax.documents import Refusal, shown, suggest
from twinline.files.syntax.keys import Key, normalised
from twinline.lab.daemons.units import senders_of_samples
from twinline.lab.station_file import scd_for
from twinline.testing.preparing.signals import Input, Value, scripted, signals_of, values_of

_FIRST_BAY = Terminal("S", 1)
_NO_PHASES = (
    "Its GOOSE has no phsA, phsB and phsC: add them, or list three references in [signals]."
)


@dataclass(frozen=True, eq=False)
class Bench:
    document: Document
    relay: str  # the one under test
    others: tuple[str, ...]  # twinline's, which the plan plays
    terminal: Terminal  # where the relay stands
    frequency_hz: float
    units: tuple[UnitConfig, ...]  # the first is in that bay
    signals: tuple[Binding, ...]  # with their phases, as trip.a
    own_signals: tuple[str, ...]  # the names of those that the relay under test sends
    values: Mapping[str, Value]
    inputs: Mapping[str, Input]
    scripted: tuple[tuple[str, Publication], ...]  # each with its IED; the units send the others
    by_pole: bool  # whether the breaker obeys each phase of the trip
    plugins: tuple[PluginFile, ...]

    def config(self, name: str) -> IedConfig:
        """The configuration of one of twinline's relays."""
        return ied_config(self.document, name, elements_of(self.plugins))

    @property
    def timed_stream(self) -> SvStream:
        """The stream whose first fault sample starts the clock."""
        return self.units[0].samples[0].stream

    def signal(self, name: str, key: Key | str, inputs_too: bool = False) -> str:
        """Look up a signal, or one of its phases, that the plan names at `key`."""
        bound = [each.signal for each in self.signals]
        known = dict.fromkeys([*map(whole_of, bound), *bound, *(self.inputs if inputs_too else ())])
        if normalised(name) in known:
            return normalised(name)
        if whole_of(normalised(name)) in known:
            raise Refusal(key, f"needs the phases of {whole_of(normalised(name))}. {_NO_PHASES}")
        raise Refusal(key, f"is not in [signals]. {suggest(name, known)}")


def whole_of(signal: str) -> str:
    """A signal's name without its phase: `trip` for `trip.a`."""
    return signal[:-2] if signal.endswith(PHASE_SUFFIXES) else signal


def bench_for(plan: Plan, scd: str | Path | None, relay: str | None, live: bool = False) -> Bench:
    """Build the bench. `scd` and `relay` override the plan's.

    In virtual time, every relay whose signals are watched is played too.
    """
    document = _document(plan, scd)
    with plan.document.refusing():
        tested = document.ied(relay) if relay else _relay(plan, document)
        signals, values = list(signals_of(plan, tested)), values_of(plan, tested)
        senders = [*(each for each, _ in signals), *(each.sender for each in values.values())]
        watched = [each for each in senders if each.name not in senders_of_samples(document)]
        others = _other_relays(plan, tested)
        terminal = _terminal(plan, tested)
        places = _unit_places(plan, [tested, *watched], others, terminal)
        frequency_hz = _frequency_hz(plan, [tested, *map(document.ied, places)])
        units = [
            _without_orders_of(tested, unit_config(document, name, place, frequency_hz))
            for name, place in sorted(places.items(), key=lambda pair: pair[1] != terminal)
        ]
        if plan.table.mms.mode:  # so that they obey the relay under test, and others ignore them
            units = [replace(each, mode=Mode.TEST) for each in units]
        others += [] if live else [each for each in watched if each is not tested]
        played = tuple(dict.fromkeys(each.name for each in others))
        inputs, blocks, units = scripted(plan, tested, played, units)
        bindings = tuple(each for _, each in signals)
        by_pole = _by_pole(plan, tested, bindings)
    own = tuple(each.signal for sender, each in signals if sender is tested)
    return Bench(
        document=document,
        relay=tested.name,
        others=played,
        terminal=terminal,
        frequency_hz=frequency_hz,
        units=tuple(units),
        signals=bindings,
        own_signals=own,
        values=values,
        inputs=inputs,
        scripted=blocks,
        by_pole=by_pole,
        plugins=plan.plugins,
    )


def _by_pole(plan: Plan, relay: Ied, signals: tuple[Binding, ...]) -> bool:
    names = {each.signal for each in signals}
    has_phases = TRIP + PHASE_SUFFIXES[0] in names
    if plan.table.tripping is None:  # another maker's `general` may come with the faulted phases
        return has_phases and (TRIP not in names or private_of(relay, "relay") is not None)
    if plan.table.tripping == "single_pole" and not has_phases:
        raise Refusal("tripping", f"needs the phases of {TRIP}. {_NO_PHASES}")
    return plan.table.tripping == "single_pole"


def _other_relays(plan: Plan, tested: Ied) -> list[Ied]:
    ours = [name for name in ied_names(tested.document) if name != tested.name]
    wanted = plan.table.other_relays
    if list(map(normalised, wanted)) == ["all"]:
        wanted = ours
    for name in (each for each in wanted if each not in ours):
        remedy = suggest(name, ours) if ours else "Add ours with `twinline scl bind`, or a script."
        raise Refusal(
            "other_relays", f"has {shown(name)}, which is no other relay of ours. {remedy}"
        )
    return [tested.document.ied(name) for name in wanted]


def _without_orders_of(tested: Ied, unit: UnitConfig) -> UnitConfig:
    """The unit without its subscriptions to the relay under test.

    The tester works that relay's breaker, in closed loop. Other relays work their own.
    """
    sent = set(map(gocb_ref, tested.blocks))
    return replace(unit, bindings=tuple(b for b in unit.bindings if b.stream.gocb_ref not in sent))


def _document(plan: Plan, scd: str | Path | None) -> Document:
    if scd is not None:
        return read_scl(scd)
    if plan.table.scd:
        return read_scl(plan.document.beside(plan.table.scd))
    assert plan.scenario is not None
    return parse_scl(scd_for(plan.scenario), "the scenario's station")


def _relay(plan: Plan, document: Document) -> Ied:
    name = plan.table.relay
    fed = [each.name for each in document.ieds.values() if feeding_units(each)]
    if name is None and len(fed) == 1:
        return document.ieds[fed[0]]
    if name is None or name not in document.ieds:
        problem = "is missing" if name is None else f"is no IED of {document.name}"
        raise Refusal("relay", f"{problem}. Use one of: {choices(fed or document.ieds)}.")
    return document.ieds[name]


def _terminal(plan: Plan, relay: Ied) -> Terminal:
    private = private_of(relay, "relay")
    if plan.scenario is None:
        if plan.table.bay:
            raise Refusal("bay", "is a place on a line. Add a scenario, or remove it.")
        return _FIRST_BAY if private is None else terminal_of(private)
    own = plan.scenario.network.terminals[0] if private is None else terminal_of(private)
    return _bay_named(plan, plan.table.bay or own.name, ("bay",))


def _bay_named(plan: Plan, name: str, key: Key) -> Terminal:
    bays = plan.scenario.network.terminals if plan.scenario else ()
    for bay in bays:
        if normalised(bay.name) == normalised(name):
            return bay
    remedy = f"Use one of: {', '.join(bay.name for bay in bays)}" if bays else "Add a scenario"
    raise Refusal(key, f"needs bay {shown(name)}, which the plan's line lacks. {remedy}.")


def _unit_places(
    plan: Plan, relays: list[Ied], played: list[Ied], terminal: Terminal
) -> dict[str, Terminal]:
    """Another maker's unit measures the relay's bay, unless the plan says NAME=BAY."""
    document = relays[0].document
    senders = senders_of_samples(document)
    feeding = [name for each in relays for name in feeding_units(each) if name in senders]
    wanted = plan.table.units or feeding or (senders if len(senders) == 1 else [])
    for_played = [name for each in played for name in feeding_units(each) if name in senders]
    wanted = [*wanted, *(n for n in for_played if n not in (w.split("=")[0] for w in wanted))]
    places = {}
    for name, _, bay in (map(str.strip, text.partition("=")) for text in wanted):
        if name not in senders:
            raise Refusal(
                "units",
                f"has {shown(name)}, which sends no samples. Use: {choices(senders, name)}.",
            )
        private = private_of(document.ieds[name], "unit")
        own = terminal if private is None else terminal_of(private)
        on_line = bay or (plan.scenario and own.name)
        places[name] = _bay_named(plan, on_line, ("units",)) if on_line else own
    if terminal not in places.values():
        remedy = f"Name one of: {choices(senders)}" if senders else "Give the whole station's SCD"
        raise Refusal(
            "units",
            f"is needed: {document.name} does not show whose samples {relays[0].name} takes in "
            f"bay {terminal.name}. {remedy}.",
        )
    return places


def _frequency_hz(plan: Plan, ieds: list[Ied]) -> float:
    given = plan.scenario.network.frequency_hz if plan.scenario else plan.table.frequency_hz
    found = given or next(filter(None, (ied.rated_frequency_hz for ied in ieds)), None)
    if found is None:
        raise Refusal("frequency_hz", "is missing, and the SCD gives none. Add it.")
    return found


def foreign_relays(bench: Bench) -> list[str]:
    ours = ied_names(bench.document)
    return [name for name in (bench.relay, *bench.others) if name not in ours]
