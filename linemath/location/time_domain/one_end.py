"""From one end: take a series capacitor out of the faulted loop, and tell whether it was in it."""

from dataclasses import replace

import numpy as np

from linemath.location.result import Span
from linemath.location.time_domain.banks import Misfit
from linemath.location.time_domain.carrying import Carrier, Element, Infeed, Stretch
from linemath.location.time_domain.grid import PER_CYCLE, Grid
from linemath.network import (
    SAME_PLACE_M,
    Capacitor,
    ComplexArray,
    FaultType,
    Network,
    RealArray,
    Terminal,
)
from linemath.paths import banks_along, path_length_m
from linemath.signals.components import AERIAL, EARTH
from linemath.signals.phasors import BayPhasors, fit_phasors
from linemath.signals.waveforms import Waveforms

# A trial may be right while it leaves this times the best one's misfit, and this much of the
# bank's voltage.
_RIVAL, _LEAST_MISFIT = 2.0, 0.01
_LAST_SPAN = 0.99  # of the line: stands for the far bus, past a bank at that end


def sides_of_banks(
    network: Network, terminal: Terminal, far: Terminal, local: BayPhasors, fault_type: FaultType
) -> list[tuple[Span, BayPhasors]]:
    """Each span between banks on which the fault may lie, and what this bay would have measured
    for such a fault with no bank in its way."""
    length_m = path_length_m(network, terminal, far)
    banks_m = banks_along(network, terminal, far)
    if not banks_m:
        return [((0.0, length_m), local)]
    carrier = Carrier(network, {terminal: local})
    grid, elements = carrier.grid, carrier.elements(terminal, far)
    sides, from_m, banks_v = list[tuple[Span, BayPhasors]](), 0.0, dict[Capacitor, RealArray]()
    for index, bank in enumerate(elements):
        if not isinstance(bank, Capacitor):
            continue
        state = carrier.carried(carrier.states[terminal], elements[:index], banks_v)
        ahead = next(
            each for each in elements[index:] + elements[::-1] if isinstance(each, Stretch)
        )
        misfit = _loop_misfit(grid, state, ahead, fault_type)
        voltage = carrier.bank(bank, state)
        volts, trials, misfits = voltage.fitted(misfit), voltage.trials, misfit(voltage.trials)
        most_v = _RIVAL * misfit(volts[None])[0]
        most_v += _LEAST_MISFIT * np.linalg.norm(grid.totals(trials[0]))
        banks_v[bank] = trials[0] if bank.varistor_v and misfits[0] <= most_v else volts
        rivals_v = grid.phasors(grid.totals(trials[misfits <= most_v] - banks_v[bank]))
        sides = [*sides, ((from_m, banks_m[bank]), local)] if misfits[-1] <= most_v else []
        local = _without(carrier, local, banks_v[bank], elements[:index])
        local = replace(local, error_v=local.error_v + abs(rivals_v).max(axis=0, initial=0))
        from_m = min(banks_m[bank], _LAST_SPAN * length_m)
    sides.append(((from_m, length_m), local))
    return [(span_m, bay) for span_m, bay in sides if span_m[1] - span_m[0] > SAME_PLACE_M]


def _loop_misfit(grid: Grid, state: ComplexArray, ahead: Stretch, fault_type: FaultType) -> Misfit:
    """Past a bank, the loop's voltage is a drop in each mode and one across a resistance."""
    loops = np.eye(3)[list(fault_type.phases)]
    if len(loops) > 1:
        loops = loops - np.roll(loops, 1, axis=0)
    volts, amperes = np.split(grid.samples(state), 2)
    drop_v = grid.totals(grid.samples(np.matvec(ahead.z_ohm, state[:, 3:])))
    terms = (AERIAL.T @ AERIAL @ drop_v, EARTH.T @ EARTH @ drop_v, grid.changes(amperes))
    basis = np.array([(loops @ each).ravel() for each in terms])
    left = np.eye(basis.shape[1]) - np.linalg.pinv(basis, rtol=1e-6) @ basis

    def misfit(trials: RealArray) -> RealArray:
        loop_v = (loops @ grid.totals(volts - trials)).reshape(len(trials), -1)
        return np.asarray(np.linalg.norm(loop_v @ left, axis=1))

    return misfit


def _without(
    carrier: Carrier, local: BayPhasors, bank_v: RealArray, between: list[Element]
) -> BayPhasors:
    """The bank's voltage is carried back to the bay, and taken from what that measured."""
    grid, line = carrier.grid, (e for e in between[::-1] if not isinstance(e, Capacitor | Infeed))
    state = carrier.carried(grid.spectrum(np.vstack([bank_v, 0 * bank_v])), line, {})
    volts, amperes = np.split(grid.samples(state), 2)
    bank = fit_phasors(Waveforms(PER_CYCLE * grid.frequency_hz, volts, amperes), grid.window)
    return replace(
        local,
        prefault_v=local.prefault_v - bank.prefault_v,
        prefault_a=local.prefault_a - bank.prefault_a,
        fault_v=local.fault_v - bank.fault_v,
        fault_a=local.fault_a - bank.fault_a,
        drift_v=local.drift_v - bank.drift_v,
        error_v=abs(local.error_v) + carrier.bank_tolerance * abs(bank.fault_v) + 0j,
    )
