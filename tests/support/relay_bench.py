"""A bench for the relay core: signals written down by formula, with no plant and no frames."""

import numpy as np

from ied.protection.catalogue import ELEMENTS
from ied.protection.core import Protection
from ied.protection.signal_map import BUILT_IN
from linemath.network import Terminal
from processbus.wiring import Signal
from scl.declarations import PHASES
from tests.support.shots import calero, settings_at

PHASE_V = 230e3 / np.sqrt(3)
ROTATION = np.exp(-2j * np.pi / 3 * np.arange(3))
signal = dict(BUILT_IN.channels).__getitem__  # the mask of a channel of the record
ANY_START = signal("Z1 start") | signal("Z2 start") | signal("67 start") | signal("Send permissive")


def settings_for(**options):
    """S1's settings on the shipped line, with these keys of `[protection]`."""
    scenario = calero(**{f"protection__{key}": value for key, value in options.items()})
    return settings_at(scenario, Terminal("S", 1))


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


def play(protection, samples, batch=None):
    """The outputs at every sample."""
    outputs, done = np.empty(len(samples), object), 0
    while done < len(samples):
        before = protection.signals
        taken = protection.run(samples[done : done + (batch or len(samples))])
        outputs[done : done + taken] = before
        done += taken
        outputs[done - 1] = protection.signals
    return outputs


def trips_of_both_ends(scheme, near, far, heard_cycles=np.inf, stride=40, **options):
    """What trips each end, given its samples. They hear that one element, every `stride` samples.

    After `heard_cycles` no message gets through.
    """
    (heard,) = (each for each in ELEMENTS if each.name == scheme)
    ends, sources = (relay(**options), relay(**options)), []
    for name, each in heard.inputs.items():
        for phase in PHASES if each.by_phase else ("",):
            sources.append(f"{each.source}.{phase}".rstrip("."))
            for end in ends:
                end.bind(heard, name, f"Remote.{sources[-1]}", phase)
    for first in range(0, len(near), stride):
        for end, samples in zip(ends, (near, far), strict=True):
            play(end, samples[first : first + stride])
        for end, other in (ends, ends[::-1]):
            shown = end.data_objects(end.signals, -1, True)
            for source in sources if first < 80 * heard_cycles else ():
                other.hear(f"Remote.{source}", Signal(shown[source].value))
    return [element(end) for end in ends]


def element(protection):
    return protection.cause and protection.cause.label


def ever(outputs, signals):
    return bool((outputs & signals).any())
