"""What the plant needs beyond the network: breakers, instrument transformers and clocks."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from linemath.network import Terminal
from scl.config import SampleProfile


class VtKind(StrEnum):
    IDEAL = "ideal"
    CVT = "cvt"  # a capacitor VT with passive ferroresonance suppression
    ACTIVE_CVT = "cvt_active"


class CtKind(StrEnum):
    IDEAL = "ideal"
    SATURATING = "saturating"


@dataclass(frozen=True)
class Breaker:
    open_cycles: float = 3.0  # from the trip to contact parting; poles then wait for a zero
    close_cycles: float = 3.0
    closed: bool | None = None  # before the shot; None: as the circuit's state says
    stuck: tuple[int, ...] = ()  # the poles that never open


@dataclass(frozen=True)
class Instruments:
    """One bay's CTs, VTs and analog inputs. Six values are for VA VB VC IA IB IC."""

    vt: VtKind = VtKind.IDEAL
    ct: CtKind = CtKind.IDEAL
    anti_alias_hz: float = 1000.0  # second-order Butterworth; 0 for none
    vt_on_line_side: bool = False
    sync_vt: bool = False  # on phase A, on the breaker's other side; the SCD says what is sent
    wave_rate_hz: int | None = None  # of the bay's travelling-wave recorder, if it has one
    ct_ratio: float = 400.0
    ct_secondary_a: float = 5.0  # these two are only stated in the SCD
    vt_ratio: float | None = None
    ct_saturation_v: float = 400.0  # rms secondary volts at 10 A rms of exciting current
    ct_burden_ohm: float = 2.0  # with the winding
    ct_remanence: tuple[float, ...] = (0.0,) * 3  # per unit of the saturation flux
    ratio_errors: tuple[float, ...] = (0.0,) * 6  # per unit
    angle_errors_rad: tuple[float, ...] = (0.0,) * 6  # positive leads
    # Each channel also gets a seeded random value within plus and minus these.
    ct_remanence_bound: float = 0.0
    ratio_error_bound: float = 0.0
    angle_error_bound_rad: float = 0.0
    noise_v: float = 0.0  # rms, primary
    noise_a: float = 0.0
    blown_fuses: tuple[int, ...] = ()  # phases whose voltage is lost
    fuse_delay_s: float = 0.0  # from the inception; negative for before it


@dataclass(frozen=True)
class ClockOptions:
    error_s: float = 0.0  # positive: the clock is ahead, so the unit samples early
    smp_synch: int = 1  # 0 none, 1 local, 2 global
    count_offset: int | None = None  # of smpCnt; None: 0, or seeded random when smp_synch is 0


@dataclass(frozen=True)
class BayOptions:
    breaker: Breaker = Breaker()
    instruments: Instruments = Instruments()
    clock: ClockOptions = ClockOptions()


class Switching(NamedTuple):
    """A breaker operation that no relay orders. Its contacts move `delay_s` after the inception."""

    terminal: Terminal | str  # a bus's name stands for its source breaker
    delay_s: float
    close: bool = False
    poles: tuple[int, ...] = (0, 1, 2)


class Swing(NamedTuple):
    """A source's angle leaves its steady value, from `delay_s` after the inception.

    It swings out by `peak_rad` and back within `duration_s`. Or it slips until it is restored,
    gaining `slip_hz` over `ramp_s`; `duration_s` is then how long a shot follows it.
    """

    bus: str
    delay_s: float = 0.0
    duration_s: float = 1.0
    peak_rad: float = 0.0
    slip_hz: float = 0.0
    ramp_s: float = 0.2


@dataclass(frozen=True)
class PlantOptions:
    """`breaker`, `instruments` and `clock` serve every bay that `bays` does not name."""

    breaker: Breaker = Breaker()
    instruments: Instruments = Instruments()
    clock: ClockOptions = ClockOptions()
    bays: Mapping[Terminal, BayOptions] = field(default_factory=dict)
    switchings: tuple[Switching, ...] = ()
    frequency_hz: float | None = None  # of the sources; None: the network's nominal one
    seed: int = 0
    profile: SampleProfile = SampleProfile.LE_80
    swings: tuple[Swing, ...] = ()
    bus_capacitance_f: float = 10e-9  # of each phase of each bus, which only waves meet

    def bay(self, terminal: Terminal) -> BayOptions:
        return self.bays.get(terminal) or BayOptions(self.breaker, self.instruments, self.clock)

    def lead_s(self, terminals: Iterable[Terminal]) -> float:
        """How long before its inception the first thing of a shot happens."""
        return -min([0.0, *self.delays_s(terminals), *(each.delay_s for each in self.swings)])

    def delays_s(self, terminals: Iterable[Terminal]) -> list[float]:
        """When a shot's switchings and blown fuses come, and its swings end, from its inception."""
        fitted = (self.bay(terminal).instruments for terminal in terminals)
        fuses_s = [each.fuse_delay_s for each in fitted if each.blown_fuses]
        swings_s = [each.delay_s + each.duration_s for each in self.swings]
        return [*(each.delay_s for each in self.switchings), *fuses_s, *swings_s]
