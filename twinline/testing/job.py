"""`twinline test`."""

from collections.abc import Callable, Collection, Sequence
from contextlib import ExitStack, closing, nullcontext
from dataclasses import replace
from pathlib import Path

from ied.events import RelayMeasurementsEvent
from linemath.finding import Finding
from merging_unit.options import PlantOptions
from processbus.frames import Frames
from processbus.streams import SvStream, stream_id
from scl.config import IedConfig
from scl.devices.identity import ied_names
from scl.link_delays import LinkDelays, read_link_delays
from scl.reading.streams import gocb_ref
from scl.signals import Mode
from twinline.errors import TwinlineError, user_errors
from twinline.files.plan import Plan, load_plan
from twinline.files.plugins import PluginPaths
from twinline.lab.channel import PlayedRelay
from twinline.lab.daemons.synchronism import on_this_host
from twinline.lab.devices import build_relay, link_notices, links_in_force
from twinline.lab.shot.virtual import START_NS
from twinline.runtime.virtual import TICK_NS, VirtualBus
from twinline.runtime.wire.safety import Access, need_arming
from twinline.testing.folder import check_plan_folder, run_into_folder
from twinline.testing.journal import PlanJournal, digest_of
from twinline.testing.preparing.bench import Bench, bench_for, foreign_relays
from twinline.testing.preparing.planning import Planner, far_ends
from twinline.testing.preparing.sheet import sheet_for
from twinline.testing.preparing.shots import PlannedShot
from twinline.testing.progress import PlanProgress
from twinline.testing.report.earlier import read_earlier
from twinline.testing.report.nameplate import nameplate_of
from twinline.testing.result import PlanResult, ShotResult
from twinline.testing.running.live import CLEAR_SIM, Wire
from twinline.testing.running.mms import OwnServer, Session, served_values
from twinline.testing.running.procedure import Delivery, Procedure
from twinline.testing.running.rig import Rig
from twinline.testing.running.tester import Tester
from twinline.testing.type_test.figures import figures_of
from twinline.testing.type_test.shots import TypeTest

_STRIDE_NS = 10 * TICK_NS  # of virtual time between shots
_SHIPPED_LINE = Finding(
    "shipped_line",
    "The plan names no scenario, so the relay is fed from the shipped line, at 230 kV and 60 Hz. "
    "For another, add scenario, or frequency_hz and [idle].",
)


@user_errors()
def run_plan(
    plan: str | Path,
    *,
    interface: str | Sequence[str] = (),
    arm: bool = False,
    simulate: bool = True,
    scd: str | Path | None = None,
    relay: str | None = None,
    out: str | Path | None = None,
    smp_synch: int | None = None,
    mms: str | None = None,
    resume: bool = False,
    compare: str | Path | None = None,
    plugins: PluginPaths = (),
    progress: Callable[[str], None] = lambda _: None,
) -> PlanResult:
    """Run a plan against the relay on `interface`, or else against our own in virtual time.

    Two interfaces are PRP's. Nothing is sent without `arm`, and `simulate` marks what is sent.
    `scd`, `relay` and the `mms` address override the plan's own. `out` receives the reports, JUnit
    XML, CSV, JSON and capture, and the reports `compare` the test with an earlier one's result.
    `smp_synch` is claimed whatever the clock's state. SIGTERM or Ctrl-C ends the test early: `out`
    keeps the finished shots, those that are left are invalid, and `resume` goes on with them.
    """
    access = _access(interface, arm, simulate, mms)
    if out is None and (resume or compare):
        raise TwinlineError("no_folder", "--resume and --compare need a folder. Add --out DIR.")
    loaded = load_plan(plan, scd is not None, plugins)
    test = _Test(loaded, bench_for(loaded, scd, relay, live=bool(access)), access, progress)
    earlier = read_earlier(Path(compare)) if compare else None
    session = _session(loaded, test.bench, mms) if access else None
    test.set_up(smp_synch, capture=out is not None)
    if scd and loaded.scenario and not loaded.table.scenario:
        test.notices.append(_SHIPPED_LINE)
    if not resume:
        test.announce()
    if access:
        need_arming(access)
    if out is not None:
        inputs = [*loaded.files, *test.planner.records, scd, earlier and earlier.path]
        check_plan_folder(Path(out), inputs)
    with ExitStack() as stack:
        test.connect(stack, session)
        journal = None if out is None else test.keep_journal(Path(out), resume, stack)
        test.clear_to_send(stack)
        if journal is None:
            test.run(lambda _: None)
        else:
            run_into_folder(
                journal, test.capture, test.run, test.result, loaded, test.sheet, earlier
            )
    if test.tester.finished and not test.tester.relay_receives:
        progress(test.tester.no_response_reason)
    return test.result()


class _Test:
    """One run of a plan. Its methods are its stages, and only `run` sends or changes anything."""

    def __init__(
        self, plan: Plan, bench: Bench, access: Access | None, say: Callable[[str], None]
    ) -> None:
        self._plan, self.bench, self._access, self._say = plan, bench, access, say
        self.sheet = sheet_for(plan, bench)
        self.planner = Planner(plan, bench, self.sheet)
        self._type_test = TypeTest(plan, bench, self.sheet)
        self._shots = self.planner.shots(self._type_test.tables)
        self._progress = PlanProgress(say, plan.table.pause_ms, live=bool(access))
        self._simulate = not access or access.simulate
        self._journal: PlanJournal | None = None
        self.notices = list(self._type_test.notices)
        if not access and (foreign := foreign_relays(bench)):
            raise TwinlineError(
                "needs_interface",
                f"{bench.document.name}: {foreign[0]} is another maker's relay, and only "
                "twinline's run in virtual time. Connect it, and give --interface IF --arm.",
            )

    def set_up(self, smp_synch: int | None, capture: bool) -> None:
        table, scenario, stimuli = self._plan.table, self._plan.scenario, self.planner.stimuli
        self.capture = capture and (not table.type_test if table.capture is None else table.capture)
        self._follows_clock = smp_synch is None
        base = [stimuli.systems.base] if stimuli.systems else []
        options = base[0].options if base else PlantOptions()
        if self._access or smp_synch is not None:
            options, notices = on_this_host(options, smp_synch)
            self.notices += notices
        scd_links = read_link_delays(self.bench.document)
        self._links = links_in_force(scenario, scd_links)
        if self._access and not far_ends(self.bench):
            self.notices += link_notices(scenario, scd_links)
        played = _played(self.bench, self._links, scd_links, self._access, table.closed_loop)
        systems = dict.fromkeys([*base, *filter(None, (s.stimulus.system for s in self._shots))])
        idle = stimuli.steady.idle
        self._rig = Rig(self.bench, idle, list(systems), options, self._simulate, played)

    def announce(self, shots: Sequence[PlannedShot] | None = None) -> None:
        rates_hz = (each.rate_hz for each in self._rig.published if isinstance(each, SvStream))
        self._progress.announce(shots or self._shots, self.capture * sum(rates_hz))

    def connect(self, stack: ExitStack, session: Session | None) -> None:
        wire = self._wire = Wire(self._access, stack) if self._access else None
        delivery = wire.delivery if wire else lambda *_: Delivery()
        procedure = Procedure(self._rig, self._plan.table, delivery)
        self.tester = Tester(self._rig, self.bench, procedure, self._shots)
        self._session, self._mms_nameplate = session, session.open() if session else {}
        if session:
            self._rig.server = stack.enter_context(closing(session.client))
            self.notices += session.announcement()
        elif not wire:
            self._rig.server = OwnServer(self._plan, self.bench)
        self._nameplate, notices = nameplate_of(
            self._plan, self.bench, self._mms_nameplate, bool(wire)
        )
        self.notices += notices

    def keep_journal(self, out: Path, resume: bool, stack: ExitStack) -> PlanJournal:
        set_up = (bool(self._access), self._simulate, self._mms_nameplate)
        digest = digest_of(self._plan, self.bench, self._shots, set_up)
        journal = self._journal = PlanJournal(out, digest, resume)
        self.tester.resume(journal.shots)
        if resume:
            kept = len(self._shots) - len(self.tester.left)
            message = f"{kept} shots are kept from a run that was stopped."
            self.notices.append(Finding("resumed", message))
            self.announce(self.tester.left)
        elif journal.can_resume:
            self._say(f"Starting afresh. With --resume, the unfinished test in {out} would go on.")

        @stack.callback
        def offer_to_resume() -> None:
            if journal.path.exists() and self.tester.relay_receives:
                self._say("Add --resume to the same command to go on with the shots that are left.")

        return journal

    def clear_to_send(self, stack: ExitStack) -> None:
        wire, session = self._wire, self._session
        self.notices += wire.open(self.tester) if wire else []
        for notice in self.notices:
            self._say(notice.message)
        self._started_ns = wire.clock.now_ns() if wire else START_NS
        if wire and self._simulate and not (session and session.clears_sim):
            self.notices.append(CLEAR_SIM)
            stack.callback(self._say, CLEAR_SIM.message)  # however the test ends

    def run(self, on_frames: Callable[[Frames], None]) -> None:
        self.tester.on_frames, self.tester.on_result = on_frames, self._keep
        self._progress.start(self.tester.left)
        if self._wire:
            with (
                self._session.test_mode(self.notices, self._say) if self._session else nullcontext()
            ):
                self._wire.run(self.tester, self._follows_clock)
        else:
            assert isinstance(self._rig.server, OwnServer)
            _run_virtual(self.tester, self.bench, self._links, self._rig.server)

    def result(self) -> PlanResult:
        table, shots = self._plan.table, self.tester.results()
        return PlanResult(
            name=self._plan.name,
            relay=self.bench.relay,
            scd=self.bench.document.name,
            mode="live" if self._wire else "virtual",
            interfaces=self._wire.interfaces if self._wire else (),
            simulate=self._simulate,
            closed_loop=table.closed_loop,
            started_ns=self._started_ns,
            streams=tuple(map(stream_id, self.tester.sent)),
            signals={name: ", ".join(each) for name, each in table.signals.items()},
            notices=tuple(self.notices),
            shots=shots,
            nameplate=self._nameplate,
            type_test=tuple(figures_of(self._type_test, shots)),
        )

    def _keep(self, index: int, shot: ShotResult) -> None:
        if self._journal:
            self._journal.add(index, shot)
        self._progress.finished(shot)


def _access(
    interface: str | Sequence[str], arm: bool, simulate: bool, mms: str | None
) -> Access | None:
    names = [interface] if isinstance(interface, str) else interface
    if not names and (arm or mms or not simulate):
        raise TwinlineError(
            "no_interface",
            "--arm, --no-simulate and --mms are for a relay on a network. Add --interface IF, or "
            "leave them out to run in virtual time.",
        )
    return Access(names, arm, simulate) if names else None


def _session(plan: Plan, bench: Bench, address: str | None) -> Session | None:
    table = plan.table.mms
    if address := address or table.address:
        return Session(plan, bench, address)
    remedy = "Give the relay's address in [mms], or by --mms."
    if table.mode or table.simulation:
        raise plan.document.error(("mms", "address"), f"is missing. {remedy}")
    for name in served_values(bench):
        raise plan.document.error(("values", name), f"is in no GOOSE, so it needs MMS. {remedy}")
    return None


def _as_stand_in(config: IedConfig, bench: Bench, unanswered: Collection[str]) -> IedConfig:
    """Configure a relay that the plan plays: it accepts simulated and test streams.

    It ignores intertrips and bus trips from the `unanswered` control blocks. No breaker obeys their
    relay, so its breaker failure protection would always operate.
    """
    kept = tuple(
        each
        for each in config.bindings
        if each.stream.gocb_ref not in unanswered or not each.signal.endswith((".Dtt", ".BusTrip"))
    )
    config = replace(config, bindings=kept)
    in_test = bench.units[0].mode == Mode.TEST
    return replace(config, accept_simulated=True, mode=Mode.TEST if in_test else config.mode)


def _played(
    bench: Bench, links: LinkDelays, scd_links: LinkDelays, access: Access | None, closed_loop: bool
) -> list[PlayedRelay]:
    """The relays that the plan plays.

    A far end adds any part of the channel's delay that the relay under test does not add itself.
    """
    added_s = links.pilot_delay_s
    if access:
        added_s = scd_links.pilot_delay_s if bench.relay in ied_names(bench.document) else 0
    sent, far = set(map(gocb_ref, bench.document.ieds[bench.relay].blocks)), far_ends(bench)
    return [
        PlayedRelay(
            _as_stand_in(bench.config(name), bench, () if closed_loop else sent),
            links,
            simulate=not access or access.simulate,
            far=sent if name in far else (),
            hearing_delay_s=max(links.pilot_delay_s - added_s, 0),
            plugins=bench.plugins,
            live=bool(access),
        )
        for name in bench.others
    ]


def _run_virtual(tester: Tester, bench: Bench, links: LinkDelays, server: OwnServer) -> None:
    relay = build_relay(server.configured(bench.config(bench.relay)), links, plugins=bench.plugins)
    bus = VirtualBus([tester, relay, *tester.played], START_NS)
    while not tester.finished:
        bus.run(bus.now_ns + _STRIDE_NS, TICK_NS if tester.firing else _STRIDE_NS)
        server.receive(bus.events)
        tester.relay_receives |= any(
            event.device == relay.name and event.valid
            for event in bus.events
            if isinstance(event, RelayMeasurementsEvent)
        )
        bus.events.clear()
