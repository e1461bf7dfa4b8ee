"""The plant against records that ngspice solved with ten π sections."""

import numpy as np
import pytest

from merging_unit.open_loop import simulate
from merging_unit.options import Clock, PlantOptions
from tests.support.data import fault_cases, truth
from twinline.files.scenario import load_scenario


def read_record(cfg):
    """These records are all binary with six channels, so no reader of ours need judge the plant."""
    lines = cfg.read_text().splitlines()
    scales = [float(line.split(",")[5]) for line in lines[2:8]]
    rows = np.fromfile(cfg.with_suffix(".dat"), [("head", "<u4", 2), ("values", "<i2", 6)])
    return rows["values"] * scales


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
    options = PlantOptions(clock=Clock(error_s=-fraction / rate_hz))
    ours = simulate(network, faults, options, prefault_s=0.12, duration_s=0.15, openings=openings)
    theirs = np.stack([read_record(case / f"{bay.name}.cfg") for bay in network.terminals], 1)
    samples = np.stack(list(ours.samples.values()), 1)[int(surplus) :][: len(theirs)]
    inception = int(known["inception_s"] * rate_hz)
    return theirs, samples, inception, int(min(first_zero_s.values()) * rate_hz)


def phasors(samples):
    angle = np.arange(len(samples)) * 2 * np.pi / 80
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
