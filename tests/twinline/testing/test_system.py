"""The system around the relay: other relays, scripts, breakers, the channel and values."""

import pytest

from tests.support.plans import OURS, PLANS, REVERSAL, Sent, run
from twinline.testing.job import run_plan

SCRIPTED = 'relay = "S1"\npause_ms = 250\ninputs.permissive = "PSCH1.TxPrm"\n'
FAR_FAULT = '[[shot]]\nfault = { type = "BC", distance_km = 38 }\nduration_ms = 150\n'


def verdicts(result):
    return [shot.verdict for shot in result.shots]


def test_the_shipped_scheme_plan_passes():
    assert verdicts(run_plan(PLANS / "scheme.toml")) == ["passed"] * 4


def test_a_script_sends_at_a_time_or_on_a_signal_and_only_in_its_own_shot(tmp_path):
    plan = f"""
        signals = {{ trip = "PTRC1.Tr", send = "PSCH1.TxPrm" }}
        {FAR_FAULT}
        send = {{ input = "permissive", delay_ms = 60, duration_ms = 25 }}
        expect = [{{ time_ms = 61, tolerance_ms = 1.3 }}, {{ from_signal = "permissive", max_ms = 2.5 }}]
        {FAR_FAULT}
        send = {{ input = "permissive", on = "send", delay_ms = 20 }}
        expect = {{ from_signal = "send", time_ms = 21, tolerance_ms = 1.3 }}
        {FAR_FAULT}
        expect.off = true
    """  # noqa: E501
    result = run(tmp_path, SCRIPTED + plan)
    assert verdicts(result) == ["passed"] * 3, [shot.reason for shot in result.shots]
    ((rose_ns, fell_ns),) = result.shots[0].trials[0].observation.spans_ns("permissive")
    assert fell_ns - rose_ns == 25_000_000


def test_a_script_can_take_over_a_member_of_a_units_own_goose(tmp_path):
    plan = """
        relay = "S1"
        inputs.breaker = { reference = "MU_S1/XCBR1.Pos", idle = "closed" }
        values.heard = "MU_S1/XCBR1.Pos"
        [[shot]]
        fault = { type = "BC", distance_km = 5 }
        sweep.cases = [
          { send = { input = "breaker", value = "open", delay_ms = -100 }, expect.1.off = true, expect.2.equals = "open" },
          { expect.1.max_ms = 40, expect.2.equals = "Closed" },
        ]
        expect = [{}, { value = "heard" }]
    """  # noqa: E501
    result = run(tmp_path, plan)
    assert verdicts(result) == ["passed"] * 2, [shot.reason for shot in result.shots]


def test_the_channel_is_slower_both_ways(tmp_path):
    plan = f"""
        relay = "S1"
        other_relays = "R1"
        signals = {{ trip = "PTRC1.Tr", send = "PSCH1.TxPrm", far = "R1/PTRC1.Tr" }}
        [[shot]]
        fault = {{ type = "BC", distance_km = 2 }}
        channel_delay_ms = 40
        expect = {{ signal = "far", from_signal = "send", time_ms = 41, tolerance_ms = 1.3 }}
        {FAR_FAULT}
        channel_delay_ms = 40
        expect = {{ from_signal = "far", time_ms = 41, tolerance_ms = 1.3 }}
        {FAR_FAULT}
        impairment = {{ kind = "loss", stream = "R1LD0/LLN0$GO$Pilot" }}
        expect.off = true
        {FAR_FAULT}
        expect.max_ms = 20
    """
    result = run(tmp_path, plan)
    assert verdicts(result) == ["passed"] * 4, [shot.reason for shot in result.shots]


@pytest.mark.parametrize(("logic", "verdict"), [("true", "passed"), ("false", "failed")])
def test_a_current_reversal_needs_the_relays_logic(tmp_path, logic, verdict):
    plan = f"system.protection.current_reversal = {logic}\n{REVERSAL}"
    assert verdicts(run(tmp_path, plan)) == ["passed", verdict]


@pytest.mark.parametrize(
    ("tripping", "verdict"), [("single_pole", "passed"), ("three_pole", "failed")]
)
def test_a_single_pole_reclosure_needs_the_relays_logic(tmp_path, tripping, verdict):
    plan = (PLANS / "single-pole.toml").read_text()
    plan += f'[system.protection.relay.S1]\ntripping = "{tripping}"'
    assert verdicts(run(tmp_path, plan)) == [verdict] * 2


def test_a_swing_or_switching_before_the_inception_is_judged_too(tmp_path):
    plan = """
        [[shot]]
        swing = { peak_deg = 30, delay_ms = -400, duration_ms = 300 }
        expect.off = true
        [[shot]]
        fault = { type = "AG", distance_km = 5, rf_ohm = 1e6 }
        switching = { bay = "R1", action = "open", delay_ms = -100 }
        expect.off = true
    """
    swung, switched = run(tmp_path, OURS + "system.load_angle_deg = 5\n" + plan, out=tmp_path).shots
    sent, seen = Sent(tmp_path / "bus.pcap"), swung.trials[0].observation
    assert seen.inception_ns - seen.start_ns == pytest.approx(400e6, abs=3e5)
    load_a, swung_a = (abs(sent.phasor(sent.ia, swung, ms)) for ms in (-420, -258))
    assert swung_a / load_a == pytest.approx(35 / 5, rel=0.05)
    charging_a = 377 * 9.107e-9 * 40 * 132.8e3
    assert abs(sent.phasor(sent.ia, switched, -60)) == pytest.approx(charging_a, rel=0.02)


def test_a_breaker_answers_by_pole_and_a_far_one_on_a_signal(tmp_path):
    """The relay's outputs stand in for trips by pole: its trip for B's, which comes alone."""
    plan = """
        closed_loop = true
        system.reclose = { enabled = true, dead_time_ms = 300 }
        [signals]
        trip = ["PSCH1.TxBlk", "PTRC1.Tr", "PSCH1.TxBlk"]
        close = "RREC1.OpCls"
        [values]
        own = "MU_S1/XCBR3.Pos"
        other = "MU_S1/XCBR2.Pos"
        [[shot]]
        fault = { type = "BG", distance_km = 5, transient = true }
        switching = { bay = "R1", action = "open", poles = "B", on = "trip.b", delay_ms = 10 }
        expect = [
          { max_ms = 40, phases = "faulted" },
          { max_ms = 40, phases = "AB" },
          { signal = "trip.a", off = true },
          { value = "own", equals = "open", at_ms = 150 },
          { value = "other", equals = "closed" },
        ]
    """
    (shot,) = run(tmp_path, OURS + "system.load_angle_deg = 10\n" + plan, out=tmp_path).shots
    assert shot.reason == "trip came for B, and had to come for AB."
    amperes, _ = Sent(tmp_path / "bus.pcap").phasors(shot, 150)
    assert abs(amperes[1]) < 0.01 and abs(amperes[0]) > 100 and abs(amperes[2]) > 100


def test_a_distance_is_waited_for_while_the_relay_marks_it_invalid(tmp_path):
    """With no relay beside it, this one waits half a second for the other circuit's current."""
    plan = """
        values.distance = "RFLO1.FltDiskm"
        [[shot]]
        fault = { type = "AG", distance_km = 5 }
        until = "trip"
        expect = { value = "distance", equals = "fault", tolerance_percent = 5 }
    """
    assert verdicts(run(tmp_path, OURS + plan)) == ["passed"]


def test_values_are_judged_and_a_distance_must_be_of_this_fault(tmp_path):
    plan = """
        relay = "R1"
        other_relays = "R2"
        [values]
        distance = "RFLO1.FltDiskm"
        current = { reference = "MMXU1.A.phsB", unit = "kA", scale = 0.001 }
        mode = "LLN0.Beh"
        [mms]
        mode = "test"
        [[shot]]
        fault = { type = "AG", distance_km = 30 }
        expect = [{ max_ms = 40 }, { value = "distance", equals = "fault", tolerance_percent = 0.5 }]
        [[shot]]
        fault = { type = "AG", distance_km = 30, rf_ohm = 1e5 }
        expect = { value = "distance", equals = "fault", tolerance_percent = 0.5, at_ms = 300 }
        [[shot]]
        state = { current_a = [100, 150, 100], duration_ms = 600 }
        expect = [
          { value = "current", equals = 0.15, tolerance_percent = 1 },
          { value = "current", max = 0.14 },
          { value = "mode", equals = "test" },
        ]
    """  # noqa: E501
    located, stale, measured = run(tmp_path, plan).shots
    assert located.verdict == "passed" and located.readings[0].limits == pytest.approx(
        (9.8, 10.2, 10)
    )
    assert stale.reason == "distance did not change, so it is not of this fault."
    assert measured.reason == "current is 0.15 kA, not at most 0.14 kA."
