import json
from dataclasses import replace

import numpy as np
import pytest

from faultrecords.comtrade.reader import read_comtrade
from faultrecords.record import Record
from linemath.estimation.correction import corrected, corrections_ohm
from linemath.estimation.estimate import EstimatedImpedance
from linemath.network import CircuitState, Fault, FaultType, Source, Terminal
from merging_unit.open_loop import simulate
from merging_unit.options import BayOptions, Breaker, Instruments, PlantOptions
from tests.support.cli import refusal, twinline
from tests.support.data import ROOT, fault_cases, need_data, truth
from tests.support.faulted_lines import R1, R2, S1, S2, calero, fire, write_line_file
from twinline.analysis.estimate.job import estimate
from twinline.engineering.constants import network_of
from twinline.errors import TwinlineError
from twinline.files.line import load_line, read_line
from twinline.files.line_writer import write_line
from twinline.files.records.storage import write_record
from twinline.files.tower import load_tower

WRONG = "nominal_kv = 400\nlength_km = 100\nz1_ohm = [2, 38]\nz0_ohm = [25, 110]\n"
DOUBLE = """
length_km = 40
parallel_state = "in_service"
z1_ohm = [2, 15]
z0_ohm = [9, 60]
z0m_ohm = [7, 40]
"""
TOWER = load_tower(ROOT / "examples" / "tower-double.toml")
FIELD_ERRORS = Instruments(ratio_error_bound=0.005, angle_error_bound_rad=np.radians(0.3))


def line_file(folder, text=WRONG, name="line.toml"):
    (folder / name).write_text(text)
    return folder / name


def codes(result):
    return {warning.code for warning in result.warnings}


def assert_within_uncertainty(result, true_ohm):
    for name, (ohm, uncertainty) in result.figures.items():
        assert abs(ohm - true_ohm[name]) <= uncertainty * abs(ohm), name


def true_values(z1, z0, z0m):
    return {"z1": z1, "z0": z0, "z0m": z0m, "z0_plus_z0m": z0 + z0m}


def case_values(known):
    return true_values(*(complex(*known[f"{name}_ohm"] or (0, 0)) for name in ("z1", "z0", "z0m")))


def sampled(cases, every):
    return [
        case
        if n % every == 0
        else pytest.param(*case.values, id=case.id, marks=[*case.marks, pytest.mark.full])
        for n, case in enumerate(cases)
    ]


@pytest.mark.parametrize("case", sampled(fault_cases("estimate"), 2))
def test_shresthas_line_from_wrong_settings(case, tmp_path):
    known, line = truth(case), line_file(tmp_path)
    true_ohm, records = case_values(known), {"local": case / "S1", "remote": case / "R1"}
    told = estimate(line, **records, distance_km=known["distance_km"])
    untold = estimate(line, **records)
    for result in (told, untold):
        assert_within_uncertainty(result, true_ohm)
    loaded = abs(known["load_angle_deg"]) == 20
    shows_z0 = known["fault_type"].endswith("G") and not 39 <= known["distance_km"] <= 41
    if loaded:
        assert abs(told.z1_ohm) == pytest.approx(abs(true_ohm["z1"]), rel=0.01)
        assert untold.z1_ohm is not None
        assert (untold.z0_ohm is not None) == shows_z0
    else:
        assert "small_load_angle" in codes(told) & codes(untold)
    if shows_z0:
        assert abs(told.z0_ohm) == pytest.approx(abs(true_ohm["z0"]), rel=0.025)
    else:
        assert told.z0_ohm is None
        assert untold.z0_ohm is None
        assert codes(told) & {"no_earth_fault", "z0_unobservable"}


@pytest.mark.parametrize("case", sampled(fault_cases("double", "double-hard"), 5))
@pytest.mark.parametrize("neighbours", [True, False], ids=["four records", "two"])
def test_double_circuits_give_only_what_they_show(case, neighbours):
    known = truth(case)
    parallel = {"parallel": case / "S2", "remote_parallel": case / "R2"} if neighbours else {}
    result = estimate(case / "line.toml", case / "S1", remote=case / "R1", **parallel)
    assert_within_uncertainty(result, case_values(known))
    assert not codes(result) & {"poor_fit", "clocks_unsynchronised", "external_fault"}
    if known["parallel_state"] == "open" and known["fault_type"].endswith("G"):
        assert result.z0_ohm is not None
    if known["parallel_state"] == "in_service":
        assert result.z0_ohm is None
        assert result.z0m_ohm is None


@pytest.mark.parametrize("distance_km", [None, 30])
def test_the_settings_never_reach_the_estimate(tmp_path, distance_km):
    case = need_data("faults/estimate/open-01")
    texts = (WRONG, WRONG.replace("38", "3.8").replace("110", "900"), "length_km = 100\n")
    first, *others = (
        estimate(
            line_file(tmp_path, text), case / "S1", remote=case / "R1", distance_km=distance_km
        )
        for text in texts
    )
    assert first.z0_ohm is not None
    assert all(other.figures == first.figures for other in others)


@pytest.mark.parametrize("late_s", [400e-6, 187.0031])
def test_clocks_that_disagree_are_noticed_and_allowed_for(tmp_path, late_s):
    case = need_data("faults/estimate/open-10")
    record = read_comtrade(case / "R1")
    far = write_record(
        tmp_path / "R1", replace(record, start_ns=record.start_ns + round(late_s * 1e9))
    )
    result = estimate(case / "line.toml", case / "S1", remote=far, distance_km=80)
    assert "clocks_unsynchronised" in codes(result)
    assert result.z0_ohm is not None
    assert_within_uncertainty(result, case_values(truth(case)))


def test_a_wrong_ratio_is_not_passed_off_as_an_impedance():
    case = need_data("faults/estimate/open-10")
    result = estimate(case / "line.toml", case / "S1", remote=case / "R1", remote_channels="ct=1.5")
    assert "poor_fit" in codes(result)
    assert not result.figures


def test_the_far_end_and_reversed_cts_give_the_same_line():
    case = need_data("faults/estimate/open-10")
    usual = estimate(case / "line.toml", case / "S1", remote=case / "R1", distance_km=80)
    turned = estimate(
        case / "line.toml",
        case / "R1",
        remote=case / "S1",
        end="R",
        distance_km=20,
        channels="polarity=reversed",
    )
    assert "reversed_ct" in codes(turned)
    assert turned.z0_ohm == pytest.approx(usual.z0_ohm, rel=0.002)


def test_real_faults(tmp_path):
    """The 220 kV relays are set to 33.12 ohm at 78.3°, behind ratios of 2000 and 800."""
    folder = need_data("public/comtrade/line220kv_2020_sel411l")
    result = estimate(line_file(tmp_path, "length_km = 190.77"), folder / "A", remote=folder / "B")
    assert abs(result.z1_ohm) == pytest.approx(33.12 * 2000 / 800, rel=0.03)
    folder = need_data("public/comtrade/line500kv_2019_sel421")
    result = estimate(line_file(tmp_path, "length_km = 367.9"), folder / "A", remote=folder / "B")
    assert "series_compensated" in codes(result)
    assert not result.figures


def corridor(transposed=True, state=CircuitState.IN_SERVICE, load_angle_deg=25):
    sources = (
        Source("S", 1 + 12j, 2 + 15j, np.radians(load_angle_deg)),
        Source("R", 2 + 18j, 3 + 25j),
    )
    network = replace(network_of(replace(TOWER, transposed=transposed)), sources=sources)
    return network.with_states({2: state})


def record_fault(folder, network, fault, options=None):
    """The records of every bay, as the arguments of `estimate`."""
    simulated = simulate(network, [fault], options, duration_s=0.07)
    paths = {}
    for terminal, samples in simulated.samples.items():
        names = ("VA", "VB", "VC", "IA", "IB", "IC")
        analog = {
            n: ("V" if "V" in n else "A", row) for n, row in zip(names, samples.T, strict=True)
        }
        record = Record.uniform(terminal.bus, terminal.name, 60, simulated.rate_hz, 0, 0, analog)
        paths[terminal.name] = write_record(folder / terminal.name, record)
    roles = {"local": "S1", "remote": "R1", "parallel": "S2", "remote_parallel": "R2"}
    return {role: paths[name] for role, name in roles.items()}


def values_of(network):
    return true_values(network.z1_ohm(1), network.z0_ohm(1), network.z0m_ohm(1, 2))


@pytest.mark.parametrize("state", [CircuitState.OPEN, CircuitState.EARTHED])
def test_a_second_event_parts_z0_from_z0m(tmp_path, state):
    line, true_ohm = line_file(tmp_path, DOUBLE), values_of(corridor())
    first = record_fault(tmp_path / "1", corridor(), Fault(FaultType.AG, 1, 34e3, rf_ohm=5))
    alone = estimate(line, **first, distance_km=34)
    assert alone.figures.keys() == {"z1", "z0_plus_z0m"}
    assert alone.figures["z0_plus_z0m"].ohm == pytest.approx(true_ohm["z0_plus_z0m"], rel=0.01)

    record_fault(tmp_path / "2", corridor(state=state), Fault(FaultType.BG, 1, 3e3))
    event = (
        f'[[event]]\nlocal = "2/S1"\nremote = "2/R1"\ndistance_km = 3\nparallel_state = "{state}"'
    )
    events = line_file(tmp_path, event, "events.toml")
    both = estimate(line, **first, distance_km=34, events=events, out=tmp_path / "out")
    better = values_of(load_line(tmp_path / "out" / "corrected-line.toml"))
    for name in ("z0", "z0m"):
        assert both.figures[name].ohm == pytest.approx(true_ohm[name], rel=0.01)
        assert better[name] == pytest.approx(true_ohm[name], rel=0.01)


def test_a_fault_beyond_the_line_needs_no_distance(tmp_path):
    network = corridor(state=CircuitState.OPEN)
    records = record_fault(tmp_path, network, Fault(FaultType.CG, bus="R"))
    result = estimate(line_file(tmp_path, DOUBLE.replace("in_service", "open")), **records)
    assert "external_fault" in codes(result)
    assert result.z0_ohm == pytest.approx(network.z0_ohm(1), rel=0.01)


def estimate_with_waves(tmp_path, late_s=0.0, keys=None, load_angle_deg=25):
    """The waves' line is another, so only its length, velocity and distance are borrowed."""
    waves = need_data("faults/wave/open-01")
    known = truth(waves)
    scale = known["length_km"] / 40
    network = corridor(state=CircuitState.OPEN, load_angle_deg=load_angle_deg)
    section = replace(network.sections[0], length_m=scale * 40e3)
    network = replace(network, sections=(section,))
    records = record_fault(tmp_path, network, Fault(FaultType.AG, 1, 1e3 * known["distance_km"]))

    def copy(name, late_s=0.0):
        record = read_comtrade(waves / name)
        start_ns = record.start_ns + round(late_s * 1e9)
        return write_record(
            tmp_path / "waves" / name, replace(record, frequency_hz=60, start_ns=start_ns)
        )

    velocity_km_per_s = load_line(waves / "line.toml").sections[0].velocity_m_per_s / 1e3
    keys = keys or f"velocity_km_per_s = {velocity_km_per_s}"
    text = f"length_km = {known['length_km']}\n{keys}"
    result = estimate(
        line_file(tmp_path, text),
        records["local"],
        remote=records["remote"],
        wave=copy("S1"),
        remote_wave=copy("R1", late_s),
    )
    return result, network


def test_the_distance_comes_from_travelling_waves_where_there_are_any(tmp_path):
    result, network = estimate_with_waves(tmp_path)
    assert result.events[0].distance_by == "travelling_wave"
    assert result.z0_ohm == pytest.approx(network.z0_ohm(1), rel=0.02)


@pytest.mark.parametrize("late_s", [60e-6, -60e-6])
def test_waves_that_the_phasors_contradict_are_not_used(tmp_path, late_s):
    result, network = estimate_with_waves(tmp_path, late_s)
    assert (result.events[0].distance_by, "waves_rejected" in codes(result)) == ("two_ended", True)
    assert result.events[0].fit.distance_m == pytest.approx(24_583, abs=300)
    assert result.z1_ohm == pytest.approx(network.z1_ohm(1), rel=0.01)


def test_waves_that_nothing_checks_are_warned_of(tmp_path):
    result, _ = estimate_with_waves(tmp_path, load_angle_deg=0.2)
    assert result.events[0].distance_by == "travelling_wave"
    assert "waves_unchecked" in codes(result)


def test_a_cable_is_not_timed_as_an_overhead_line(tmp_path):
    result, _ = estimate_with_waves(tmp_path, keys="c1_nf_per_km = 200")
    assert result.events[0].distance_by == "two_ended"
    assert "velocity_unknown" in codes(result)


@pytest.mark.parametrize("trials", [20, pytest.param(120, marks=pytest.mark.full)])
def test_uncertainties_cover_instrument_errors_on_an_untransposed_tower(tmp_path, trials):
    random, covered = np.random.default_rng(4), []
    for seed in range(trials):
        state = list(CircuitState)[seed % 3]
        network = corridor(False, state, random.uniform(-30, 30))
        kind, km = FaultType(random.choice(["AG", "BG", "CG", "ABG", "BC"])), random.uniform(1, 39)
        fault = Fault(kind, 1, 1e3 * km, rf_ohm=random.uniform(0, 20), inception_angle_rad=seed)
        records = record_fault(
            tmp_path, network, fault, PlantOptions(instruments=FIELD_ERRORS, seed=seed)
        )
        line = line_file(tmp_path, DOUBLE.replace("in_service", state))
        result = estimate(
            line, **records, distance_km=km + random.uniform(-0.3, 0.3) if seed % 2 else None
        )
        true_ohm = values_of(network)
        covered += [
            abs(f.ohm - true_ohm[n]) <= f.uncertainty * abs(f.ohm)
            for n, f in result.figures.items()
        ]
    print(f"{sum(covered)} of {len(covered)} figures lie within their uncertainty")
    assert len(covered) >= trials
    assert np.mean(covered) >= 0.95


def test_the_command_corrects_the_line_and_reports(tmp_path):
    network = corridor(state=CircuitState.OPEN)
    records = record_fault(tmp_path, network, Fault(FaultType.AG, 1, 36e3))
    z1, z0 = 1.25 * network.z1_ohm(1), 1.25 * network.z0_ohm(1)
    text = f"length_km = 40\nz1_ohm = {[z1.real, z1.imag]}\nz0_ohm = {[z0.real, z0.imag]}"
    arguments = [
        "estimate",
        "--line",
        line_file(tmp_path, text),
        records["local"],
        "--remote",
        records["remote"],
    ]
    done = twinline(*arguments, "--distance-km", 36, "--out", tmp_path / "out", "--json")
    found = json.loads(done.stdout)
    assert found["z0m_ohm"] is None
    assert found["uncertainty_percent"]["z0m_ohm"] is None
    assert complex(*found["z0_ohm"]) == pytest.approx(network.z0_ohm(1), rel=0.005)
    reach = found["zone1_reach_percent"]  # settings a quarter too high take 80 % to the far bus
    assert [reach["phase_faults"], reach["earth_faults"]] == pytest.approx([100, 100], abs=0.5)
    better = load_line(tmp_path / "out" / "corrected-line.toml")
    assert better.z1_ohm(1) == pytest.approx(network.z1_ohm(1), rel=0.005)
    assert (tmp_path / "out" / "report.html").read_text().count("<svg") == 2
    assert "between 0 and 40 km" in refusal(*arguments, "--distance-km", 41)


def test_the_corrected_line_keeps_its_name_towers_and_recorders(tmp_path):
    records = record_fault(tmp_path, corridor(), Fault(FaultType.AG, 1, 34e3))
    recorders = '[{bay="S1", device="S1", channels="i=IA,IB,IC"}, {bay="R1", device="R1"}]'
    line = line_file(tmp_path, f'{DOUBLE}towers = "towers.csv"\nrecorder = {recorders}', "A-B.toml")
    estimate(line, **records, out=tmp_path / "out")
    better = read_line(tmp_path / "out" / "corrected-line.toml")
    assert (better.name, better.towers) == ("A-B", tmp_path / "towers.csv")
    assert better.recorders == read_line(line, frequency_hz=60).recorders != ()


def test_an_event_counts_once(tmp_path):
    records = record_fault(tmp_path, corridor(), Fault(FaultType.AG, 1, 34e3))
    events = line_file(tmp_path, '[[event]]\nlocal = "S1"\nremote = "R1"', "events.toml")
    with pytest.raises(TwinlineError, match="given twice"):
        estimate(line_file(tmp_path, DOUBLE), **records, events=events)


@pytest.mark.parametrize("keys", ["", "z1_ohm = [2, 38]"])
def test_a_z0_that_is_not_known_stays_out_of_the_corrected_line(tmp_path, keys):
    case, line = need_data("faults/estimate/open-28"), line_file(tmp_path, f"length_km=100\n{keys}")
    estimate(line, case / "S1", remote=case / "R1", distance_km=30, out=tmp_path / "out")
    better = load_line(tmp_path / "out" / "corrected-line.toml", needs=())
    assert better.missing == {"z0_ohm", "nominal_kv"}
    assert better.z1_ohm(1) == pytest.approx(case_values(truth(case))["z1"], rel=0.06)


@pytest.mark.parametrize("keys", ["", "z0_ohm = [9, 60]", "z0m_ohm = [7, 40]"])
def test_what_is_not_known_stays_so_where_only_one_circuit_is_corrected(tmp_path, keys):
    text = f"""
        frequency_hz = 60
        parallel_state = "open"
        [[section]]
        length_km = 40
        z1_ohm = [2, 15]
        {keys}
        [[section.circuit]]
        number = 2
        z1_ohm = [3, 18]
    """
    network = load_line(line_file(tmp_path, text), needs=())
    write_line(tmp_path / "new.toml", corrected(network, Terminal("S", 1), {"z1": 2 + 16j}))
    better = load_line(tmp_path / "new.toml", needs=())
    assert better.missing == {"nominal_kv", "z0_ohm", "z0m_ohm"} - {keys.partition(" ")[0]}
    assert [better.z1_ohm(1), better.z1_ohm(2)] == pytest.approx([2 + 16j, 3 + 18j])


def test_a_circuit_given_as_open_that_carried_current_does_not_lend_z0_its_z0m(tmp_path):
    case = need_data("faults/double/open-15")
    line = line_file(tmp_path, (case / "line.toml").read_text().replace("in_service", "open"))
    records = {"remote": case / "R1", "parallel": case / "S2", "remote_parallel": case / "R2"}
    result = estimate(line, case / "S1", **records, distance_km=32)
    assert "state_differs" in codes(result)
    assert result.figures.keys() == {"z1", "z0_plus_z0m"}
    assert_within_uncertainty(result, case_values(truth(case)))


@pytest.mark.parametrize(
    ("said", "state"),
    [("open", "in_service"), ("open", "earthed"), ("earthed", "in_service")],
)
@pytest.mark.parametrize("bay", ["parallel", "remote_parallel"])
def test_either_ends_parallel_record_shows_the_state(tmp_path, said, state, bay):
    network = corridor(state=CircuitState(state))
    records = record_fault(tmp_path, network, Fault(FaultType.AG, 1, 34e3))
    line = line_file(tmp_path, DOUBLE.replace("in_service", said))
    given = {role: records[role] for role in ("local", "remote", bay)}
    result = estimate(line, **given, distance_km=34)
    assert any(f"taken to be {state.replace('_', ' ')}" in w.message for w in result.warnings)
    assert "z0_plus_z0m" in result.figures
    assert_within_uncertainty(result, values_of(network))


def test_earth_current_alone_in_an_open_circuit_is_refused(tmp_path):
    records = record_fault(tmp_path, corridor(), Fault(FaultType.AG, 1, 34e3))
    del records["remote_parallel"]
    line = line_file(tmp_path, DOUBLE.replace("in_service", "open"))
    with pytest.raises(TwinlineError, match="given as open"):
        estimate(line, **records, parallel_channels="in=IA+IB+IC")


@pytest.mark.parametrize("state", ["in_service", "open"])
@pytest.mark.parametrize("neighbours", [True, False], ids=["four records", "two"])
@pytest.mark.parametrize("twin", ["z0_ohm = [9, 60]", "z1_ohm = [2, 18]"])
def test_a_right_file_of_unlike_circuits_stays_right(tmp_path, state, neighbours, twin):
    text = f"""
        frequency_hz = 60
        nominal_kv = 230
        parallel_state = "{state}"
        [[section]]
        length_km = 40
        z1_ohm = [2, 15]
        z0_ohm = [9, 50]
        z0m_ohm = [7, 30]
        [[section.circuit]]
        number = 2
        {twin}
    """
    line = line_file(tmp_path, text)
    network = replace(load_line(line), sources=corridor().sources)
    records = record_fault(tmp_path, network, Fault(FaultType.AG, 1, 34e3))
    if not neighbours:
        del records["parallel"], records["remote_parallel"]
    result = estimate(line, **records, distance_km=34)
    assert ("unlike_circuits" in codes(result)) == (state == "in_service")
    expected = {"z1": 2 + 15j, "z0": 9 + 50j}
    if state == "in_service":
        expected = {} if neighbours and "z1" in twin else {"z1": 2 + 15j}
    found = {name: figure.ohm for name, figure in result.figures.items()}
    assert found == pytest.approx(expected, rel=0.01)
    assert result.corrected_ohm.keys() <= expected.keys()


def test_an_open_event_serves_unlike_circuits_beside_a_coupled_one(tmp_path):
    text = "frequency_hz = 60\nnominal_kv = 230\n" + DOUBLE.replace("length_km = 40", "")
    text = text.replace("z1_ohm", "[[section]]\nlength_km = 40\nz1_ohm")
    line = line_file(tmp_path, text + "[[section.circuit]]\nnumber = 2\nz0_ohm = [9, 70]")
    network, fault = (
        replace(load_line(line), sources=corridor().sources),
        Fault(FaultType.AG, 1, 34e3),
    )
    first = record_fault(tmp_path / "1", network, fault)
    record_fault(tmp_path / "2", network.with_states({2: CircuitState.OPEN}), fault)
    listed = '[[event]]\nlocal = "2/S1"\nremote = "2/R1"\nparallel_state = "open"\ndistance_km = 34'
    result = estimate(line, **first, distance_km=34, events=line_file(tmp_path, listed, "e.toml"))
    assert "unlike_circuits" in codes(result)
    assert (result.z1_ohm, result.z0_ohm) == pytest.approx((2 + 15j, 9 + 60j), rel=0.01)


def test_the_charging_current_of_a_circuit_open_at_one_end_is_not_taken_for_service(tmp_path):
    network = corridor(state=CircuitState.OPEN, load_angle_deg=10)
    sources = tuple(replace(each, z1_ohm=2 + 40j, z0_ohm=4 + 60j) for each in network.sources)
    sections = (replace(network.sections[0], length_m=300e3),)
    network = replace(network, sections=sections, sources=sources)
    options = PlantOptions(bays={Terminal("S", 2): BayOptions(Breaker(closed=True))})
    records = record_fault(tmp_path, network, Fault(FaultType.AG, 1, 60e3), options)
    line = line_file(tmp_path, 'length_km = 300\nparallel_state = "open"')
    assert "state_differs" not in codes(estimate(line, **records, distance_km=60))


def test_a_measured_z0_is_not_overwritten_by_half_of_the_sums_error():
    settings = {"z0": 60j, "z0m": 30j, "z0_plus_z0m": 90j}
    figures = {"z0": EstimatedImpedance(50j, 0.03), "z0_plus_z0m": EstimatedImpedance(80j, 0.03)}
    assert corrections_ohm(settings, figures) == {"z0": 50j}
    del figures["z0"]
    assert corrections_ohm(settings, figures) == {"z0": 55j, "z0m": 25j}


def test_a_z0_below_the_files_z0m_is_given_but_not_written(tmp_path):
    network = corridor(state=CircuitState.OPEN)
    records = record_fault(tmp_path, network, Fault(FaultType.AG, 1, 36e3))
    text = DOUBLE.replace("in_service", "open").replace("60]", "160]").replace("40]", "120]")
    result = estimate(line_file(tmp_path, text), **records, distance_km=36, out=tmp_path / "out")
    assert result.z0_ohm == pytest.approx(network.z0_ohm(1), rel=0.01)
    assert "not_corrected" in codes(result)
    assert {each.name for each in (tmp_path / "out").glob("[!.]*")} == {
        "report.html",
        "result.json",
    }


def test_reactances_are_for_the_nominal_frequency(tmp_path):
    """Slowed by 1 %, the records are of a line with the same ohms at 59.4 Hz."""
    network = corridor(state=CircuitState.OPEN)
    records = record_fault(tmp_path, network, Fault(FaultType.AG, 1, 36e3))
    slowed = {}
    for role in ("local", "remote"):
        record = read_comtrade(records[role])
        analog = {each.id: (each.unit, each.values) for each in record.analog}
        rate_hz = 0.99 / (record.time_s[1] - record.time_s[0])
        record = Record.uniform(role, role, 60, rate_hz, 0, 0, analog)
        slowed[role] = write_record(tmp_path / role, record)
    result = estimate(line_file(tmp_path, "length_km = 40"), **slowed, distance_km=36)
    z1_ohm, z0_ohm = network.z1_ohm(1), network.z0_ohm(1)
    assert result.z1_ohm.imag == pytest.approx(z1_ohm.imag / 0.99, rel=0.003)
    assert result.z0_ohm.imag == pytest.approx(z0_ohm.imag / 0.99, rel=0.003)
    by_load_ohm = result.events[0].fit.closed_forms["z1_prefault"]
    assert by_load_ohm.imag == pytest.approx(z1_ohm.imag / 0.99, rel=0.003)


@pytest.mark.parametrize(
    ("state", "given"),
    [
        ("in_service", {"z1", "z0_plus_z0m"}),
        ("earthed", {"z1", "z0", "z0m", "z0_plus_z0m"}),
        ("open", {"z1"}),
    ],
)
def test_reactors_on_both_circuits(tmp_path, state, given):
    ohms = {"z1_ohm": [9.7, 77.4], "z0_ohm": [48.6, 201.7], "z0m_ohm": [41, 117.7]}
    keys = {"length_km": 160, "parallel_state": state, "reactor": [{"distance_km": 0, "mvar": 30}]}
    data = calero(ohms | keys, distance_km=30)
    shot = fire(data)
    roles = {"local": S1, "remote": R1, "parallel": S2, "remote_parallel": R2}
    records = {role: shot.write(tmp_path, bay) for role, bay in roles.items()}
    found = estimate(write_line_file(tmp_path, data["line"]), **records, distance_km=30)
    assert_within_uncertainty(found, case_values(ohms))
    assert found.figures.keys() == given
