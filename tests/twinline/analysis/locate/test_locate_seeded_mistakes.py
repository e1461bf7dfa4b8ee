"""Seeded faults, each located with one mistake in the wiring, the line's data or a clock.

The range must hold the fault, or a warning must name the mistake, or the answer must be refused.
"""

from collections import Counter

import numpy as np
import pytest
from scipy.linalg import block_diag

from linemath.network import sequence_values
from linemath.signals.waveforms import Waveforms
from tests.support.faulted_lines import (
    R1,
    S1,
    S2,
    codes,
    fire,
    random_case,
    write_line_file,
    write_waveforms,
)
from tests.support.random_faults import pick
from twinline.analysis.locate.job import locate
from twinline.errors import TwinlineError

INSTRUMENTS = {"ratio_error_bound_percent": 0.5, "angle_error_bound_deg": 0.3, "noise_a": 0.5}
SWAPS, ROTATIONS = [(0, 2, 1), (1, 0, 2), (2, 1, 0)], [(1, 2, 0), (2, 0, 1)]
RATIOS = [0.5, 0.6, 0.75, 0.8, 1.2, 1.25, 1.5, 2]


def reordered(orders, volts, amperes):
    def wiring(rng):
        moved = np.eye(3)[list(pick(rng, orders))]
        return block_diag(*(moved if wrong else np.eye(3) for wrong in (volts, amperes)))

    return wiring


def scaled(factors, first, count):
    def wiring(rng):
        gains, start = np.ones(6), first + rng.integers(4 - count)
        gains[start : start + count] = pick(rng, factors)
        return np.diag(gains)

    return wiring


# Each takes a bay's true six channels to those recorded, and has the warnings that name it.
WIRING = {
    "two CTs swapped": (reordered(SWAPS, 0, 1), {"phase_order"}),
    "two VTs swapped": (reordered(SWAPS, 1, 0), {"phase_order"}),
    "CTs rotated": (reordered(ROTATIONS, 0, 1), {"phase_order"}),
    "two phases renamed": (reordered(SWAPS, 1, 1), {"phase_order"}),
    "all phases renamed": (reordered(ROTATIONS, 1, 1), {"phase_order"}),
    "one CT reversed": (scaled([-1], 3, 1), {"reversed_ct"}),
    "all CTs reversed": (scaled([-1], 3, 3), {"reversed_ct"}),
    "one VT reversed": (scaled([-1], 0, 1), {"reversed_vt"}),
    "one CT shorted": (scaled([0], 3, 1), {"miswired"}),
    "one CT's ratio": (scaled(RATIOS, 3, 1), {"ratio_mismatch"}),
    "one VT's ratio": (scaled(RATIOS, 0, 1), {"ratio_mismatch"}),
    "the VT ratio": (scaled(RATIOS, 0, 3), {"ratio_mismatch", "voltage_level"}),
    "the CT ratio": (scaled(RATIOS, 3, 3), {"ratio_mismatch", "parallel_mismatch"}),
}
IMPEDANCES = ("z1_ohm", "z0_ohm", "z0m_ohm")


def every(change):
    return lambda line: {key: change(line[key], line) for key in IMPEDANCES if key in line}


LINE_DATA = {
    "ohms per km": every(lambda z, line: z / line["length_km"]),
    "secondary ohms": every(lambda z, _: z * 0.12),
    "X before R": every(lambda z, _: complex(z.imag, z.real)),
    "size and angle": every(lambda z, _: complex(abs(z), np.degrees(np.angle(z)))),
    "miles": lambda line: {"length_km": line["length_km"] / 1.609},
    "K0 for Z0/Z1": lambda line: {"z0_ohm": (line["z0_ohm"] - line["z1_ohm"]) / 3},
    "Z0/Z1 for K0": lambda line: {"z0_ohm": line["z1_ohm"] + 3 * line["z0_ohm"]},
    "Z1 and Z0 swapped": lambda line: {"z0_ohm": line["z1_ohm"], "z1_ohm": line["z0_ohm"]},
    "Z1 a tenth off": lambda line: {"z1_ohm": line["z1_ohm"] * 0.9},
    "Z0 a fifth off": lambda line: {"z0_ohm": line["z0_ohm"] * 1.2},
    "phase voltage": lambda line: {"nominal_kv": line["nominal_kv"] / 1.732},
    "other frequency": lambda line: {"frequency_hz": 110 - line["frequency_hz"]},
}
CLOCKS_S = {"a millisecond": 0.0011, "whole cycles": 0.1, "a leap second": 1, "a time zone": -10800}
MISTAKES = [*WIRING, *LINE_DATA, *CLOCKS_S]
# Nothing in one bay's record can show this, so it is made with a second bay's at hand.
NEEDS_TWO_BAYS = {"the CT ratio", *CLOCKS_S}


def sequence_line(network):
    (section,) = network.sections
    z1_ohm, z0_ohm = section.z_sequence(1)
    c1, c0 = sequence_values(section.c_f_per_m[:3, :3] * 1e12)
    line = {
        "frequency_hz": network.frequency_hz,
        "nominal_kv": network.nominal_v("S") / 1e3,
        "length_km": section.length_m / 1e3,
        "z1_ohm": z1_ohm,
        "z0_ohm": z0_ohm,
        "c1_nf_per_km": c1.real,
        "c0_nf_per_km": c0.real,
    }
    return line | ({"z0m_ohm": section.z_sequence(1, 2)[1]} if len(section.circuits) > 1 else {})


def outcome(seed, folder):
    rng, mistake = np.random.default_rng([11, seed]), MISTAKES[seed % len(MISTAKES)]
    state = pick(rng, ["in_service", "none"])
    data = random_case(5000 + seed, state, most_ohm=20) | {"instruments": INSTRUMENTS}
    shot = fire(data, rng.uniform(2.5, 4, 2))
    choices = [[S1, R1], [S1, S2] if state == "in_service" else [S1, R1], [S1]]
    bays = pick(rng, choices[: 2 if mistake in NEEDS_TWO_BAYS else 3])
    wrong, line, names, paths = pick(rng, bays), sequence_line(shot.network), set(), {}
    for bay in bays:
        waveforms, ahead_s = shot.waveforms(bay), 0.0
        if bay == wrong and mistake in WIRING:
            wiring, names = WIRING[mistake]
            channels = wiring(rng) @ np.vstack([waveforms.volts, waveforms.amperes])
            waveforms = Waveforms(waveforms.rate_hz, channels[:3], channels[3:])
        elif bay == wrong:
            ahead_s = CLOCKS_S.get(mistake, 0.0)
        hz = shot.network.frequency_hz
        paths[bay] = write_waveforms(folder / bay.name, waveforms, hz, ahead_s=ahead_s)
    if mistake in LINE_DATA:
        line, names = line | LINE_DATA[mistake](line), {"unusual_impedance", "voltage_level"}
    table = {k: [v.real, v.imag] if k in IMPEDANCES else v for k, v in line.items()}
    try:
        found = locate(
            write_line_file(folder, table), paths[S1], parallel=paths.get(S2), remote=paths.get(R1)
        )
    except TwinlineError:
        return mistake, "refused"
    if found.range_km is None:
        return mistake, "refused"
    if shot.is_held_by(found.location):
        return mistake, "held"
    return mistake, "named" if names & codes(found) else f"MISSED by seed {seed}"


@pytest.mark.parametrize("count", [len(MISTAKES), pytest.param(1000, marks=pytest.mark.full)])
def test_the_range_holds_or_the_mistake_is_named_or_the_answer_is_refused(count, tmp_path):
    outcomes = [outcome(seed, tmp_path) for seed in range(count)]
    for mistake in MISTAKES:
        print(f"{mistake:20}", dict(Counter(what for each, what in outcomes if each == mistake)))
    totals = Counter(what for _, what in outcomes)
    print(dict(totals))
    assert set(totals) <= {"held", "named", "refused"}
    assert totals["held"] > 0.7 * count  # refusing everything would pass too
