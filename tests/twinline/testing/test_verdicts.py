"""What passes, what fails and what is invalid, with a relay and a runtime that misbehave."""

import numpy as np
import pytest

from ied.config import ied_config
from ied.device import Relay
from merging_unit.options import PlantOptions
from processbus.impaired import Impaired
from processbus.impairments import Impairment, Kind
from tests.support.plans import OURS, shots_of, written
from twinline.files.plan import load_plan
from twinline.files.schema.plan.expectations import ExpectTable, SearchTable
from twinline.lab.shot.virtual import START_NS
from twinline.reports.document import as_html
from twinline.runtime.virtual import VirtualBus
from twinline.testing.preparing.bench import bench_for
from twinline.testing.preparing.planning import Planner
from twinline.testing.preparing.sheet import sheet_for
from twinline.testing.preparing.shots import Expectation
from twinline.testing.report.content import plan_report
from twinline.testing.result import PlanResult
from twinline.testing.running import tester
from twinline.testing.running.procedure import Delivery, Procedure
from twinline.testing.running.rig import Rig
from twinline.testing.running.search import Bisection
from twinline.testing.running.verdicts import SignalLog, check, ramp_readings
from twinline.testing.running.watching import SignalChange

MS = 1_000_000
QUIET = "[[shot]]\nduration_ms = 200\nexpect = { off = true }\n"
SEARCH = '[[shot]]\nreach_pu = 0.8\nfault.type = "BC"\nsearch = {}\nexpect.max_ms = 100\n'
LATE = Delivery(3 * MS, "Samples left late.")


def results(folder, text, impairments=(), deliveries=(), stall_ms=0, proved=True):
    """The first shot starts a second in. `impairments` are of the relay's GOOSE."""
    (folder / "plan.toml").write_text('relay = "S1"\nunits = "MU_S1"\n' + text)
    plan, left = load_plan(folder / "plan.toml"), iter(deliveries)
    bench = bench_for(plan, None, None)
    planner = Planner(plan, bench, sheet_for(plan, bench))
    stimuli = planner.stimuli
    rig = Rig(bench, stimuli.steady.idle, [stimuli.systems.base], PlantOptions(), simulate=True)
    procedure = Procedure(rig, plan.table, lambda *_: next(left, Delivery(0)))
    device = tester.Tester(rig, bench, procedure, planner.shots())
    device.relay_receives = proved
    relay = Impaired(Relay(ied_config(bench.document, "S1")), impairments, START_NS)
    bus = VirtualBus([device, relay], START_NS)
    bus.run(START_NS + 700 * MS, 10 * MS)
    bus.now_ns += stall_ms * MS
    bus.run(START_NS + 60_000 * MS, 10 * MS, stop=lambda _: device.finished)
    return device.results()


@pytest.mark.parametrize("dies_s", [0, 0.9, 1.15], ids=["never heard", "just before", "within"])
def test_a_silent_relay_does_not_pass_a_shot_in_which_it_must_stay_off(dies_s, tmp_path):
    (shot,) = results(tmp_path, QUIET, [Impairment(Kind.LOSS, "S1", dies_s)])
    assert shot.verdict == "failed" and "not heard" in shot.reason


def test_nor_does_one_that_sends_bad_quality(tmp_path):
    (shot,) = results(tmp_path, QUIET, [Impairment(Kind.BAD_QUALITY, "S1")])
    assert shot.verdict == "failed" and "marked invalid" in shot.reason


def test_a_relay_that_dies_in_a_search_is_not_taken_to_have_reached_its_limit(tmp_path):
    (shot,) = results(tmp_path, SEARCH, [Impairment(Kind.LOSS, "S1", 1.9)])
    assert shot.verdict == "failed" and "not heard" in shot.reason
    assert shot.trials[0].verdict == "passed" and shot.reach_percent is None


def test_a_late_shot_is_tried_again_and_is_invalid_if_it_stays_late(tmp_path):
    first, second = results(tmp_path, "tries = 2\n" + QUIET * 2, deliveries=[LATE] * 3)
    assert (first.verdict, first.reason, first.lateness_ms) == ("invalid", LATE.trouble, 3)
    assert [trial.verdict for trial in second.trials] == ["invalid", "passed"]
    assert (second.verdict, second.lateness_ms) == ("passed", 0)


def test_the_tries_of_a_shot_outlast_ten_seconds_of_stalls(tmp_path):
    (shot,) = results(tmp_path, QUIET, deliveries=[LATE] * 5)
    assert [trial.verdict for trial in shot.trials] == ["invalid"] * 5 + ["passed"]
    gaps_s = np.diff([trial.observation.inception_ns for trial in shot.trials]) / 1e9
    rest_s = gaps_s - [0.5, 1, 2, 4, 4]  # the shot, its restoring, and the wait for a heartbeat
    assert rest_s.min() > 0.2 and rest_s.max() < 2, gaps_s


def test_a_gap_in_the_samples_just_before_a_shot_makes_it_invalid(tmp_path):
    (shot,) = results(tmp_path, QUIET, stall_ms=200)
    assert [trial.verdict for trial in shot.trials] == ["invalid", "passed"]
    assert "stalled" in shot.trials[0].reason


def test_a_time_can_count_from_a_later_state(tmp_path):
    fault = "voltage_kv = 40, current_a = 5000, current_deg = -80, duration_ms = 50"
    plan = f"""
        [[shot]]
        state = [{{ {fault} }}, {{ duration_ms = 300 }}, {{ name = "again", {fault} }}]
        expect = [{{ max_ms = 40 }}, {{ max_ms = 40, from_state = "again" }}]
    """
    (shot,) = results(tmp_path, plan)
    first, second = shot.checks
    assert shot.verdict == "passed"
    assert (second.origin_ns - first.origin_ns) / MS == pytest.approx(350, abs=0.21)


@pytest.mark.parametrize(
    ("window_ms", "on_ms", "problem"),
    [
        ((10, 20), (10, 50), None),
        ((10, 20), (20, 50), None),
        ((10, 20), (9, 50), "1.00 ms too early"),
        ((10, 20), (21, 50), "1.00 ms too late"),
        ((10, 20), (2, 3, 15, 50), "8.00 ms too early"),
        ((0, 20), (-30, -20, 15, 50), "30.00 ms before"),
        ((0, 20), (-200, 50), "100.00 ms before"),
        ((0, 20), (-300, -200, 15, 50), None),
        ((10, 20), (), "did not come"),
        (None, (), None),
        (None, (99, 99.5), "had to stay off"),
        (None, (-50, -40), "before"),
        (None, (101, 150), None),
    ],
)
def test_a_signal_is_judged_by_its_first_rise_in_the_shot(window_ms, on_ms, problem):
    changes = [SignalChange(round(ms * MS), "trip", n % 2 == 0, True) for n, ms in enumerate(on_ms)]
    found = check(Expectation("trip", window_ms), SignalLog(-100 * MS, 0, 100 * MS, {}, changes))
    assert found.problem is None if problem is None else problem in found.problem


@pytest.mark.parametrize(("time_ms", "window_ms"), [(100, (80, 120)), (5000, (4950, 5050))])
def test_the_greater_tolerance_counts(time_ms, window_ms):
    expected = ExpectTable(time_ms=time_ms, tolerance_percent=1, tolerance_ms=20)
    assert expected.window_ms == window_ms


@pytest.mark.parametrize(
    ("reach", "verdict"),
    [
        (70, "failed"),
        (94, "failed"),
        (96, "passed"),
        (104, "passed"),
        (106, "failed"),
        (130, "failed"),
    ],
)
def test_a_search_ends_within_its_resolution(reach, verdict):
    found = searched(lambda percent: percent <= reach)
    assert ("failed" if found.problem else "passed") == verdict
    assert found.measured == (pytest.approx(reach, abs=0.25) if 80 < reach < 120 else None)


@pytest.mark.parametrize("reach", [95.5, 96.9, 97.1, 102.9, 103.1, 104.9])
def test_a_coarse_search_still_gives_the_right_verdict(reach):
    found = searched(lambda percent: percent <= reach, resolution_percent=5, tolerance_percent=3)
    assert (found.problem is None) == (97 < reach < 103)


def searched(operates, **keys):
    search = Bisection(SearchTable(**keys))
    while (value := search.next_value()) is not None:
        search.note(value, operates(value))
    return search.reading()


@pytest.mark.parametrize(
    ("operates", "keys", "found", "problem"),
    [
        (lambda a: a > 1234, {"quantity": "current_a", "from": 10, "to": 9000}, 1234, None),
        (lambda kv: kv < 44, {"quantity": "voltage_kv", "setting": 50}, 44, "not 47.5 to 52.5 kV"),
        (lambda _: True, {"quantity": "current_a", "setting": 50}, None, "at both 40 A and 60 A"),
        (lambda _: False, {"quantity": "current_a", "setting": 50}, None, "at neither"),
        (lambda z: z > 10, {"quantity": "impedance_ohm", "setting": 10}, None, "even at 8 Ω"),
        (lambda _: True, {"min": 100}, None, None),
        (lambda _: True, {"min": 130}, None, "still operated"),
        (lambda _: False, {"max": 105}, None, None),
        (lambda _: False, {"min": 50}, None, "even at 80 %"),
    ],
)
def test_a_search_finds_any_threshold_and_passes_only_what_it_has_shown(
    operates, keys, found, problem
):
    reading = searched(operates, **keys)
    assert reading.measured == (found and pytest.approx(found, rel=0.003))
    assert reading.problem is None if problem is None else problem in reading.problem


def test_a_relay_passes_only_once_one_of_its_signals_has_come(tmp_path):
    (shot,) = results(tmp_path, QUIET, proved=False)
    assert shot.verdict == "invalid" and "may not receive the streams" in shot.reason
    fault = '[[shot]]\nfault = { type = "AG", distance_km = 5 }\nexpect.max_ms = 40\n'
    assert [s.verdict for s in results(tmp_path, QUIET + fault, proved=False)] == ["passed"] * 2


def test_the_report_tells_of_a_try_that_was_late(tmp_path):
    shots = results(tmp_path, QUIET, deliveries=[LATE])
    result = PlanResult("plan", "S1", "", "live", (), True, False, 0, (), {"trip": ""}, (), shots)
    plan = load_plan(tmp_path / "plan.toml")
    report = plan_report(result, plan, sheet_for(plan, bench_for(plan, None, None)), None)
    assert shots[0].verdict == "passed" and LATE.trouble in as_html(report)


@pytest.mark.parametrize(
    ("moves_ms", "found", "problem"),
    [
        ((215, 615), [49.0, 49.0], None),
        ((215, 715), [49.0, 49.5], "drop-off is 49.5 Hz, not 48.9 to 49.1 Hz"),
        ((315, 615), [48.5, 49.0], "pick-up is 48.5 Hz"),
        ((15, 615), [None], "came already at 50 Hz"),
        ((), [None], "had not come by 48 Hz"),
        ((515,), [None], "longer steps"),
        ((215,), [49.0, None], "had not dropped by 50 Hz"),
        ((215, 315, 415), [49.0, None], "dropped on the way out"),
    ],
)
def test_a_ramp_gives_the_steps_in_which_its_signal_moved(tmp_path, moves_ms, found, problem):
    keys = "from = 50, to = 48, step = 0.5, setting = 49, dropoff = 49, tolerance = 0.1"
    (shot,) = shots_of(
        written(tmp_path, f'{OURS}shot.ramp = {{ quantity = "frequency_hz", {keys} }}')
    )
    *steps, _ = shot.stimulus.action.items
    assert [each.frequency_hz for each in steps] == [50, 49.5, 49, 48.5, 48, 48.5, 49, 49.5, 50]
    changes = [SignalChange(ms * MS, "trip", n % 2 == 0, True) for n, ms in enumerate(moves_ms)]
    seen = SignalLog(0, 0, 900 * MS, {n + 1: 100 * n * MS for n in range(9)}, changes)
    readings = ramp_readings(shot.stimulus.ramp, seen)
    assert [each.measured for each in readings] == found
    problems = " ".join(each.problem or "" for each in readings).strip()
    assert problem in problems if problem else not problems


@pytest.mark.parametrize(
    ("on_ms", "problem"),
    [((5, 40), None), ((5, 70), "dropped 20.00 ms too late"), ((5,), "did not drop")],
)
def test_a_time_can_run_to_a_signals_fall(on_ms, problem):
    changes = [SignalChange(ms * MS, "trip", n % 2 == 0, True) for n, ms in enumerate(on_ms)]
    found = check(Expectation("trip", (30, 50), drops=True), SignalLog(0, 0, 100 * MS, {}, changes))
    assert found.problem is None if problem is None else problem in found.problem
