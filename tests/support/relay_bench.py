"""A bench for the relay core: signals written down by formula, with no plant and no frames."""

import numpy as np

from ied.protection import bits
from ied.protection.core import Protection
from linemath.network import Terminal
from linemath.settings.derive import derive_settings
from tests.support.shots import calero

PHASE_V = 230e3 / np.sqrt(3)
ROTATION = np.exp(-2j * np.pi / 3 * np.arange(3))
ANY_START = bits.Z1_START | bits.Z2_START | bits.EARTH_FAULT_START | bits.SEND_PERMISSIVE


def settings_for(**options):
    """S1's settings on the shipped line, with these keys of `[protection]`."""
    scenario = calero(**{f"protection__{key}": value for key, value in options.items()})
    return derive_settings(
        scenario.network, Terminal("S", 1), scenario.protection, cvt=False, pilot_delay_s=0
    )


def relay(per_cycle=80, **options):
    return Protection(settings_for(**options), 60, 60 * per_cycle, 230e3)


def load(amperes=800, angle_rad=0.0):
    """The six phasors of a healthy line."""
    return np.r_[PHASE_V * ROTATION, amperes * ROTATION * np.exp(-0.2j)] * np.exp(1j * angle_rad)


def three_phase_fault(ohm, source_ohm=20j):
    """The six phasors of an unloaded line that sees `ohm`; negative for a fault behind it."""
    amperes = PHASE_V / (ohm + (source_ohm if ohm.imag >= 0 else -source_ohm)) * ROTATION
    return np.r_[ohm * amperes, amperes]


def waves(*states, per_cycle=80, hz=60.0):
    """Samples of (phasors, cycles) states in turn. Currents carry no offset."""
    phasors = np.concatenate(
        [np.tile(each, (round(cycles * per_cycle), 1)) for each, cycles in states]
    )
    turns = np.exp(2j * np.pi * hz / (60 * per_cycle) * np.arange(len(phasors)))
    return np.c_[np.sqrt(2) * (phasors * turns[:, None]).real, np.full(len(phasors), np.nan)]


def play(protection, samples, inputs=0, batch=None):
    """The outputs at every sample."""
    outputs, done = np.empty(len(samples), int), 0
    while done < len(samples):
        before = protection.outputs
        taken, after = protection.run(samples[done : done + (batch or len(samples))], inputs)
        outputs[done : done + taken] = before
        done += taken
        outputs[done - 1] = after
    return outputs


def ever(outputs, signals):
    return bool((outputs & signals).any())
