"""Instrument models against ngspice, and against their definitions."""

import subprocess

import numpy as np
import pytest
from pytest import approx

from tests.support.needs import need_program
from tests.support.plant import R1, RADIAL, S1, S2, phasors, settled, waves

UNFILTERED = {"instruments.anti_alias_hz": 0}
LOADED = {"load_angle_deg": 15, "fault": None}
RATE_HZ = 19_200


def ngspice(folder, source, primary, netlist, probe):
    """The circuit's answer to `primary`, at the same instants. `source` names its element."""
    time_s = np.arange(len(primary)) / RATE_HZ
    points = "\n".join(f"+ {t:.9f} {value:.6f}" for t, value in zip(time_s, primary, strict=True))
    control = f"tran 10u {time_s[-1]} 0 10u uic\nwrdata out.txt {probe}\nquit"
    text = f"test\n{source} pwl(\n{points})\n{netlist}\n.control\n{control}\n.endc\n.end\n"
    (folder / "test.cir").write_text(text)
    command = [need_program("ngspice"), "-b", "test.cir"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=120)
    return np.interp(time_s, *np.loadtxt(folder / "out.txt").T)


@pytest.mark.parametrize(
    ("kind", "suppressor"),
    [("cvt", "Rs out 0 500k"), ("cvt_active", "Rs out t 80k\nCt t 0 25n\nLt t 0 281.448")],
)
def test_a_capacitor_vt_follows_ngspice(tmp_path, kind, suppressor):
    changes = RADIAL, UNFILTERED, {"fault.distance_km": 1, "fault.inception_angle_deg": 0}
    keys = {"rate_hz": RATE_HZ, "prefault_s": 0.2, "duration_s": 0.05}
    ideal, ours = (waves(*changes, {"instruments.vt": vt}, **keys) for vt in ("ideal", kind))
    peak_v = ideal.samples[S1][:, 0].max()
    netlist = f"C in a 100n\nL a b 70.3619\nR b out 3.3k\nRb out 0 250k\nLm out 0 20k\n{suppressor}"
    # ngspice starts cold, so its voltage is brought up gently. Its turns ratio is not trimmed.
    rising = np.sin(np.minimum(np.arange(len(ideal.samples[S1])) / 1920, 1) * np.pi / 2) ** 2
    theirs = ngspice(tmp_path, "V1 in 0", rising * ideal.samples[S1][:, 0], netlist, "v(out)")
    fault = round(ideal.inception_s * RATE_HZ)
    theirs *= peak_v / theirs[fault - 320 : fault].max()
    compared = slice(fault - 320, None)
    np.testing.assert_allclose(ours.samples[S1][compared, 0], theirs[compared], atol=2e-3 * peak_v)
    assert np.abs(ours.samples[S1] - ideal.samples[S1])[fault:, 0].max() > 0.1 * peak_v


@pytest.mark.parametrize("remanence", [0, 0.7, -0.7])
def test_a_saturating_ct_follows_ngspice(tmp_path, remanence):
    changes = RADIAL, UNFILTERED, {"fault.distance_km": 4, "fault.inception_angle_deg": 0}
    ct = {"ct": "saturating", "ct_ratio": 50, "ct_remanence": [remanence, 0, 0]}
    keys = {"rate_hz": RATE_HZ, "prefault_s": 0.01, "duration_s": 0.08}
    primary = waves(*changes, **keys).samples[S1][:, 3]
    ours = waves(*changes, {f"instruments.{k}": v for k, v in ct.items()}, **keys).samples[S1][:, 3]
    # The flux is the voltage on Cf, per unit of that at 400 V, where 10 A rms excite the core.
    peak_a = 10 / np.sqrt(np.mean(np.sin(np.arange(1000) * np.pi / 1000) ** 44))
    netlist = (
        f"Rb s 0 2\nGf 0 f s 0 1\nCf f 0 {400 * np.sqrt(2) / (120 * np.pi)} ic={remanence}\n"
        f"Be s 0 i={peak_a}*sgn(v(f))*max(0, abs(v(f))^22 - {remanence**22})"
    )
    theirs = ngspice(tmp_path, "I1 0 s", primary / 50, netlist, "v(s)") * 50 / 2
    assert np.sqrt(np.mean((ours - theirs) ** 2)) < 0.003 * primary.max()
    assert np.abs(ours - primary).max() > 0.3 * primary.max()


def test_remanence_and_cvts_leave_the_load_unspoilt_from_the_first_sample():
    real = {"ct": "saturating", "ct_remanence": [0.8, -0.8, 0], "vt": "cvt_active"}
    ideal, ours = waves(LOADED).samples[S1], waves(LOADED, {"instruments": real}).samples[S1]
    assert (np.abs(ours - ideal).max(axis=0) < 1e-3 * ideal.max(axis=0)).all()


def test_the_filter_is_a_second_order_butterworth():
    ratio = settled(LOADED, {"instruments.anti_alias_hz": 150}) / settled(LOADED, UNFILTERED)
    assert ratio == approx([1 / (1 - 0.4**2 + 1j * np.sqrt(2) * 0.4)] * 6, rel=2e-4)


def test_given_errors_and_a_bays_clock_error_turn_and_scale_the_phasors():
    percent, degrees = np.array([1, -2, 0, 3, 0, -0.5]), np.array([0, 0.3, -1, 2, -0.2, 0])
    errors = {"ratio_error_percent": list(percent), "angle_error_deg": list(degrees)}
    changes = {"instruments": errors, "bay.S1.clock.error_us": 100}
    expected = (1 + percent / 100) * np.exp(1j * np.radians(degrees))
    early = np.exp(-1j * 120 * np.pi * 100e-6)
    assert settled(LOADED, changes) / settled(LOADED) == approx(expected * early, rel=1e-4)
    far = settled(LOADED, changes, terminal=R1) / settled(LOADED, terminal=R1)
    assert far == approx(expected, rel=1e-4)


def test_random_errors_fill_their_bounds_and_follow_the_seed():
    def ratios(seed):
        bounds = {"ratio_error_bound_percent": 0.5, "angle_error_bound_deg": 0.3}
        spoilt, ideal = waves(LOADED, {"instruments": bounds, "seed": seed}), waves(LOADED)
        return np.array([phasors(spoilt, bay, 0) / phasors(ideal, bay, 0) for bay in ideal.samples])

    assert 0.004 < np.abs(np.abs(ratios(1)) - 1).max() < 0.0051
    assert 0.24 < np.abs(np.angle(ratios(1), deg=True)).max() < 0.301
    assert (ratios(1) == ratios(1)).all()
    assert (ratios(1) != ratios(2)).all()


def test_noise_has_its_rms():
    noisy = waves(LOADED, {"instruments": {"noise_v": 100, "noise_a": 2}}).samples[S1]
    assert (noisy - waves(LOADED).samples[S1]).std(axis=0) == approx([100] * 3 + [2] * 3, rel=0.1)


def test_a_blown_fuse_takes_one_voltage_of_one_bay():
    result = waves(LOADED, {"bay.S1.instruments": {"blown_fuses": "B", "fuse_delay_ms": -40}})
    ratio = phasors(result, S1, -0.039) / phasors(result, S1, -0.08)
    assert ratio == approx([1, 0, 1, 1, 1, 1], abs=1e-6)
    assert phasors(result, S2, 0) == approx(phasors(result, S2, -0.08))
