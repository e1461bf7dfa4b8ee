"""What the relay shows to a test set and to SCADA: zones by phase, the pilot, fuses and health."""

from tests.support.plans import run


def check(tmp_path, plan):
    result = run(tmp_path, f'relay = "S1"\npause_ms = 300\n{plan}')
    assert [shot.reason for shot in result.shots if shot.verdict != "passed"] == []
    return result


def test_each_zone_starts_and_operates_for_the_faulted_phases_in_goose(tmp_path):
    plan = """
        [signals]
        z1 = "PDIS1.Op"
        z1_start = "PDIS1.Str"
        z2 = "PDIS2.Op"
        z2_start = "PDIS2.Str"
        z3_start = "PDIS3.Str"
        [[shot]]
        fault.reach_percent = 50
        sweep."fault.type" = ["AG", "BG", "CA", "BCG", "ABC"]
        duration_ms = 100
        expect = [
          { signal = "z1", max_ms = 25, phases = "faulted" },
          { signal = "z1_start", max_ms = 25, phases = "faulted" },
          { signal = "z2_start", max_ms = 40, phases = "faulted" },
          { signal = "z3_start", off = true },
        ]
        [[shot]]
        fault = { type = "CG", reach_percent = 115 }
        expect = [
          { signal = "z2", from_signal = "z2_start", time_ms = 300, tolerance_ms = 2, phases = "C" },
          { signal = "z1_start", off = true },
        ]
        [[shot]]
        fault = { type = "AB", bus = "S" }
        duration_ms = 100
        expect = [
          { signal = "z3_start", max_ms = 40, phases = "AB" },
          { signal = "z2_start", off = true },
        ]
    """  # noqa: E501
    assert len(check(tmp_path, plan).shots) == 7


def test_the_pilots_receive_and_a_blown_fuse_are_in_goose(tmp_path):
    plan = """
        inputs.permissive = "R1/PSCH1.TxPrm"
        signals = { receive = "PSCH1.RxPrm1", block = "PSCH1.RxBlk1", fuse = "TVTR1.FuFail" }
        [[shot]]
        duration_ms = 100
        send = { input = "permissive", delay_ms = 20 }
        expect = [
          { signal = "receive", from_signal = "permissive", max_ms = 3 },
          { signal = "block", off = true },
          { signal = "fuse", off = true },
        ]
        [[shot]]
        state = { voltage_kv = [0, 132.8, 132.8], duration_ms = 300 }
        expect = { signal = "fuse", max_ms = 300 }
    """
    check(tmp_path, plan)


def test_health_follows_the_alarms_and_the_samples(tmp_path):
    plan = """
        other_relays = "all"
        values = { health = "LLN0.Health", device = "LPHD1.PhyHealth", reclose = "RREC1.AutoRecSt" }
        [[shot]]
        duration_ms = 600
        expect = [
          { value = "health", equals = "Ok" },
          { value = "device", equals = "Ok" },
          { value = "reclose", equals = "NotReady" },
        ]
        [[shot]]
        duration_ms = 3500
        impairment = [
          { kind = "loss", stream = "MU_S2MU0101", duration_ms = 300 },
          { kind = "loss", stream = "MU_S1MU0101", start_ms = 400, duration_ms = 700 },
        ]
        expect = [
          { value = "health", at_ms = 250, equals = "Warning" },
          { value = "health", at_ms = 1000, equals = "Alarm" },
          { value = "health", equals = "Ok" },
        ]
    """
    check(tmp_path, plan)


def test_the_reclosers_status_follows_its_cycle(tmp_path):
    plan = """
        other_relays = "all"
        closed_loop = true
        system.reclose = { enabled = true, dead_time_ms = 300, reclaim_time_ms = 400 }
        signals = { trip = "PTRC1.Tr", close = "RREC1.OpCls" }
        values.status = "RREC1.AutoRecSt"
        [[shot]]
        fault = { type = "AG", distance_km = 10, transient = true }
        duration_ms = 2100
        expect = [
          { value = "status", at_ms = 0, equals = "Ready" },
          { value = "status", at_ms = 200, equals = "InProgress" },
          { value = "status", at_ms = 650, equals = "WaitToComplete" },
          { value = "status", at_ms = 1200, equals = "Successful" },
          { value = "status", equals = "Ready" },
        ]
        [[shot]]
        fault = { type = "AG", distance_km = 10 }
        duration_ms = 800
        expect = { value = "status", equals = "Unsuccessful" }
    """
    check(tmp_path, plan)
