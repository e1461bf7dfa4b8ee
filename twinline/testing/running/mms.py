"""What a test does by MMS: test mode, the nameplate and values."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from dataclasses import replace

from linemath.finding import Finding
from processbus.codec.data import UtcTime, decode_data
from processbus.events import Event, SignalsEvent
from processbus.publish.members import leaf_encoder, signal_name
from processbus.wiring import Signal
from scl.config import IedConfig
from scl.devices.watched import Served, served_value
from scl.errors import SclError
from scl.reading.document import Ied
from scl.reading.elements import choices
from scl.settings.standard import MODES
from twinline.errors import TwinlineError
from twinline.files.plan import Plan
from twinline.files.syntax.documents import Refusal, shown
from twinline.runtime.mms.client import Client, Controls, Sample, Target, in_words
from twinline.runtime.mms.endpoint import PASSWORD_VARIABLE, need_mms, server_address
from twinline.testing.preparing.bench import Bench


def served_values(bench: Bench) -> dict[str, Served]:
    return {n: each.source for n, each in bench.values.items() if isinstance(each.source, Served)}


class Session:
    """An MMS association with the relay, at the address that the user gave.

    An SCD's address is never used, since the relay that answers there may be in service.
    """

    def __init__(self, plan: Plan, bench: Bench, address: str) -> None:
        need_mms("MMS")
        relay = bench.document.ieds[bench.relay]
        outputs = list(_outputs(plan, relay))
        password = os.environ.get(PASSWORD_VARIABLE, "")
        with plan.document.refusing():
            self._wanted = _controls(plan, relay, outputs)
        self._target = Target(*server_address(address), password, outputs)
        self._values = list(served_values(bench).values())
        devices = (
            n for n in relay.all_nodes if n.ln_class == "LPHD" and "PhyNam" in n.data_objects
        )
        self._nameplate_reference = next(
            (f"{node.ld_name}/{node.name}.PhyNam" for node in devices), None
        )
        self.clears_sim = False

    def open(self) -> dict[str, str]:
        """Connect, and return the relay's nameplate.

        It changes nothing. Close `client` afterwards.
        """
        self.client = Client(self._target)
        try:
            self._found, nameplate = self.client.survey(
                self._wanted, self._values, self._nameplate_reference
            )
        except BaseException:
            self.client.close()
            raise
        self._wanted = {n: value for n, value in self._wanted.items() if value != self._found[n]}
        self.clears_sim = any(value is True for value in self._wanted.values())
        return nameplate

    def announcement(self) -> list[Finding]:
        back = in_words({name: self._found[name] for name in self._wanted})
        message = f"The test sets {in_words(self._wanted)} by MMS, and afterwards {back}."
        return [Finding("test_mode", message)] if self._wanted else []

    @contextmanager
    def test_mode(self, notices: list[Finding], say: Callable[[str], None]) -> Iterator[None]:
        """Set the test mode for the block, and always restore it. `notices` get the outcome."""
        try:
            if self._wanted:
                self.client.change(self._wanted, self._found)
            yield
        finally:
            try:
                back = self.client.put_back()
            except TwinlineError as error:
                notices.insert(0, Finding(error.code, error.message))
                raise
            if back:
                notices.append(Finding("put_back", f"Put back, and read back: {in_words(back)}."))
                say(notices[-1].message)


def _outputs(plan: Plan, relay: Ied) -> Iterator[Served]:
    for reference in (each for listed in plan.table.signals.values() for each in listed):
        with suppress(SclError):  # it is another IED's
            yield served_value(relay, reference)


def _controls(plan: Plan, relay: Ied, outputs: list[Served]) -> Controls:
    """The controls to send, in order: the mode first, so no simulated frame causes a real trip."""
    table, controls = plan.table.mms, dict[str, bool | int]()
    heads = [node for node in relay.all_nodes if node.name == "LLN0"]
    for name in table.devices or dict.fromkeys(each.ld_name for each in outputs):
        node = next((each for each in heads if name in (each.ld_inst, each.ld_name)), None)
        if node is None:
            known = choices((each.ld_inst for each in heads), name)
            raise Refusal(
                ("mms", "devices"), f"has {shown(name)}, which the relay lacks. Use: {known}."
            )
        if table.mode:
            controls[f"{node.ld_name}/LLN0.Mod"] = MODES[table.mode]
    if table.mode and not controls:
        raise Refusal(("mms", "devices"), "is missing. Name the logical devices to put in test.")
    if table.simulation:
        nodes = (n for n in relay.all_nodes if n.ln_class == "LPHD" and "Sim" in n.data_objects)
        if (node := next(nodes, None)) is None:
            problem = f"needs LPHD.Sim, which {relay.name} lacks"
            raise Refusal(("mms", "simulation"), f"{problem}. Remove it, and give --no-simulate.")
        controls[f"{node.ld_name}/{node.name}.Sim"] = True
    return controls


class OwnServer:
    """Stands in for the MMS server of twinline's relay, in virtual time."""

    def __init__(self, plan: Plan, bench: Bench) -> None:
        self._name, self._table = bench.relay, plan.table.mms
        self._signals: dict[str, tuple[Signal, int]] = {}
        for name in (n for n, each in served_values(bench).items() if each.fc not in ("ST", "MX")):
            problem = "is a setting, which is read only from a relay on a network. Remove it."
            raise plan.document.error(("values", name), problem)

    def configured(self, config: IedConfig) -> IedConfig:
        """The relay's configuration with the mode that the plan would have set by MMS."""
        mode = MODES[self._table.mode] if self._table.mode else config.mode
        takes = config.accept_simulated or self._table.simulation
        return replace(config, mode=mode, accept_simulated=takes)

    def receive(self, events: Iterable[Event]) -> None:
        for event in events:
            if isinstance(event, SignalsEvent) and event.device == self._name:
                self._signals |= {name: (e, event.time_ns) for name, e in event.changes.items()}

    def read(self, served: Served) -> Future[Sample]:
        name = "LLN0.Beh" if served.leaf.data_object.endswith(".Beh") else signal_name(served.leaf)
        signal, time_ns = self._signals.get(name, (Signal(0, served.fc == "ST"), 0))
        ((_, value),) = decode_data(leaf_encoder(served.leaf)(signal, UtcTime(0), False))
        number = int(value, 2) if isinstance(value, str) else value
        return at_once(Sample(float(number), signal.good, time_ns))

    def poll(self) -> None:
        """Nothing to do, since each read is answered at once."""


def at_once(sample: Sample) -> Future[Sample]:
    future: Future[Sample] = Future()
    future.set_result(sample)
    return future
