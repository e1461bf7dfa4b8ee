"""A scenario's tables for the plant: faults, breakers, instruments and clocks."""

import math
from collections.abc import Iterator, Sequence
from typing import Annotated, Literal, TypeVar

from pydantic import Field, PlainValidator

from linemath.network import CircuitState, Fault, FaultType, Network, Place, Terminal
from linemath.waves.fronts import LEAST_RATE_HZ
from merging_unit.options import (
    BayOptions,
    Breaker,
    ClockOptions,
    CtKind,
    Instruments,
    PlantOptions,
    Swing,
    Switching,
    VtKind,
)
from scl.config import SampleProfile
from twinline.files.schema.impedances import Ratio
from twinline.files.schema.places import BusName, PlaceTable
from twinline.files.syntax.documents import Refusal, Table, suggest, under
from twinline.files.syntax.keys import Key, normalised

BUS_FAULT_MS = 100.0
MAX_DELAY_MS = 60_000
MAX_WAVE_RATE_HZ = 10e6

Part = TypeVar("Part", bound=Table)
_PerUnit = Annotated[float, Field(ge=-1, le=1)]
_Error = Annotated[float, Field(ge=-20, le=20)]


def _phases(given: object) -> tuple[int, ...]:
    letters = "" if normalised(given) == "none" else normalised(given)
    if not isinstance(given, str) or set(letters) - set("abc") or len(set(letters)) < len(letters):
        raise ValueError('Give the letters of the phases, such as "A" or "ABC", or "none"')
    return tuple(sorted(map("abc".index, letters)))


_Phases = Annotated[tuple[int, ...], PlainValidator(_phases)]


class FaultTable(PlaceTable):
    type: FaultType
    """The faulted phases, with G for earth."""
    rf_ohm: float = Field(default=0, ge=0, le=1e6)
    """To earth; between the phases of a two-phase fault; per phase for `ABC`."""
    rf_phase_ohm: float = Field(default=0, ge=0, le=1e6)
    """Between the phases of a two-phase earth fault."""
    inception_angle_deg: float = Field(default=90, ge=-720, le=720)
    """Of phase A's EMF at S, from its rising zero. First fault only."""
    delay_ms: float = Field(default=0, ge=0, le=MAX_DELAY_MS)
    """After the first fault."""
    duration_ms: float | None = Field(default=None, gt=0, le=MAX_DELAY_MS)
    """It then goes out at its current zeros. If left out, 100 at a bus and else for ever."""
    transient: bool = False
    """It goes out once its phases are open at every end."""
    arc_length_m: float = Field(default=0, ge=0, le=100)
    """Adds an arc's resistance."""


class BreakerTable(Table):
    open_cycles: float = Field(default=3, ge=1, le=600)
    close_cycles: float = Field(default=3, ge=1, le=600)
    """From the order's arrival until the contacts move."""
    closed: bool | None = None
    """Before the shot; else as the circuit's state."""
    stuck: _Phases = Field(default="none", validate_default=True)
    """The poles that never open, such as `"A"` or `"ABC"`."""

    def options(self) -> Breaker:
        return Breaker(self.open_cycles, self.close_cycles, self.closed, self.stuck)


class InstrumentsTable(Table):
    vt: VtKind = VtKind.IDEAL
    """A capacitor VT's suppression is passive or active."""
    ct: CtKind = CtKind.IDEAL
    """One that saturates follows the keys that begin with `ct_`."""
    anti_alias_hz: float = Field(default=1000, ge=0, le=1e6)
    """0 for no filter."""
    vt_side: Literal["bus", "line"] = "bus"
    """Of the breaker."""
    sync_vt: bool = False
    """The unit's fourth voltage is phase A's on the breaker's other side."""
    wave_rate_hz: float | None = Field(default=None, ge=LEAST_RATE_HZ, le=MAX_WAVE_RATE_HZ)
    """Gives the bay a travelling-wave recorder."""
    ct_ratio: Ratio = 400
    """Such as `400` or `"2000/5"`. Left out, it is the line's, if that has one."""
    vt_ratio: Ratio | None = None
    """For the SCD. Left out, it is the line's, or else to 115 V at 60 Hz and 100 V at 50 Hz."""
    ct_saturation_v: float = Field(default=400, ge=1, le=10_000)
    """Secondary rms volts at 10 A of exciting current."""
    ct_burden_ohm: float = Field(default=2, ge=0.01, le=100)
    """With the winding."""
    ct_remanence: list[_PerUnit] = Field(default=[0] * 3, min_length=3, max_length=3)
    """Per unit of the saturation flux, by phase."""
    ratio_error_percent: list[_Error] = Field(default=[0] * 6, min_length=6, max_length=6)
    angle_error_deg: list[_Error] = Field(default=[0] * 6, min_length=6, max_length=6)
    """For VA VB VC IA IB IC. A positive angle leads."""
    ct_remanence_bound: float = Field(default=0, ge=0, le=1)
    ratio_error_bound_percent: float = Field(default=0, ge=0, le=20)
    angle_error_bound_deg: float = Field(default=0, ge=0, le=20)
    """Each adds a random one to every channel, within ± this."""
    noise_v: float = Field(default=0, ge=0, le=1e6)
    noise_a: float = Field(default=0, ge=0, le=1e5)
    """Primary rms."""
    blown_fuses: Literal["none", "A", "B", "C", "AB", "BC", "CA", "ABC"] = "none"
    """The phases whose voltage is lost."""
    fuse_delay_ms: float = Field(default=0, ge=-1000, le=MAX_DELAY_MS)
    """From the inception."""

    def options(self) -> Instruments:
        if 0 < self.anti_alias_hz < 100:
            raise Refusal(
                "anti_alias_hz", "would cut the fundamental. Give 100 or more, or 0 for no filter."
            )
        return Instruments(
            vt=self.vt,
            ct=self.ct,
            anti_alias_hz=self.anti_alias_hz,
            vt_on_line_side=self.vt_side == "line",
            sync_vt=self.sync_vt,
            wave_rate_hz=round(self.wave_rate_hz) if self.wave_rate_hz else None,
            ct_ratio=float(self.ct_ratio),
            ct_secondary_a=getattr(
                self.ct_ratio, "secondary", 5.0 if self.ct_ratio < 1000 else 1.0
            ),
            vt_ratio=self.vt_ratio and float(self.vt_ratio),
            ct_saturation_v=self.ct_saturation_v,
            ct_burden_ohm=self.ct_burden_ohm,
            ct_remanence=tuple(self.ct_remanence),
            ratio_errors=tuple(each / 100 for each in self.ratio_error_percent),
            angle_errors_rad=tuple(map(math.radians, self.angle_error_deg)),
            ct_remanence_bound=self.ct_remanence_bound,
            ratio_error_bound=self.ratio_error_bound_percent / 100,
            angle_error_bound_rad=math.radians(self.angle_error_bound_deg),
            noise_v=self.noise_v,
            noise_a=self.noise_a,
            blown_fuses=tuple(n for n, phase in enumerate("ABC") if phase in self.blown_fuses),
            fuse_delay_s=self.fuse_delay_ms / 1000,
        )


class ClockTable(Table):
    error_us: float = Field(default=0, ge=-2000, le=2000)
    """A clock that is ahead samples early."""
    smp_synch: int = Field(default=1, ge=0, le=2)
    """0 none, 1 local, 2 global."""
    count_offset: int | None = Field(default=None, ge=0, le=65535)
    """Added to smpCnt. If left out, it is random where `smp_synch` is 0."""

    def options(self) -> ClockOptions:
        return ClockOptions(self.error_us / 1e6, self.smp_synch, self.count_offset)


class BayTable(Table):
    breaker: BreakerTable = BreakerTable()
    instruments: InstrumentsTable = InstrumentsTable()
    clock: ClockTable = ClockTable()
    """Of every bay."""


class SwitchingTable(Table):
    bay: str | None = None
    source: BusName | None = None
    """The bay, or else the bus of the source, whose breaker moves with no relay's order."""
    action: Literal["open", "close"]
    """What its contacts do."""
    poles: _Phases = Field(default="ABC", validate_default=True)
    """Those that move."""
    delay_ms: float = Field(default=0, ge=-1000, le=MAX_DELAY_MS)
    """From the inception until the contacts move."""

    def switching(self, network: Network) -> Switching:
        breaker: Terminal | str
        if self.bay is not None and self.source is None:
            breaker = _terminal(network, self.bay, ("bay",))
        elif self.source is None or self.bay is not None:
            raise Refusal("bay", 'names the breaker. Give it, or else source = "S".')
        elif (breaker := self.source) not in network.fed_buses:
            raise Refusal("source", f"is no bus with a source. {suggest('', network.fed_buses)}")
        return Switching(breaker, self.delay_ms / 1000, self.action == "close", self.poles)


class SwingTable(Table):
    bus: BusName | None = None
    """The first source's, if left out."""
    peak_deg: float = Field(default=0, ge=-360, le=360)
    """Its angle swings out by this and back, as sin², within `duration_ms`."""
    slip_hz: float = Field(default=0, ge=-10, le=10)
    ramp_ms: float = Field(default=200, ge=1, le=10_000)
    """Or it gains this frequency over the ramp, and slips until the line is restored."""
    delay_ms: float = Field(default=0, ge=-5000, le=MAX_DELAY_MS)
    """Its start, from the inception. A negative one puts the fault inside it."""
    duration_ms: float = Field(default=1000, ge=50, le=MAX_DELAY_MS)
    """The shot follows a slip for so long."""

    def swing(self, network: Network, earlier: Sequence[Swing]) -> Swing:
        buses = [each.bus for each in network.sources]
        if self.bus and self.bus not in buses:
            raise Refusal("bus", f"has no source. {suggest('', buses)}")
        if bool(self.peak_deg) == bool(self.slip_hz):
            raise Refusal("peak_deg", "makes a swing, and slip_hz a slip. Give one of the two.")
        if any(each.bus == (self.bus or buses[0]) for each in earlier):
            raise Refusal("bus", "has a swing already. Give each source one at most.")
        times_s = self.delay_ms / 1000, self.duration_ms / 1000
        peak_rad = math.radians(self.peak_deg)
        return Swing(self.bus or buses[0], *times_s, peak_rad, self.slip_hz, self.ramp_ms / 1000)


class PlantTables(BayTable):
    """The keys at the top of a scenario that make its `PlantOptions`."""

    bay: dict[str, BayTable] = Field(default={})
    """`[bay.S1.breaker]`, `[bay.S1.instruments]` and `[bay.S1.clock]` change keys for one bay."""
    switching: list[SwitchingTable] = Field(default=[], max_length=32)
    """Breakers that move at a set time."""
    swing: list[SwingTable] = Field(default=[], max_length=4)
    """Sources that swing or slip."""
    actual_frequency_hz: float | None = None
    """Within 20 % of nominal."""
    bus_capacitance_nf: float = Field(default=10, ge=0.1, le=100_000)
    """Of each phase of each bus. It shapes travelling waves only."""
    seed: int = Field(default=0, ge=0)
    """Of all that is random."""
    sample_profile: SampleProfile = SampleProfile.LE_80
    """Of the Sampled Values."""

    def plant_options(self, network: Network) -> PlantOptions:
        nominal_hz = network.frequency_hz
        if (
            self.actual_frequency_hz is not None
            and abs(self.actual_frequency_hz / nominal_hz - 1) > 0.2
        ):
            raise Refusal(
                "actual_frequency_hz", f"must lie within 20 % of the line's {nominal_hz:g} Hz."
            )
        common = self._bay(BayTable())
        bays = {}
        for name, table in self.bay.items():
            with under("bay", name):
                bays[_terminal(network, name, ())] = self._bay(table)
        for terminal in network.terminals:
            earthed = network.circuit(terminal.circuit).state is CircuitState.EARTHED
            if earthed and bays.get(terminal, common).breaker.closed:
                key = ("breaker",) if common.breaker.closed else ("bay", terminal.name, "breaker")
                raise Refusal(
                    (*key, "closed"),
                    f"cannot be true at {terminal.name}, which is earthed. Remove it.",
                )
        switchings = []
        for index, switching in enumerate(self.switching):
            with under("switching", index):
                switchings.append(switching.switching(network))
        swings: list[Swing] = []
        for index, swing in enumerate(self.swing):
            with under("swing", index):
                swings.append(swing.swing(network, swings))
        return PlantOptions(
            common.breaker,
            common.instruments,
            common.clock,
            bays,
            tuple(switchings),
            self.actual_frequency_hz,
            self.seed,
            self.sample_profile,
            tuple(swings),
            self.bus_capacitance_nf / 1e9,
        )

    def _bay(self, own: BayTable) -> BayOptions:
        with under("instruments"):
            instruments = _overlaid(self.instruments, own.instruments).options()
        breaker, clock = _overlaid(self.breaker, own.breaker), _overlaid(self.clock, own.clock)
        return BayOptions(breaker.options(), instruments, clock.options())


def _overlaid(common: Part, own: Part) -> Part:
    return common.model_copy(update={key: getattr(own, key) for key in own.model_fields_set})


def _terminal(network: Network, name: str, key: Key) -> Terminal:
    for terminal in network.terminals:
        if normalised(terminal.name) == normalised(name).removeprefix("mu_"):
            return terminal
    known = [terminal.name for terminal in network.terminals]
    raise Refusal(key, f"names no bay of this line. Use one of: {', '.join(known)}.")


def build_faults(tables: Sequence[FaultTable], network: Network) -> Iterator[Fault]:
    for index, table in enumerate(tables):
        with under("fault", index):
            if index == 0 and table.delay_ms:
                raise Refusal(
                    "delay_ms", "counts from the first fault, which is this one. Remove it."
                )
            fault = _fault(table, network)
        yield fault


def _fault(table: FaultTable, network: Network) -> Fault:
    place = table.place(network, is_fault=True)
    duration_ms = table.duration_ms or (BUS_FAULT_MS if place == Place(bus=place.bus) else None)
    return Fault(
        type=table.type,
        circuit=place.circuit,
        distance_m=place.distance_m,
        bus=place.bus,
        leg=place.leg,
        rf_ohm=table.rf_ohm,
        rf_phase_ohm=table.rf_phase_ohm,
        inception_angle_rad=math.radians(table.inception_angle_deg),
        delay_s=table.delay_ms / 1000,
        duration_s=duration_ms and duration_ms / 1000,
        transient=table.transient,
        arc_length_m=table.arc_length_m,
    )
