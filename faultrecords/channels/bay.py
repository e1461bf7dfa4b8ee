"""One bay's voltages and currents from a record: primary, evenly sampled and accounted for."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from faultrecords.channels import naming
from faultrecords.channels.choosing import BayHints, choose
from faultrecords.channels.naming import Quantity
from faultrecords.channels.overrides import Overrides
from faultrecords.channels.resampling import TimeBase
from faultrecords.channels.scaling import Term, lacks_ratio, named_terms, primary_term
from faultrecords.errors import RecordError
from faultrecords.record import AnalogChannel, Record, Samples

NO_OVERRIDES = Overrides()
OTHER_VOLTAGE = "other_voltage"  # the code of a record that cannot be of the line
_VOLTAGES, _CURRENTS, _RESIDUAL = ("VA", "VB", "VC"), ("IA", "IB", "IC"), "3I0"
# Findings about the whole record that say nothing of the chosen channels.
_UNRELATED_FINDINGS = (
    "missing_samples",
    "no_frequency",
    "unknown_revision",
    "extra_samples",
    "stamps_unusable",
)

_WAVE_RATE_HZ = 100e3
_SAME_VOLTAGE = (0.8, 1.22)  # of nominal
_LEAST_LEVEL, _MOST_LEVEL = 0.05, 3  # of nominal: beyond these, a ratio or a unit is wrong
_ROOT_THREE = (1.55, 1.95)  # of nominal, as voltages between phases show
_INDUCED = 0.12  # the most that a dead line takes from its neighbour

_Roles = dict[str, list[Term]]


@dataclass(frozen=True, eq=False)
class BayChannels:
    """Rows are phases A, B and C, and NaN marks a missing sample."""

    name: str
    frequency_hz: float
    rate_hz: float
    start_ns: int
    trigger_ns: int
    volts: Samples | None
    amperes: Samples | None  # None only where the residual current was enough
    residual_a: Samples
    choice: Mapping[str, str]  # for each role, the channels and factors that make it
    findings: tuple[tuple[str, str], ...]
    questionable: NDArray[np.bool_] | None  # rows VA to IC, where any sample is flagged so
    smp_synch: int | None  # of the currents' stream
    per_unit: bool  # the currents are a wave recorder's filtered signals

    def describe(self) -> str:
        return ", ".join(f"{role} = {terms}" for role, terms in self.choice.items())


def select_bay(
    record: Record,
    overrides: Overrides = NO_OVERRIDES,
    *,
    nominal_v: float | None = None,
    frequency_hz: float | None = None,
    circuit: int | None = None,
    bus: str | None = None,
    residual_will_do: bool = False,
) -> BayChannels:
    """The line's bay.

    `nominal_v` (rms, phase to phase) helps to choose and exposes wrong ratios. `frequency_hz`
    serves where the record gives none. `circuit` and `bus` choose between bays named after them.
    `residual_will_do` is for a parallel bay, which may be dead or recorded only as 3I0.
    """
    hints = BayHints(overrides, nominal_v, circuit, bus)
    currents, findings = _currents(record, hints, residual_will_do)
    voltages, of_voltages = _voltages(record, hints)
    bay = _assemble(record, voltages | currents, overrides, frequency_hz, findings + of_voltages)
    if (
        bay.volts is not None
        and bay.rate_hz > _WAVE_RATE_HZ
        and _is_high_pass(bay.volts, bay.rate_hz)
    ):
        return _assemble(record, currents, overrides, frequency_hz, findings)
    if nominal_v and bay.volts is not None:
        stated = voltages["VA"][0].channel.is_primary is not None
        _check_level(bay, bay.volts, nominal_v, may_be_dead=residual_will_do and stated)
        if not residual_will_do:
            bay = replace(bay, findings=(*bay.findings, *_other_voltage(bay, nominal_v)))
    return bay


def line_voltages_v(bay: BayChannels) -> Samples:
    """Rms times √3 in each whole cycle: rows for the lowest, the middle and the highest phase."""
    cycle = round(bay.rate_hz / bay.frequency_hz)
    if bay.volts is None or not cycle:
        return np.zeros((3, 0))
    volts = np.nan_to_num(bay.volts[:, : bay.volts.shape[1] // cycle * cycle])
    return np.sort(np.sqrt(3 * (volts**2).reshape(3, -1, cycle).mean(axis=2)), axis=0)


def _other_voltage(bay: BayChannels, nominal_v: float) -> list[tuple[str, str]]:
    """It starts far too high, or it is live and never comes near. One wrong VT does neither."""
    lowest, middle, _ = line_voltages_v(bay) / nominal_v
    least, most = _SAME_VOLTAGE
    first = middle[:1].sum()
    if not (first > most or (_INDUCED < first < least and lowest.max() < least)):
        return []
    message = (
        f"{bay.name} stood at {first * nominal_v / 1e3:.0f} kV, but nominal_kv is "
        f"{nominal_v / 1e3:g}, so it is of another line. If not, correct that or the VT ratio."
    )
    return [(OTHER_VOLTAGE, message)]


def select_parallel_bay(
    record: Record,
    bay: BayChannels,
    circuit: int,
    overrides: Overrides = NO_OVERRIDES,
    bus: str | None = None,
) -> BayChannels | None:
    """The currents of parallel `circuit`, where the record that gave `bay` names them as such.

    That is a set named like `S2` or `Line 2`, or a relay's input for mutual compensation (`IM`,
    `3I0 parallel`). It comes on `bay`'s time base. `overrides` are `bay`'s own.
    """
    own = Overrides(is_primary=overrides.is_primary, frequency_hz=bay.frequency_hz)
    hints = BayHints(own, circuit=circuit, bus=bus)
    sets = [each.channels for each in naming.phase_sets(record.analog, Quantity.CURRENT)]
    residuals = [(channel,) for channel in record.analog if naming.is_residual(channel)]
    for groups, names in ((sets, _CURRENTS), (residuals, (_RESIDUAL,))):
        groups = [groups[i] for i in hints.narrow([_label(group[0]) for group in groups])]
        found = [
            group
            for group in groups
            if hints.is_named_in(_label(group[0])) or naming.is_of_parallel_line(group[0])
        ]
        if len(found) == 1:
            roles = _roles(names, found, Quantity.CURRENT, own)
            if found[0][0].smp_synch is not None:  # a stream, whose clock its voltages can check
                with suppress(RecordError):
                    roles |= _voltages(record, hints)[0]
            other = _assemble(record, roles, own, None, [])
            is_own = other.choice.get("IA") == bay.choice.get("IA") and np.array_equal(
                other.residual_a, bay.residual_a, equal_nan=True
            )
            if not is_own:
                return replace(other, findings=())
    return None


def _label(channel: AnalogChannel) -> str:
    # The phase of IL2 is no circuit's number, since a letter comes before its L.
    return f"{channel.id} {channel.circuit}".upper()


def _roles(
    names: tuple[str, ...],
    sets: list[tuple[AnalogChannel, ...]],
    of: Quantity,
    overrides: Overrides,
) -> _Roles:
    return {
        name: [primary_term(channels[row], of, overrides) for channels in sets]
        for row, name in enumerate(names)
    }


def _named_roles(
    record: Record, names: tuple[str, ...], texts: tuple[str, ...], of: Quantity, given: Overrides
) -> _Roles:
    return {n: named_terms(record, text, of, given) for n, text in zip(names, texts, strict=False)}


def _currents(
    record: Record, hints: BayHints, residual_will_do: bool
) -> tuple[_Roles, list[tuple[str, str]]]:
    given, of = hints.overrides, Quantity.CURRENT
    if given.currents:
        return _named_roles(record, _CURRENTS, given.currents, of, given), []
    if given.residual and residual_will_do:
        return _named_roles(record, (_RESIDUAL,), (given.residual,), of, given), []
    sets, findings = choose(record, of, hints)
    if sets:
        return _roles(_CURRENTS, [each.channels for each in sets], of, given), findings
    residuals = [channel for channel in record.analog if naming.is_residual(channel)]
    residuals = [residuals[i] for i in hints.narrow([_label(each) for each in residuals])]
    if residual_will_do and len(residuals) == 1:
        return _roles((_RESIDUAL,), [(residuals[0],)], of, given), []
    known = ", ".join(f"{each.id} ({each.unit})" for each in record.analog[:40]) or "none"
    raise RecordError(
        "no_currents",
        f"{record.name}: no three channels are recognisably the phase currents. Name them with "
        "this record's channel option, such as --channels i=IA,IB,IC"
        f"{', or only 3I0 with in=ID' if residual_will_do else ''}. Its channels: {known}.",
    )


def _voltages(record: Record, hints: BayHints) -> tuple[_Roles, list[tuple[str, str]]]:
    given, of = hints.overrides, Quantity.VOLTAGE
    if given.voltages is not None:
        return _named_roles(record, _VOLTAGES, given.voltages, of, given), []
    sets, findings = choose(record, of, hints)
    if sets:
        return _roles(_VOLTAGES, [each.channels for each in sets], of, given), findings
    if between := [each.id for each in record.analog if naming.is_between_phases(each)]:
        message = (
            f"{', '.join(between[:6])} in {record.name} are phase-to-phase voltages. They lack the "
            "zero sequence, so they were not used."
        )
        findings.append(("phase_to_phase", message))
    return {}, findings


def _assemble(
    record: Record,
    roles: _Roles,
    overrides: Overrides,
    frequency_hz: float | None,
    findings: list[tuple[str, str]],
) -> BayChannels:
    frequency_hz = overrides.frequency_hz or record.frequency_hz or frequency_hz
    if not frequency_hz:
        raise RecordError(
            "no_frequency",
            f"{record.name}: the record does not give the line frequency. Give it with this "
            "record's channel option, such as --channels hz=50.",
        )
    _refuse_if_cut_early(record, frequency_hz)
    base = TimeBase.of(record, frequency_hz)
    signals = {
        role: np.sum([term.factor * base.resample(term.channel) for term in terms], axis=0)
        for role, terms in roles.items()
    }
    volts, amperes = (
        np.array([signals[role] for role in names]) if names[0] in signals else None
        for names in (_VOLTAGES, _CURRENTS)
    )
    current = roles.get("IA", roles.get(_RESIDUAL, []))[0].channel
    if lacks_ratio(current, overrides):
        message = (
            f"{record.name} gives no CT ratio for {current.id}, so its values were taken as "
            "primary. If they are secondary, give the ratio, as in ct=1200/5."
        )
        findings.append(("ratio_unknown", message))
    findings += [
        (code, f"{record.name}: {message}")
        for code, message in record.findings
        if code not in _UNRELATED_FINDINGS
    ]
    return BayChannels(
        record.name,
        frequency_hz,
        base.rate_hz,
        record.start_ns + round(base.grid_s[0] * 1e9),
        record.trigger_ns,
        volts,
        amperes,
        signals[_RESIDUAL] if amperes is None else amperes.sum(axis=0),
        {role: " + ".join(map(str, terms)) for role, terms in roles.items()},
        tuple(findings),
        _questionable(roles, base),
        current.smp_synch,
        naming.is_per_unit_wave(current),
    )


def _questionable(roles: _Roles, base: TimeBase) -> NDArray[np.bool_] | None:
    flagged = np.zeros((6, len(base.grid_s)), dtype=np.bool_)
    for row, role in enumerate((*_VOLTAGES, *_CURRENTS)):
        for term in roles.get(role, roles.get(_RESIDUAL, []) if role in _CURRENTS else []):
            if (flags := term.channel.questionable) is not None:
                flagged[row] |= np.interp(base.grid_s, base.taken_s, flags) > 0
    return flagged if flagged.any() else None


def _refuse_if_cut_early(record: Record, frequency_hz: float) -> None:
    """Otherwise the user would be told only that the record holds no fault."""
    needed_s = (record.trigger_ns - record.start_ns) * 1e-9 + 2 / frequency_hz
    for code, message in record.findings:
        if code == "dat_cut" and record.duration_s < needed_s:
            raise RecordError(
                code,
                f"{record.name}: {message} It ends before the event does: fetch the .dat file "
                "from the device again.",
            )


def _is_high_pass(volts: Samples, rate_hz: float) -> bool:
    """Whether a wave record's voltages have lost the power frequency, and so show no impedance."""
    volts, block = np.nan_to_num(volts), min(round(500e-6 * rate_hz), volts.shape[1])
    means = volts[:, : volts.shape[1] // block * block].reshape(3, -1, block).mean(axis=2)
    return bool(np.quantile(np.abs(means).max(axis=0), 0.75) < 0.2 * np.abs(volts).max())


def _check_level(bay: BayChannels, volts: Samples, nominal_v: float, may_be_dead: bool) -> None:
    magnitudes = np.abs(np.nan_to_num(volts))
    peak_v = float(np.quantile(magnitudes.max(axis=0), 0.98))
    # Behind a series capacitor, a fault may raise the voltage far above what it was before.
    first_v = float(magnitudes[:, : round(bay.rate_hz / bay.frequency_hz)].max())
    peak_v = min(peak_v, first_v) if first_v > 0.2 * peak_v else peak_v
    level = peak_v / (nominal_v * math.sqrt(2 / 3))
    channels = ", ".join(bay.choice[role] for role in _VOLTAGES)
    if level > _MOST_LEVEL or (level < _LEAST_LEVEL and not may_be_dead):
        raise RecordError(
            "voltage_level",
            f"{bay.name}: the voltages ({channels}) reach {peak_v / math.sqrt(2):.4g} V rms, on a "
            f"line of {nominal_v / math.sqrt(3):.6g} V to earth. If the record is in secondary "
            "values, give the ratios with its channel option, such as --channels "
            '"values=secondary; vt=230000/115; ct=1200/5". Otherwise check the line\'s nominal_kv.',
        )
    sums_to_zero = np.abs(np.nan_to_num(volts.sum(axis=0))).max() < 0.02 * peak_v
    if _ROOT_THREE[0] < level < _ROOT_THREE[1] and sums_to_zero:
        raise RecordError(
            "phase_to_phase",
            f"{bay.name}: the voltages ({channels}) are 1.73 times nominal and add up to zero, so "
            "they are measured between phases. Use a record with phase-to-earth voltages, or "
            "correct the ratio with vt= or the line's nominal_kv.",
        )
