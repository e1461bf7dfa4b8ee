"""Carry a bay's waveforms along its circuit, by the long-line equations at each frequency.

A state is a spectrum of three voltages, and of three currents that flow back towards the bay.
Other circuits are left out, so only its aerial modes are true beside one.
"""

import itertools
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from linemath.location.time_domain.banks import BankVoltage
from linemath.location.time_domain.grid import Grid
from linemath.location.tolerances import typical_f_per_m
from linemath.network import (
    SAME_PLACE_M,
    Capacitor,
    ComplexArray,
    Network,
    RealArray,
    Tap,
    Terminal,
)
from linemath.paths import along_m, banks_along, distance_m, path_length_m, path_network
from linemath.signals.components import AERIAL, EARTH
from linemath.signals.phasors import BayPhasors
from linemath.solver.graph import Piece, pieces_between
from linemath.solver.long_line import LongLine

# Of a bank's voltage. A relay's filter takes out the peaks that its varistor answers to.
_BANK_TOLERANCE, _FILTERED_TOLERANCE = 0.04, 0.5


class Stretch(NamedTuple):
    """A uniform one, with nothing on it."""

    from_m: float
    length_m: float
    line: LongLine
    z_ohm: ComplexArray


class ShuntAdmittance(NamedTuple):
    siemens: ComplexArray


class Infeed(NamedTuple):
    """What reaches a tee from the ends beyond it."""

    amperes: ComplexArray


Element = Stretch | Capacitor | ShuntAdmittance | Infeed


class Carrier:
    def __init__(self, network: Network, ends: Mapping[Terminal, BayPhasors]) -> None:
        local = next(iter(ends.values()))
        assert local.window
        self.network, self.grid = network, Grid(local.window)
        self._s_pu: ComplexArray = (
            self.grid.s_pu[:, None, None] * local.frequency_hz / network.frequency_hz
        )
        filtered = any(bay.waveforms and bay.waveforms.filter_s for bay in ends.values())
        self.bank_tolerance = _FILTERED_TOLERANCE if filtered else _BANK_TOLERANCE
        flow = np.repeat([1, -1], 3)
        self.states = {end: self.grid.spectrum_of(bay) * flow for end, bay in ends.items()}

    def elements(self, near: Terminal, far: Terminal, until_m: float = np.inf) -> list[Element]:
        """In their order on the way. Ends that were not measured feed nothing."""
        network, length_m = self.network, min(until_m, path_length_m(self.network, near, far))
        stops: list[tuple[float, Element]] = [
            (m, k) for k, m in banks_along(network, near, far).items()
        ]
        for each in network.between_vts(near.circuit):
            if not isinstance(each, Tap | Capacitor):
                at_m = along_m(network, near, far, each.place)
                if distance_m(network, near, each.place) < at_m + SAME_PLACE_M:
                    ohms = each.z_sequence(network.nominal_v_at(each.place))
                    stops.append((at_m, ShuntAdmittance(self._siemens(*ohms))))
        sides = [each for each in self.states if each not in (near, far)]
        while sides:
            side = sides.pop()
            at_m = along_m(network, near, far, network.place_of(side))
            side_m = distance_m(network, near, network.place_of(side)) - at_m
            joins_m = {e: along_m(network, side, near, network.place_of(e)) for e in sides}
            sides = [each for each in sides if joins_m[each] > side_m - SAME_PLACE_M]
            if at_m < until_m - SAME_PLACE_M:
                arrived = self.carried(self.states[side], self.elements(side, near, side_m), {})
                stops.append((at_m, Infeed(arrived[:, 3:])))
        route = [Piece(s, s.length_m) for s in path_network(network, near, far).route_from(near)]
        stops = [each for each in stops if each[0] < until_m - SAME_PLACE_M]
        cuts_m = sorted({0.0, length_m, *(at_m for at_m, _ in stops)})
        for from_m, to_m in itertools.pairwise(cuts_m):
            for piece in pieces_between(route, from_m, to_m):
                stops.append(
                    (from_m + piece.length_m / 2, self._stretch(from_m, piece, near.circuit))
                )
                from_m += piece.length_m
        # At an end, a reactor stands on the line's side of a bank.
        stops.sort(key=lambda s: (s[0], isinstance(s[1], Capacitor) == (s[0] > SAME_PLACE_M)))
        return [element for _, element in stops]

    def carried(
        self,
        state: ComplexArray,
        elements: Iterable[Element],
        banks_v: dict[Capacitor, RealArray],
        crossed: dict[Capacitor, BankVoltage] | None = None,
    ) -> ComplexArray:
        """Banks that are not in `banks_v` yet are added to it, as the line file declares them."""
        for each in elements:
            volts, amperes = state[:, :3], state[:, 3:]
            match each:
                case Stretch():
                    volts, amperes = np.split(np.matvec(each.line.chain, state), 2, axis=1)
                case ShuntAdmittance():
                    amperes = amperes + np.matvec(each.siemens, volts)
                case Infeed():
                    amperes = amperes + each.amperes
                case Capacitor():
                    bank = self.bank(each, state)
                    if crossed is not None:
                        crossed[each] = bank
                    if each not in banks_v:
                        banks_v[each] = bank.trials[0]
                    volts = volts - self.grid.spectrum(banks_v[each])
            state = np.hstack([volts, amperes])
        return state

    def bank(self, capacitor: Capacitor, state: ComplexArray) -> BankVoltage:
        amperes = -self.grid.samples(state[:, 3:])
        return BankVoltage(self.grid, capacitor, self.network.frequency_hz, amperes)

    def _stretch(self, from_m: float, piece: Piece, circuit: int) -> Stretch:
        section, length_m = piece
        rows = section.rows(circuit)
        farads = (
            section.c_f_per_m if section.c_f_per_m.any() else typical_f_per_m(self.network, section)
        )
        z = section.z_ohm_per_m[rows, rows] * length_m
        z_ohm = z.real + self._s_pu * z.imag
        y = self._s_pu * 2 * np.pi * self.network.frequency_hz * farads[rows, rows] * length_m
        return Stretch(from_m, length_m, LongLine(z_ohm, y), z_ohm)

    def _siemens(self, z1_ohm: complex | None, z0_ohm: complex | None) -> ComplexArray:
        s_pu = self._s_pu[1:]  # a steady current in it cannot be known
        y1, y0 = (0 * s_pu if z is None else 1 / (z.real + s_pu * z.imag) for z in (z1_ohm, z0_ohm))
        return np.concatenate(
            [np.zeros((1, 3, 3)), y1 * (AERIAL.T @ AERIAL) + y0 * (EARTH.T @ EARTH)]
        )
