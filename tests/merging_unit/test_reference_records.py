"""The plant against records that ngspice solved with ten π sections, or four for swings."""

from dataclasses import replace

import numpy as np
import pytest

from merging_unit.open_loop import simulate
from merging_unit.options import ClockOptions, Instruments, PlantOptions, Swing
from tests.support.data import fault_cases, truth
from tests.support.reference_cases import read_record, scenario_of
from twinline.files.scenario import load_scenario

SWING_FILTER_HZ = 500  # half the others', like the rate; the cases do not state it


def both_waveforms(case):
    """The records and the plant's samples of the same instants, as [sample, bay, channel]."""
    scenario, known = load_scenario(case / "scenario.toml"), truth(case)
    network, faults = scenario.network, scenario.faults
    rate_hz = 80 * network.frequency_hz
    first_zero_s = {bus: min(poles.values()) for bus, poles in known["clearing_s"].items()}
    openings = {
        bay: first_zero_s[bay.bus] - known["inception_s"] - 2e-4
        for bay in network.terminals
        if bay.circuit == 1
    }
    ours = simulate(network, faults, prefault_s=0.12, duration_s=0)
    surplus, fraction = divmod((ours.inception_s - known["inception_s"]) * rate_hz, 1)
    options = PlantOptions(clock=ClockOptions(error_s=-fraction / rate_hz))
    ours = simulate(network, faults, options, prefault_s=0.12, duration_s=0.15, openings=openings)
    theirs = np.stack([read_record(case / f"{bay.name}.cfg") for bay in network.terminals], 1)
    samples = np.stack(list(ours.samples.values()), 1)[int(surplus) :][: len(theirs)]
    inception = int(known["inception_s"] * rate_hz)
    return theirs, samples, inception, int(min(first_zero_s.values()) * rate_hz)


def phasors(samples, per_cycle=80):
    angle = np.arange(len(samples)) * 2 * np.pi / per_cycle
    weights = np.hanning(len(samples)) * np.exp(-1j * angle)
    return np.tensordot(weights, samples, 1)


def worst_share(error, reference):
    """The worst voltage's and current's error, each as a share of the largest of its kind."""
    kinds = (slice(0, 3), slice(3, 6))
    return max(np.abs(error[..., k]).max() / np.abs(reference[..., k]).max() for k in kinds)


def errors(case):
    theirs, ours, inception, clearing = both_waveforms(case)
    windows = slice(0, inception), slice(inception + 40, clearing)
    return [worst_share(phasors(ours[w] - theirs[w]), phasors(theirs[w])) for w in windows]


@pytest.mark.parametrize("case", fault_cases("double", "double-hard", "estimate"))
def test_prefault_and_fault_phasors_are_within_half_a_per_cent(case):
    assert max(errors(case)) < 0.005


def swing_of(known, inception_s):
    """The swing that a case states, and how far it has turned S by the inception."""
    peak_deg, duration_s = known["swing_deg_and_s"] or (0, 1)
    since_s = inception_s - known["swing_start_s"]
    swing = Swing("S", -since_s, duration_s, np.radians(peak_deg), known["slip_hz"])
    turned_rad = swing.peak_rad * np.sin(np.pi * min(since_s / duration_s, 1)) ** 2
    return swing, turned_rad + 2 * np.pi * swing.slip_hz * (since_s - swing.ramp_s / 2)


def beside_the_records(case):
    """For the cases that state no clearing: the samples up to where a pole may first open."""
    known, scenario = truth(case), scenario_of(case)
    network, faults, hz = scenario.network, scenario.faults, known["frequency_hz"]
    theirs = np.stack([read_record(case / f"{bay.name}.cfg") for bay in network.terminals], 1)
    inception_s, omega, lead_rad = known["inception_s"] or 1.0, 2 * np.pi * hz, 0
    if "slip_hz" in known:
        swing, lead_rad = swing_of(known, inception_s)
        options, per_cycle = (
            PlantOptions(instruments=Instruments(anti_alias_hz=SWING_FILTER_HZ), swings=(swing,)),
            40,
        )
        # These cases do not state the phase at which the record starts, so that is measured.
        steady = simulate(network, (), replace(options, swings=()), rate_hz=round(40 * hz)).samples[
            network.terminals[0]
        ]
        start_rad = np.angle(phasors(theirs[:200, 0, 0], 40) / phasors(steady[:200, 0], 40))
    else:
        options, per_cycle = PlantOptions(), 80
        start_rad = faults[0].inception_angle_rad - network.sources[0].angle_rad
        start_rad -= omega * inception_s
        theirs = theirs[: int((inception_s * hz + 3) * 80)]
    rate_hz, start_s = round(per_cycle * hz), (start_rad % (2 * np.pi)) / omega + 1 / hz
    angle_rad = omega * (start_s + inception_s) + network.sources[0].angle_rad + lead_rad
    surplus, fraction = divmod(start_s * rate_hz, 1)
    ours = simulate(
        network,
        [replace(each, inception_angle_rad=angle_rad) for each in faults],
        replace(options, clock=ClockOptions(error_s=-fraction / rate_hz)),
        rate_hz=rate_hz,
        prefault_s=start_s + inception_s - 1e-3 * len(faults),
        duration_s=len(theirs) / rate_hz - inception_s + 0.01,
    )
    samples = np.stack(list(ours.samples.values()), 1)[int(surplus) :][: len(theirs)]
    return theirs, samples, int(inception_s * rate_hz), per_cycle


def network_errors(case):
    """Of phasors over any two cycles that do not hold the inception; of waveforms, rms over the
    worst cycle."""
    theirs, ours, inception, per_cycle = beside_the_records(case)
    starts = np.arange(inception % per_cycle, len(theirs) - per_cycle + 1, per_cycle // 2)
    windows = [slice(each, each + 2 * per_cycle) for each in starts[:-2]]
    before = [w for w in windows if w.stop - 1 <= inception]
    during = [w for w in windows if w.start > inception]
    of_phasors = max(
        worst_share(
            *(np.array([phasors(x[w], per_cycle) for w in side]) for x in (ours - theirs, theirs))
        )
        for side in (before, during)
    )
    squares = [((ours - theirs)[each : each + per_cycle] ** 2).mean(axis=0) for each in starts]
    return of_phasors, worst_share(np.sqrt(squares), theirs)


@pytest.mark.parametrize("case", fault_cases("series", "tap", "swing"))
def test_capacitors_taps_and_swings_agree_in_phasors_and_in_waveforms(case):
    of_phasors, of_waveforms = network_errors(case)
    print(f"{case.parent.name}/{case.name}: {of_phasors:.3%}, {of_waveforms:.2%}")
    assert of_phasors < 0.005
    assert of_waveforms < 0.03
