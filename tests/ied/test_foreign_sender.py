"""Relays on a real socket, fed ngspice's records by libiec61850, with no plant running."""

import subprocess
import sys

import pytest

from scl.stations import calero_scd
from tests.support.data import ROOT, need_data, truth
from tests.support.lan import daemon, private_lan
from tests.support.needs import need_module
from tests.support.shots import warning_codes

pytestmark = pytest.mark.live


def relays(*names):
    return daemon("ied", "--scd", calero_scd(), "--interface", "lo", "--arm", "--name", *names)


def play(case, smp_synch=1):
    sender = [sys.executable, "-m", "tests.support.record_sender", calero_scd(), "lo", case]
    subprocess.run([*sender, str(smp_synch)], cwd=ROOT, check=True, timeout=120)


@pytest.mark.parametrize(
    "numbers", [(2, 19), pytest.param(range(1, 21), marks=pytest.mark.full)], ids=["two", "all"]
)
def test_s1_trips_and_locates_and_without_s2_says_what_it_lacks(numbers):
    need_module("pyiec61850")
    cases = need_data("faults/double")
    with private_lan(), relays("S1") as s1, relays("S2") as s2, relays("R1", "R2") as far_end:
        for each in (s1, s2, far_end):
            each.wait_for("ready")
        errors_km = []
        for count, number in enumerate(numbers, start=1):
            case = cases / f"open-{number:02d}"
            play(case, smp_synch=count % 2)
            location = s1.wait_for("location", count, timeout_s=10)["location"]
            errors_km.append(abs(location["distance_km"] - truth(case)["distance_km"]))
        print(f"worst error of {len(errors_km)}: {max(errors_km) / 0.4:.3f} % of the line")
        assert max(errors_km) < 0.002 * 40
        assert len(s1.events("trip")) == count
        assert not s2.events("trip") and not far_end.events("trip", ied="R2")

        assert s2.stop() == 0
        play(cases / "open-15")
        location = s1.wait_for("location", count + 1, timeout_s=10)["location"]
        assert location["method"] == "takagi"
        assert location["distance_km"] == pytest.approx(0.90003 * 40, abs=0.12)  # Calero's Table I
        assert "no_reply" in warning_codes(location)
