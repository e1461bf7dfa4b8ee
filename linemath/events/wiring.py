"""Check polarity, phase order and ratios, by the load before the fault and by the other bays.

What the records prove is corrected. A ratio is wrong in one of two places, so it widens the range.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import permutations

import numpy as np

from linemath.events.alignment import Alignment
from linemath.events.measuring import End, RecordedFault
from linemath.events.recording import ROLES, EndRecordings
from linemath.finding import Finding
from linemath.location.load_flow import to_meeting_ohm
from linemath.location.loops import classify, has_capacitive_source, looks_behind, loop_weights
from linemath.location.parallel import UNLIKE, ParallelCurrents, load_share
from linemath.network import ComplexArray, Network, RealArray, Terminal
from linemath.signals.components import AERIAL, TO_SEQUENCE
from linemath.signals.phasors import BayPhasors
from linemath.signals.swing import POWER_SWING
from linemath.signals.timing.interruptions import LEAST_CURRENT_A
from linemath.signals.timing.window import GROWING_FAULT

MISWIRED = "miswired"  # the code of a mistake that could not be corrected
CORRECTED = ("reversed_ct", "reversed_vt", "phase_order")

_ORDERS = tuple(permutations(range(3)))  # the first leaves the phases as they are
_VOLTS, _AMPERES = np.kron(np.eye(2), np.ones(3))
_LEAST_LOAD = 0.001  # of the largest fault current
_LEAST_DROP = 0.003  # along the line, of the voltage
_BALANCED = 0.2
_ALIKE, _UNALIKE = 0.9, 0.7  # how nearly one set of phasors is a multiple of another
_SAME_PHASES = 0.998
_SOURCE_ANGLE_RAD = np.radians(80)
_SAME_ANGLE_RAD = np.radians(4)
_NO_VOLTAGE, _USUAL_VOLTAGE = 0.002, (0.85, 1.15)  # of nominal
# Mismatches that instruments and untransposed lines do not reach.
_VT_MISMATCH, _CT_MISMATCH, _PHASE_MISMATCH = 0.04, 0.06, 0.14


def check_wiring(network: Network, fault: RecordedFault) -> RecordedFault:
    if dead := [_dead_vts(each.terminal) for each in fault.ends if _lacks_voltage(network, each)]:
        return replace(fault, warnings=(*fault.warnings, *dead))
    if POWER_SWING in fault.ends[0].window.warnings or _has_open_pole(fault.ends):
        return fault  # there is no balanced load to go by
    check = _Check(network)
    ends = [check.bus(check.bay(each)) for each in fault.ends]
    if len(ends) > 1 and not any(each.phasors.was_dead for each in ends):
        ends = check.line(ends, fault.alignments)
    ends = check.levels(check.phase_ratios(ends))
    warnings = (*fault.warnings, *check.reversals(), *check.warnings)
    return replace(fault, ends=tuple(ends), warnings=warnings)


def as_rewired(ends: list[EndRecordings], checked: RecordedFault) -> list[EndRecordings] | None:
    """The records with what `check_wiring` corrected in them, or None if it corrected nothing."""
    wirings = {each.terminal: each.phasors.wiring for each in checked.ends}
    rewired = []
    for end in ends:
        wiring = wirings.get(end.terminal)
        if end.power and wiring is not None and (wiring != np.eye(6)).any():
            end = replace(end, power=end.power.rewired(wiring))
        rewired.append(end)
    return None if rewired == ends else rewired


class _Check:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.warnings: list[Finding] = []
        self.signs: dict[Terminal, RealArray] = {}

    def warn(self, code: str, message: str) -> None:
        self.warnings.append(Finding(code, message))

    def reversals(self) -> Iterator[Finding]:
        for bay, signs in self.signs.items():
            if phases := [phase for phase, sign in zip("ABC", signs, strict=True) if sign < 0]:
                whole = len(phases) == 3
                which = "CTs" if whole else f"CT of phase {' and '.join(phases)}"
                remedy = "polarity=reversed" if whole else "a minus before its name"
                yield Finding(
                    "reversed_ct",
                    f"The other currents show the {which} of {bay.name} to be reversed, and that "
                    f"was corrected. Check the wiring, or put {remedy} in its channel map.",
                )

    def bay(self, end: End) -> End:
        """Each phase against the other two, and the currents against the voltages."""
        bay, name = end.phasors, end.terminal.name
        live = abs(bay.prefault_v).min() > 0.5 * abs(bay.fault_v).max()
        if live and (signs := _balancing_signs(bay.prefault_v)).min() < 0:
            bay = bay.rewired(volts=np.diag(signs))
            self.warn(
                "reversed_vt",
                f"The VT of phase {'ABC'[signs.argmin()]} of {name} is reversed, and that was "
                "corrected. Check the wiring, or put a minus before its name in the channel map.",
            )
        if bay.was_dead:
            return replace(end, phasors=bay)
        if _is_loaded(bay.prefault_a, bay.fault_a):
            self.signs[end.terminal] = _balancing_signs(bay.prefault_a)
            bay = bay.with_currents_times(self.signs[end.terminal])
        # With another phase faulted on a neighbour, only all their currents follow the voltages.
        others = [
            each.phases_a - each.prefault_a
            for each in end.parallel.values()
            if each.phases_a is not None and each.prefault_a is not None
        ]
        change_v, change_a = np.split(bay.during - bay.before, 2)
        change_a = sum(others, change_a)
        loaded = _rotation(bay.prefault_a) == _rotation(bay.prefault_v)
        if others and loaded and abs(_likeness(change_a, change_v)) > _SAME_PHASES:
            return replace(end, phasors=bay)
        return replace(end, phasors=self._phase_order(bay, name))

    def _phase_order(self, bay: BayPhasors, name: str) -> BayPhasors:
        """The load shows the rotation. The fault changes current and voltage in the same phases."""
        rotation = _rotation(bay.prefault_v)
        orders = list(_ORDERS)
        if _is_loaded(bay.prefault_a, bay.fault_a) and _rotation(bay.prefault_a) and rotation:
            orders = [each for each in orders if _rotation(bay.prefault_a[list(each)]) == rotation]
        change_v, change_a = np.split(bay.during - bay.before, 2)
        turned_v = -change_v * np.exp(-1j * _SOURCE_ANGLE_RAD)
        likeness = {each: _likeness(change_a[list(each)], turned_v) for each in orders}
        order = max(orders, key=lambda each: abs(likeness[each].real))
        shown = np.linalg.norm(AERIAL @ change_v) > 0.002 * np.linalg.norm(bay.prefault_v)
        proved = shown and abs(likeness[order].real) > _ALIKE
        if _ORDERS[0] in orders and (not proved or abs(likeness[_ORDERS[0]]) > _UNALIKE):
            return bay
        if not proved:
            self.warn(
                MISWIRED,
                f"Two phases of {name} are swapped: its load and its voltages rotate in opposite "
                "phase order. Check the wiring, and name the channels in their true order.",
            )
            return bay
        if rotation < 0 < _rotation(bay.prefault_a):
            order = tuple(np.argsort(order))
            self._reordered(f"voltages of {name}", order, "its currents")
            return bay.reordered(order, _ORDERS[0])
        self._reordered(f"currents of {name}", order, "its voltages")
        return bay.reordered(_ORDERS[0], order)

    def _reordered(self, what: str, order: tuple[int, ...], against: str) -> None:
        moved = ["ABC"[phase] for phase in range(3) if order[phase] != phase]
        swapped = f"have phases {' and '.join(moved)} swapped"
        how = "are each on the wrong phase" if len(moved) == 3 else swapped
        self.warn(
            "phase_order",
            f"The {what} {how}, against {against}, and that was corrected. Check the wiring, or "
            f"name those channels in the order {', '.join('ABC'[each] for each in order)}.",
        )

    def phase_ratios(self, ends: list[End]) -> list[End]:
        """One channel that differs from two that agree.

        An untransposed line, or a fault that smoulders, does that too, but at both ends.
        """
        odd_a = [_odd_phase(each.phasors.prefault_a, _PHASE_MISMATCH) for each in ends]
        slight = [_odd_phase(each.phasors.prefault_a, _CT_MISMATCH) for each in ends]
        at_both = len(ends) > 1 and all(slight) and len({each[0] for each in slight if each}) == 1
        checked = []
        for end, odd in zip(ends, odd_a, strict=True):
            bay = end.phasors
            loaded = np.median(abs(bay.prefault_a)) > _LEAST_LOAD * abs(bay.fault_a).max()
            if not bay.was_dead and GROWING_FAULT not in bay.warnings:
                if odd_v := _odd_phase(bay.prefault_v, _VT_MISMATCH):
                    bay = self._wrong_ratio(bay, end.terminal, 0, *odd_v)
                if odd and loaded and not at_both:
                    bay = self._wrong_ratio(bay, end.terminal, 3, *odd)
            checked.append(replace(end, phasors=bay))
        return checked

    def _wrong_ratio(
        self, bay: BayPhasors, terminal: Terminal, first: int, phase: int, ratio: complex
    ) -> BayPhasors:
        dead = abs(ratio) < _BALANCED
        if not dead and abs(np.angle(ratio)) > _SAME_ANGLE_RAD:  # a wrong ratio keeps the angle
            return bay
        suspect = "wiring, unless that pole was open" if dead else "ratio"
        self.warn(
            MISWIRED if dead else "ratio_mismatch",
            f"Before the fault, {terminal.name}'s {ROLES[first + phase]} reads {abs(ratio):.0%} of "
            f"the other phases. Check its {suspect}.",
        )
        return (
            bay if dead else bay.with_ratio_errors(np.eye(6)[first + phase] * (1 / abs(ratio) - 1))
        )

    def bus(self, end: End) -> End:
        """The parallel circuits' currents, each by itself and against this one's."""
        if end.phasors.was_dead:
            return end
        for circuit, other in end.parallel.items():
            if other.phases_a is None or other.prefault_a is None:
                continue
            if _is_loaded(other.prefault_a, other.phases_a):
                end = self._reversed(end, circuit, _balancing_signs(other.prefault_a))
            if circuit in self.network.twins(end.terminal.circuit):
                end = self._twin(end, circuit)
        return end

    def _twin(self, end: End, circuit: int) -> End:
        own, bay, other = end.terminal.circuit, end.phasors, end.parallel[circuit]
        assert other.phases_a is not None and other.prefault_a is not None
        name = Terminal(end.terminal.bus, circuit).name
        trials = {
            order: replace(
                other,
                phases_a=other.phases_a[list(order)],
                prefault_a=other.prefault_a[list(order)],
            )
            for order in _ORDERS
        }
        shares = {k: load_share(self.network, own, circuit, bay, v) for k, v in trials.items()}
        order = max(_ORDERS, key=lambda each: abs(shares[each].real))
        # A wrong ratio or polarity keeps the load's angle. Circuits that are not tied seldom do.
        skew = abs(shares[order].imag / (shares[order].real or 1e-9))
        apart = abs(np.log(abs(shares[order]) or 1e-9))
        if skew > (UNLIKE if apart < UNLIKE else _SAME_ANGLE_RAD) or apart > 1:
            return end
        if order != _ORDERS[0]:
            self._reordered(f"currents of {name}", order, f"those of {end.terminal.name}")
        other, ratio = trials[order], abs(shares[order])
        if abs(ratio - 1) > 1.5 * _CT_MISMATCH:
            self.warn(
                "ratio_mismatch",
                f"Before the fault, {name} carried {ratio:.0%} of its share of the load beside "
                f"{end.terminal.name}. Check both CT ratios.",
            )
            other = replace(other, error=max(other.error, abs(1 / ratio - 1)))
            bay = bay.with_ratio_errors(_AMPERES * (ratio - 1))
        end = replace(end, phasors=bay, parallel=end.parallel | {circuit: other})
        if shares[order].real > 0:
            return end
        assert other.phases_a is not None and other.prefault_a is not None
        # Together the circuits must feed the fault from the bus, which tells which is reversed.
        both = replace(
            bay, prefault_a=bay.prefault_a - other.prefault_a, fault_a=bay.fault_a - other.phases_a
        )
        behind = looks_behind(both, self.network.z1_ohm(own))
        return self._reversed(end, own if behind else circuit, -np.ones(3))

    def line(self, ends: list[End], alignments: Mapping[Terminal, Alignment]) -> list[End]:
        """One end against the others."""
        network, circuit = self.network, ends[0].terminal.circuit
        z1_ohm = network.z1_ohm(circuit)
        for index, end in enumerate(ends[1:], 1):
            # Where the load flow has proved the clocks, it has proved the phases too.
            placed, bays = alignments[end.terminal], (ends[0].phasors, end.phasors)
            alike = len({_rotation(each.prefault_v) for each in bays}) == 1
            if not (alike and placed.synchronised and placed.by == "load_flow"):
                ends[index] = self._far_phase_order(ends[0], end, z1_ohm)
        loaded = any(each.place.circuit == circuit for each in network.transformers)
        whole = len(ends) == len(network.ends(circuit)) and not loaded
        if (
            z1_ohm
            and whole
            and (wrong := _reversed_end([e.phasors for e in ends], z1_ohm)) is not None
        ):
            for each in (circuit, *ends[wrong].parallel):
                ends[wrong] = self._reversed(ends[wrong], each, -np.ones(3))
        return ends if "z1_ohm" in network.missing else self._end_ratios(ends, z1_ohm, whole)

    def _far_phase_order(self, local: End, remote: End, z1_ohm: complex) -> End:
        """A fault changes the same phases at both ends."""
        changes = (
            np.split(each.phasors.during - each.phasors.before, 2) for each in (local, remote)
        )
        # A stiff source leaves only the currents to go by, and a weak one only the voltages.
        near, far = (
            max(volts, z1_ohm * amperes, key=lambda each: np.linalg.norm(AERIAL @ each))
            for volts, amperes in changes
        )
        rotation = _rotation(local.phasors.prefault_v)
        likeness = {
            order: abs(_likeness(far[list(order)], near))
            for order in _ORDERS
            if _rotation(remote.phasors.prefault_v[list(order)]) == rotation
        }
        order = max(likeness, key=likeness.__getitem__, default=_ORDERS[0])
        same = likeness.get(_ORDERS[0])
        if not likeness or (same is not None and (same > _UNALIKE or likeness[order] < _ALIKE)):
            return remote
        self._reordered(f"channels of {remote.terminal.name}", order, f"{local.terminal.name}'s")
        return replace(remote, phasors=remote.phasors.reordered(order, order), parallel={})

    def _end_ratios(self, ends: list[End], z1_ohm: complex, whole: bool) -> list[End]:
        """Where they meet, the ends must give one voltage; and if `whole`, one active current."""
        bays, terminals = [each.phasors for each in ends], [each.terminal for each in ends]
        middle_v = [
            bay.prefault_v - to_meeting_ohm(self.network, own, other) * bay.prefault_a
            for bay, own, other in zip(bays, terminals, terminals[1:] + terminals[:1], strict=True)
        ]
        # The median phase is free of a single wrong channel, and of a fault that smoulders.
        volts = np.median(np.abs(middle_v), axis=1)
        turned_a = np.array([bay.prefault_a for bay in bays]) * np.exp(-1j * np.angle(middle_v))
        currents = np.median(turned_a.real, axis=1) + 1j * np.median(turned_a.imag, axis=1)
        active_a, total_a = abs(currents.real), abs(currents)
        # Reactors, and an error in Z1, move the voltages. Errors in angle move the active currents.
        slack_v = _VT_MISMATCH * volts.max() + abs(z1_ohm) * abs(currents.imag).sum() / 4
        slack_a = _CT_MISMATCH * active_a.max() + 0.03 * total_a.max()
        slack_a += _LEAST_LOAD * max(abs(bay.fault_a).max() for bay in bays) / 2
        if active_a.max() < 4 * slack_a and not self.network.between_vts(terminals[0].circuit):
            ends = self._charging_ratio(ends, currents.imag, float(volts.mean()))
        if np.ptp(volts) > slack_v and volts.min() > 0.01 * volts.max():
            others_v = (volts.sum() - volts) / (len(ends) - 1)
            ends = self._unequal(ends, _VOLTS, others_v / volts, "voltages", "VT ratios")
        lost_a = currents.real.sum() if len(ends) > 2 else np.ptp(active_a)
        if whole and abs(lost_a) > slack_a and active_a.min() > 0.01 * active_a.max():
            ratios = active_a[::-1] / active_a if len(ends) == 2 else 1 - lost_a / currents.real
            ends = self._unequal(ends, _AMPERES, ratios.clip(0.01, 100), "loads", "CT ratios")
        return ends

    def _unequal(
        self, ends: list[End], channels: RealArray, ratios: RealArray, what: str, check: str
    ) -> list[End]:
        """`ratios` would mend it at each end alone."""
        apart = (1 - np.minimum(ratios, 1 / ratios)).min()
        message = f"Before the fault, the ends' {what} differ by {apart:.0%}. Check the {check}."
        self.warn("ratio_mismatch", message)
        return [
            replace(end, phasors=end.phasors.with_ratio_errors(channels * (ratio - 1)))
            for end, ratio in zip(ends, ratios, strict=True)
        ]

    def _charging_ratio(self, ends: list[End], leading_a: RealArray, volts: float) -> list[End]:
        """With no load, only the line's own charging tests the CTs. A reactor takes far more."""
        terminal, hz = ends[0].terminal, ends[0].phasors.frequency_hz
        expected_a = 2 * np.pi * hz * self.network.c1_f(terminal.circuit) * volts
        excess_a = leading_a.sum() - expected_a
        if not 1.5 * _CT_MISMATCH * expected_a < abs(excess_a) < expected_a / 2:
            return ends
        self.warn(
            "ratio_mismatch",
            f"Before the fault, the line drew {leading_a.sum() / expected_a:.0%} of its charging "
            "current. Check the CT ratios, and c1_nf_per_km.",
        )
        bounds = abs(excess_a) / np.maximum(abs(leading_a), 2 * abs(excess_a))
        return [
            replace(end, phasors=end.phasors.with_ratio_errors(_AMPERES * bound))
            for end, bound in zip(ends, bounds, strict=True)
        ]

    def levels(self, ends: list[End]) -> list[End]:
        """The voltage against the line file's. Two ends' ratios have been checked by each other."""
        checked = []
        for end in ends:
            nominal_v = self.network.nominal_v(end.terminal.bus)
            level = float(np.linalg.norm(end.phasors.prefault_v)) / (nominal_v or np.inf)
            if level and not (
                end.phasors.was_dead or _USUAL_VOLTAGE[0] < level < _USUAL_VOLTAGE[1]
            ):
                self.warn(
                    "voltage_level",
                    f"{end.terminal.name} stood at {level * nominal_v / 1e3:.0f} kV before the "
                    f"fault, but nominal_kv is {nominal_v / 1e3:g}. Check that, and the VT ratio.",
                )
                if len(ends) == 1:
                    end = replace(
                        end, phasors=end.phasors.with_ratio_errors(_VOLTS * (1 / level - 1))
                    )
            checked.append(end)
        return checked

    def _reversed(self, end: End, circuit: int, signs: RealArray) -> End:
        bay = Terminal(end.terminal.bus, circuit)
        self.signs[bay] = self.signs.get(bay, np.ones(3)) * signs
        if circuit == end.terminal.circuit:
            return replace(end, phasors=end.phasors.with_currents_times(signs))
        old = end.parallel[circuit]
        if old.phases_a is None or old.prefault_a is None:
            new = replace(old, residual_a=old.residual_a * signs[0])
        else:
            phases_a = old.phases_a * signs
            new = ParallelCurrents(phases_a.sum(), phases_a, old.prefault_a * signs, old.error)
        return replace(end, parallel=end.parallel | {circuit: new})


def _lacks_voltage(network: Network, end: End) -> bool:
    """A fault right at the VTs leaves none either, but no current flows without one before it."""
    bay = end.phasors
    drop_v = abs(network.z1_ohm(end.terminal.circuit) * bay.fault_a).max()
    least_v = _NO_VOLTAGE * max(network.nominal_v(end.terminal.bus), drop_v)
    flowed = abs(bay.prefault_a).min() > LEAST_CURRENT_A and _rotation(bay.prefault_a)
    return bool(flowed and abs(np.array([bay.prefault_v, bay.fault_v])).max() < least_v)


def _dead_vts(terminal: Terminal) -> Finding:
    return Finding(
        MISWIRED,
        f"{terminal.name} shows no voltage, though current flowed there before the fault. Check "
        "its VTs' fuses and ratio, and which channels hold its voltages.",
    )


def _has_open_pole(ends: Sequence[End]) -> bool:
    """A shorted CT shows no current either, but at one end only, and from the record's start."""
    phases = {each.phasors.open_phase for each in ends}
    for bay in (each.phasors for each in ends):
        if (phase := bay.open_phase) is not None and bay.waveforms and bay.window:
            _, earlier = bay.waveforms.between(0, bay.window.inception_s)
            load_a, volts = abs(bay.prefault_a).max(), abs(bay.prefault_v)
            flowed = np.nanmax(abs(earlier[3 + phase]), initial=0) > load_a / 2
            dead = volts[phase] < 0.6 * volts.max() and abs(bay.prefault_a[phase]) < load_a / 2
            if flowed or dead or (len(ends) > 1 and len(phases) == 1):
                return True
    return False


def _is_loaded(prefault_a: ComplexArray, fault_a: ComplexArray) -> bool:
    return bool(abs(prefault_a).min() > _LEAST_LOAD * abs(fault_a).max())


def _rotation(phasors: ComplexArray) -> int:
    """1 for a balanced set in the order A, B, C; -1 for one in the other order; else 0."""
    sizes = abs(TO_SEQUENCE @ phasors)
    balanced = sizes.sum() < (1 + _BALANCED) * sizes.max()
    return (0, 1, -1)[sizes.argmax()] if balanced else 0


def _balancing_signs(phasors: ComplexArray) -> RealArray:
    """Plus one for each phase, and minus one for a phase that is reversed against the others."""
    return next((each for each in 1 - 2 * np.eye(3) if _rotation(phasors * each)), np.ones(3))


def _odd_phase(phasors: ComplexArray, least: float) -> tuple[int, complex] | None:
    """The phase that differs in size from two that agree, and its share of what it should be."""
    sizes = abs(phasors)
    odd = int(abs(sizes - np.median(sizes)).argmax())
    expected = -np.delete(phasors, odd).sum()
    mean = np.delete(sizes, odd).mean()
    if abs(sizes[odd] - mean) <= max(least * mean, 3 * np.ptp(np.delete(sizes, odd))):
        return None
    # The two others' bisector gives the angle, even where they are not quite 120° apart.
    return odd, complex(phasors[odd] * np.exp(-1j * np.angle(expected)) / (mean or 1.0))


def _likeness(one: ComplexArray, other: ComplexArray) -> complex:
    """Of size 1 where one's aerial modes are a multiple of the other's, and at its angle."""
    one, other = AERIAL @ one, AERIAL @ other
    return complex(np.vdot(one, other) / (np.linalg.norm(one) * np.linalg.norm(other) or 1.0))


def _reversed_end(bays: list[BayPhasors], z1_ohm: complex) -> int | None:
    """Whose CTs are reversed: the power that enters the line at one end must leave by others."""
    # The median phase is free of a fault that smoulders.
    watts = 3 * np.median([(bay.prefault_a.conj() * bay.prefault_v).real for bay in bays], axis=1)
    fed_a = [np.linalg.norm(bay.fault_a - bay.prefault_a) for bay in bays]
    least_w = _LEAST_DROP * np.linalg.norm(bays[0].prefault_v) ** 2 / abs(z1_ohm)
    behind = [looks_behind(bay, z1_ohm) for bay in bays]
    if np.sort(abs(watts))[-2] > least_w:
        left = abs(watts.sum() - 2 * watts)
        mended = np.flatnonzero((left < 0.3 * abs(watts.sum())) & (abs(watts.sum()) > least_w))
        # A capacitor behind the VTs makes a fault ahead look reverse, but for its impedance.
        ahead = [
            has_capacitive_source(b, loop_weights(classify(b, z1_ohm), b), z1_ohm) for b in bays
        ]
        suspect = max(mended[::-1], key=lambda n: behind[n] - 2 * ahead[n], default=None)
        return None if suspect is None else int(suspect)
    # Without load, a fault can look behind an end only if its current passes right through.
    passes = abs(2 * fed_a[behind.index(True)] - sum(fed_a)) if sum(behind) == 1 else 0
    return behind.index(True) if passes > 0.3 * max(fed_a) else None
