"""The slow work of locating, as pure functions that run away from the sample path."""

import cmath
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ied.location.messages import Reference, Reply, Request
from ied.sampling.history import Excerpt
from linemath.errors import LineMathError
from linemath.estimation.earlier_fault import EarlierFault
from linemath.estimation.far_source import with_learnt_source
from linemath.finding import Finding
from linemath.location.parallel import ParallelCurrents
from linemath.location.reclosure import BayView, with_far_pole_closed
from linemath.location.result import Location
from linemath.location.single_ended import CROSS_COUNTRY, locate
from linemath.network import Network, Terminal
from linemath.signals.phasors import BayPhasors, fit_phasors
from linemath.signals.timing.inception import find_inception, find_inceptions
from linemath.signals.timing.window import FaultWindow, find_fault

# Two bays that place a fault further apart than any link delays a request count differently.
_SAME_COUNT_S = 0.1
_SAME_INCEPTION_CYCLES = 0.1

PARALLEL_TRIPPED = Finding(
    "parallel_tripped",
    "A parallel circuit tripped too. From one end, a second fault can move the answer anywhere "
    "without showing, so the range is the whole line. The far end's record settles it.",
)


@dataclass(frozen=True)
class Measured:
    """The tripping relay's own view of a fault."""

    counter: int
    window: FaultWindow
    phasors: BayPhasors
    sampled: Mapping[int, ParallelCurrents]  # the parallel circuits whose samples it had


@dataclass(frozen=True)
class Unmeasurable:
    counter: int
    reason: Finding


@dataclass(frozen=True)
class LocationResult:
    counter: int
    location: Location
    estimate: Mapping[str, object] | None = None
    shown: EarlierFault | None = None  # what it shows of the far source


@dataclass(frozen=True)
class Answered:
    requester_circuit: int
    reply: Reply


def measure(
    counter: int,
    excerpt: Excerpt,
    frequency_hz: float,
    compensated: bool,
    trip_s: float,
    sampled: Sequence[int],
) -> Measured | Unmeasurable:
    try:
        window = find_fault(excerpt.own(), frequency_hz, trip_s, compensated)
        window = _as_sent(window, excerpt.past_second_s)
        phasors = fit_phasors(excerpt.own(), window)
    except LineMathError as error:
        return Unmeasurable(counter, Finding(error.code, str(error)))
    parallel = {}
    for position, circuit in enumerate(sampled):
        with suppress(LineMathError):
            parallel[circuit] = ParallelCurrents.of(fit_phasors(excerpt.parallel(position), window))
    return Measured(counter, window, phasors, parallel)


def _as_sent(window: FaultWindow, past_second_s: float) -> FaultWindow:
    """The window as a request can state it, so that both relays fit the very same one."""
    inception_s = round(past_second_s + window.inception_s, 6) - past_second_s
    return replace(
        window,
        inception_s=inception_s,
        start_s=inception_s + round(window.start_s - window.inception_s, 6),
        end_s=inception_s + round(window.end_s - window.inception_s, 6),
        frequency_hz=float(np.float32(window.frequency_hz)),
    )


def answer(requester_circuit: int, request: Request, heard_ns: int, excerpt: Excerpt) -> Answered:
    """Measure a neighbour's window in our own samples, which may have stalled since the fault."""
    waveforms = excerpt.own()
    about_s = (heard_ns - excerpt.start_ns) / 1e9 - request.age_us / 1e6
    counted_s = request.inception_us / 1e6 - excerpt.past_second_s
    counted_s += round(about_s - counted_s)
    synchronised = (
        0 < excerpt.smp_synch == request.smp_synch and abs(counted_s - about_s) < _SAME_COUNT_S
    )
    soon_after_s = about_s + 1 / request.frequency_hz
    reply = Reply(request.counter, request.start_us, request.end_us, Reference.NONE, None)
    with suppress(LineMathError):
        seen_s = find_inceptions(waveforms, request.frequency_hz, soon_after_s)[-1:]
        # Two units may each follow a local clock of their own, and both send smpSynch 1.
        apart = [abs(each - counted_s) * request.frequency_hz for each in seen_s]
        if synchronised and not any(_SAME_INCEPTION_CYCLES < each < 2 for each in apart):
            reference = Reference.SAMPLE_TIME
            phasors = fit_phasors(waveforms, request.window(counted_s))
        else:
            reference = Reference.BUS_VOLTAGE
            inception_s = find_inception(waveforms, request.frequency_hz, soon_after_s)
            phasors = fit_phasors(waveforms, request.window(inception_s))
            phasors = phasors.turned(-cmath.phase(phasors.reference_v))
        amperes = (phasors.residual_a, *phasors.fault_a, *phasors.prefault_a)
        reply = replace(reply, reference=reference, amperes=tuple(map(complex, amperes)))
    return Answered(requester_circuit, reply)


def place(
    counter: int,
    network: Network,
    terminal: Terminal,
    phasors: BayPhasors,
    parallel: Mapping[int, ParallelCurrents],
    on_line: bool,
    warnings: Sequence[Finding],
    earlier: Sequence[EarlierFault] = (),
    last: BayView | None = None,
) -> LocationResult:
    """`last` is the fault of the trip before."""
    phasors, parallel = with_far_pole_closed(last, (phasors, parallel))
    told = [each for each in warnings if each != PARALLEL_TRIPPED]

    def on(line: Network) -> Location:
        return locate(line, terminal, phasors, parallel, on_line=on_line, warnings=told)

    location = on(network)
    shown = EarlierFault.of(network, location.warned(*warnings), phasors, parallel, on_line)
    location = with_learnt_source(network, location, on, earlier, shown)
    if PARALLEL_TRIPPED in warnings and CROSS_COUNTRY not in location.warnings:
        location = location.anywhere().warned(PARALLEL_TRIPPED)
    return LocationResult(counter, location, shown=shown)
