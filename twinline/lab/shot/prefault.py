"""Warn of a scenario whose voltage before the fault is one that no system runs at."""

import functools

import numpy as np

from linemath.network import Network, Terminal
from linemath.solver.phasors import PhasorSolver
from merging_unit.plant.switchgear import Switchgear
from twinline.files.scenario import Scenario

_USUAL_PU = (0.85, 1.15)
_DEAD_PU = 0.02  # a bus with no source, behind open breakers


def voltage_notes(scenario: Scenario) -> tuple[str, ...]:
    poles = Switchgear(scenario.network, scenario.plant).closed_poles
    closed = tuple((breaker, tuple(each)) for breaker, each in poles.items())
    return _notes(scenario.network, closed, scenario.plant.frequency_hz)


@functools.lru_cache(8)  # most shots of a sweep differ only in their fault
def _notes(
    network: Network,
    closed: tuple[tuple[Terminal | str, tuple[int, ...]], ...],
    frequency_hz: float | None,
) -> tuple[str, ...]:
    bays = PhasorSolver(network, poles=dict(closed), frequency_hz=frequency_hz).bays
    volts = np.linalg.norm(bays[:, :3, 0], axis=1)  # between phases, for a balanced set
    by_bus = {
        each.bus: v / network.nominal_v(each.bus)
        for each, v in zip(network.terminals, volts, strict=True)
    }
    unusual = [
        f"{100 * pu:.0f} % of nominal at bus {bus}"
        for bus, pu in by_bus.items()
        if pu > _DEAD_PU and not _USUAL_PU[0] <= pu <= _USUAL_PU[1]
    ]
    if not unusual:
        return ()
    return (
        f"Before the fault the voltage is {' and '.join(unusual)}, so the relays may not behave "
        "as in service. Check load_angle_deg, the sources and the line's capacitance.",
    )
