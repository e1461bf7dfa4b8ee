import shutil

import pytest

from tests.support.data import ROOT
from tests.support.lan import daemon, private_lan
from twinline.files.earlier_faults import read_earlier_faults
from twinline.files.scenario import demo_scenario, load_scenario
from twinline.lab.station_file import scd_for


@pytest.mark.live
def test_a_relay_takes_up_the_faults_that_it_kept_and_runs_without_a_damaged_file(tmp_path):
    scenario, scd = tmp_path / "untold.toml", tmp_path / "station.scd"
    scenario.write_text(f"tell_sources = false\n{demo_scenario().read_text()}")
    scd.write_bytes(scd_for(load_scenario(scenario)))
    stored = ROOT / "tests" / "formats" / "earlier-faults-1"
    shutil.copy(stored / "S1_earlier_faults.json", tmp_path)
    (damaged := tmp_path / "R1_earlier_faults.json").write_text("{")
    relays = ("ied", "--scd", scd, "--name", "S1,S2,R1,R2", "-i", "a0", "--arm", "--out", tmp_path)
    plant = ("merging-unit", "--scd", scd, "--scenario", scenario, "-i", "a1", "--arm")
    with private_lan(), daemon(*relays) as running:
        notices = running.wait_for("ready", count=4)["notices"]
        with daemon(*plant, "--shots", 1, "--period-s", 2):
            running.wait_for("location", count=2)
            running.wait_for("alarm", ied="R1", code="earlier_faults_unreadable")
    assert "earlier_faults_unreadable" in {each["code"] for each in notices}
    assert read_earlier_faults(tmp_path, "S1")[:-1] == read_earlier_faults(stored, "S1")
    assert damaged.read_text() == "{"
