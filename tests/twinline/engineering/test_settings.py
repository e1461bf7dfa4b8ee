"""`twinline settings`, as a user runs it."""

import pytest

from tests.support.cli import refusal, twinline, twinline_json
from tests.support.data import ROOT
from tests.support.shots import calero
from twinline.engineering.settings import settings_sheet
from twinline.errors import TwinlineError
from twinline.files.scenario import demo_scenario
from twinline.lab.shot.station import station_for

LINE = "frequency_hz = 50\nnominal_kv = 132\nlength_km = 30\nz1_ohm = [3, 12]\nz0_ohm = [12, 48]\n"


def scenario_with(tmp_path, protection):
    path = tmp_path / "scenario.toml"
    path.write_text(f"{demo_scenario().read_text()}\n[protection]\n{protection}\n")
    return path


def test_it_prints_the_factors_and_the_actual_reaches():
    done = twinline("settings", demo_scenario(), "--strict")
    assert done.returncode == 0
    for expected in ("S1, S2:", "R1, R2:", "eq36", "eq37", "eq39", "eq43", "K0m", "73.4%"):
        assert expected in done.stdout


def test_a_line_file_gets_the_defaults_and_assumed_sources(tmp_path):
    (tmp_path / "line.toml").write_text(LINE)
    sheet = twinline_json("settings", tmp_path / "line.toml")
    assert sheet["relays"].keys() == {"S1", "R1"}
    assert sheet["relays"]["R1"]["k0"]["eq36"] == pytest.approx([1, 0])
    assert sheet["relays"]["R1"]["actual_reach"]["in_service"]["zone1"] == pytest.approx(0.8)
    assert [each["code"] for each in sheet["warnings"]] == ["sources_assumed"]


def test_a_plug_in_is_set_for_a_line_file_too(tmp_path):
    (tmp_path / "line.toml").write_text(LINE)
    sheet = settings_sheet(tmp_path / "line.toml", plugins=ROOT / "examples" / "undervoltage.py")
    assert sheet.relays["S1"].elements[-1].name == "undervoltage"


def test_strict_fails_on_a_warning(tmp_path):
    done = twinline("settings", scenario_with(tmp_path, 'zone1_k0 = "eq37"'), "--strict")
    assert done.returncode == 1
    assert "Warning: S1: zone 1 sees an earth fault at the far bus" in done.stdout


def test_an_element_reviews_its_own_settings(tmp_path):
    path = scenario_with(tmp_path, 'ground_directional = "zero"')
    assert settings_sheet(path).warnings == ()
    apart = 'circuit = [{number = 1}, {number = 2, to_bus = "Q"}]'
    path.write_text(path.read_text().replace('parallel_state = "in_service"', apart))
    assert "zero_sequence_polarising" in {each.code for each in settings_sheet(path).warnings}


def test_a_line_with_no_voltage_is_refused(tmp_path):
    (tmp_path / "line.toml").write_text(LINE.replace("nominal_kv = 132\n", ""))
    assert "nominal_kv is missing" in refusal("settings", tmp_path / "line.toml")


@pytest.mark.parametrize(
    ("protection", "words"),
    [
        ("zone1_reach = 80", "protection.zone1_reach cannot be 80.*0.8 for 80 %"),
        ("zone1_reach = -1", "protection.zone1_reach cannot be -1"),
        ("zone2_reach = 0.5", "protection.zone2_reach is 0.5. Give more than zone1_reach"),
        ('pilot = "putt"', "Did you mean pott"),
        ("zone2_delay_s = 0.3", "Did you mean zone2_delay_ms"),
        ("relay.S1.zone2_reach = 0.5", "protection.relay.S1.zone2_reach"),
        ("relay.S7.echo = false", "scenario.toml.*protection.relay.S7 names no relay"),
    ],
)
def test_an_impossible_setting_is_refused_by_its_key(tmp_path, protection, words):
    with pytest.raises(TwinlineError, match=words):
        settings_sheet(scenario_with(tmp_path, protection))


def test_zone_3_covers_a_longer_zone_2_at_the_far_end():
    station = station_for(calero(protection={"relay": {"R1": {"zone2_reach": 3}}}))
    settings = next(relay.protection for relay in station.relays if relay.name == "S1")
    reach = settings.initial.zone3.reach_ohm / abs(settings.initial.line.z1)
    assert reach == pytest.approx(3.6, rel=1e-3)
