"""Refuse a scenario whose network has no steady state for a shot to start from."""

import math
from dataclasses import replace

import numpy as np

from linemath.network import VARISTOR_A, VARISTOR_POWER, Network
from linemath.solver.graph import nodes_of
from linemath.solver.phasors import PhasorSolver
from twinline.files.schema.corridor import LineTable
from twinline.files.schema.equipment import capacitors_of
from twinline.files.syntax.documents import Refusal

_RESONANT_PU = 5.0  # well past the Ferranti rise of any line that is operated
_LEAKING_A = 10.0  # a varistor's peak current under load; it would overheat within seconds
_FAR_FROM_RESONANCE = 0.3  # of ω²LC, for all the reactance and all the capacitance


def check_steady_state(network: Network, line: LineTable) -> None:
    if not (network.capacitors or network.reactors or _may_resonate(network)):
        return
    solver = PhasorSolver(network)
    if (highest := _highest_pu(solver)) > _RESONANT_PU:
        raise Refusal(
            _resonant_key(network, line),
            f"makes the network resonate at {network.frequency_hz:g} Hz, to {highest:.0f} times "
            "its nominal voltage. Check it beside the sources' and the line's impedances.",
        )
    volts = math.sqrt(2) * solver.volts[:, 0]
    across_v = {
        bank.capacitor: np.abs(volts[nodes_of(bank.start)] - volts[nodes_of(bank.end)]).max()
        for bank in solver.graph.banks
    }
    share = (_LEAKING_A / VARISTOR_A) ** (1 / VARISTOR_POWER)
    for index, table in enumerate(line.capacitor):
        peak_kv = max(across_v[each] for each in capacitors_of(table, network)) / 1000
        if table.varistor_kv and peak_kv > share * table.varistor_kv:
            raise Refusal(
                ("capacitor", index, "varistor_kv"),
                f"would conduct under load, which puts a peak of {peak_kv:.3g} kV across the bank. "
                f"Give over {peak_kv / share:.3g}, or less load.",
            )


def _may_resonate(network: Network) -> bool:
    legs = (each.section for each in (*network.taps, *network.adjacent_lines))
    sections = (*network.sections, *legs)
    x_ohm = max(each.z1_ohm.imag for each in network.sources)
    x_ohm += sum(each.z_ohm_per_m.imag.max() * each.length_m for each in sections)
    farads = sum(each.c_f_per_m.trace() / 3 * each.length_m for each in sections)
    return bool(x_ohm * math.tau * network.frequency_hz * farads > _FAR_FROM_RESONANCE)


def _highest_pu(solver: PhasorSolver) -> float:
    phase_v = max(bus.nominal_v for bus in solver.graph.network.buses) / math.sqrt(3)
    return float(np.abs(solver.volts).max()) / phase_v


def _resonant_key(network: Network, line: LineTable) -> tuple[str | int, ...]:
    """The key to name in the message: the equipment whose removal ends the resonance."""
    if _highest_pu(PhasorSolver(replace(network, reactors=()))) <= _RESONANT_PU:
        return ("reactor", 0, "mvar")
    if _highest_pu(PhasorSolver(replace(network, capacitors=()))) <= _RESONANT_PU:
        return ("capacitor", 0, "x_ohm")
    first = line.section[0] if line.section else line
    key = "c1_nf_per_km" if first.c_nf_per_km is None else "c_nf_per_km"
    return ("section", 0, key) if line.section else (key,)
