"""A fault on a single line between two sources, as the phasors that both ends would record."""

from dataclasses import replace

from linemath.network import Bus, Circuit, Fault, Network, Section, Source, Terminal
from linemath.signals.phasors import BayPhasors, fit_phasors
from linemath.signals.timing.window import find_fault
from linemath.signals.waveforms import Waveforms
from merging_unit.open_loop import simulate
from merging_unit.options import PlantOptions

ENDS = (Terminal("S", 1), Terminal("R", 1))


def single_line(
    frequency_hz: float, nominal_v: float, section: Section, sources: tuple[Source, Source]
) -> Network:
    buses = tuple(Bus(end.bus, nominal_v) for end in ENDS)
    return Network(frequency_hz, buses, (Circuit(1, "S", "R"),), (section,), sources)


def phasors_of(
    network: Network, fault: Fault, options: PlantOptions, cleared_after_cycles: float
) -> tuple[BayPhasors, BayPhasors]:
    """Both ends' phasors of a simulated fault, from a window found as in a field record."""
    frequency_hz = network.frequency_hz
    parting_s = cleared_after_cycles / frequency_hz
    simulated = simulate(
        network,
        [fault],
        options,
        duration_s=parting_s + 3 / frequency_hz,
        openings=dict.fromkeys(ENDS, parting_s),
    )
    samples = (simulated.samples[end].T for end in ENDS)
    near, far = (Waveforms(simulated.rate_hz, each[:3], each[3:]) for each in samples)
    window = find_fault(near, frequency_hz)
    window = replace(window, end_s=min(window.end_s, find_fault(far, frequency_hz).end_s))
    return fit_phasors(near, window), fit_phasors(far, window)
