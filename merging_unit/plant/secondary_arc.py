"""The arc that the live phases' coupling keeps burning on an open phase.

Its voltage is square, at 75·I^−0.4 volts a centimetre for a peak current of I amperes. After a
tenth of a second its length grows in proportion to time, until the phase cannot restrike it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from linemath.network import VARISTOR_A, VARISTOR_POWER, Fault
from merging_unit.events import PLANT, ArcOutEvent
from merging_unit.plant.electrical.mesh import Contact
from merging_unit.plant.electrical.solver import Solver
from merging_unit.plant.electrical.varistors import KNEE_V, PEAK_A
from merging_unit.plant.schedule import Schedule
from processbus.events import Event

GAP_M_PER_V = 1e-5  # across the insulators, per volt of nominal voltage
_V_PER_M = 7500.0  # at 1 A
_CONSTANT_LENGTH_S = 0.1
_LEAST_A = 0.1
_EXTINCT_SHARE = 0.05  # it is out once a whole cycle's peak is under this share of its current


@dataclass(frozen=True)
class _Arc:
    start_s: float
    length_m: float
    bolted_a: float  # the peak current with no arc voltage

    def knee_v(self, time_s: float) -> float:
        """Of the varistor that stands for it."""
        peak_a = max(self.bolted_a, _LEAST_A)
        length_m = self.length_m * max(1.0, (time_s - self.start_s) / _CONSTANT_LENGTH_S)
        volts = _V_PER_M * peak_a**-0.4 * length_m
        return float(volts * (VARISTOR_A / peak_a) ** (1 / VARISTOR_POWER))

    def is_out(self, peak_a: float) -> bool:
        return peak_a < _EXTINCT_SHARE * max(self.bolted_a, _LEAST_A)


class SecondaryArcs:
    """The secondary arcs that are burning."""

    def __init__(self, solver: Solver, schedule: Schedule, report: Callable[[Event], None]) -> None:
        self._solver, self._schedule, self._report = solver, schedule, report
        self._arcs: dict[Contact, _Arc] = {}

    @property
    def burning(self) -> list[tuple[Fault, int]]:
        """Each one's fault and phase."""
        return [(owner, phase) for owner, phase in self._arcs if isinstance(owner, Fault)]

    def strike(self, contact: Contact, length_m: float) -> None:
        """Across a fault's contact that is still closed."""
        arc = _Arc(self._solver.time_s, length_m, self._solver.steady_peak_a(contact))
        self._arcs[contact] = arc
        self._lengthen(contact, arc)

    def quench(self, contact: Contact) -> None:
        del self._arcs[contact]
        self._solver.varistor(contact)[KNEE_V] = math.inf

    def quench_all(self) -> None:
        for contact in list(self._arcs):
            self.quench(contact)

    def _lengthen(self, contact: Contact, arc: _Arc) -> None:
        """Once a cycle, until a whole one has passed with no current."""
        if self._arcs.get(contact) is not arc:
            return
        varistor, time_s = self._solver.varistor(contact), self._solver.time_s
        if time_s > arc.start_s and arc.is_out(varistor[PEAK_A]):
            self.quench(contact)
            rms_a, burnt_ms = arc.bolted_a / math.sqrt(2), 1e3 * (time_s - arc.start_s)
            time_ns, phase = self._schedule.ns(self._solver.tick), "ABC"[contact.phase]
            self._report(ArcOutEvent(PLANT, time_ns, phase, round(rms_a, 2), round(burnt_ms, 1)))
        else:
            varistor[KNEE_V], varistor[PEAK_A] = arc.knee_v(time_s), 0.0
            tick = self._solver.tick + self._schedule.cycles(1)
            self._schedule.at(tick, partial(self._lengthen, contact, arc))
