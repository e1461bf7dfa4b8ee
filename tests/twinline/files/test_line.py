import numpy as np
import pytest
from pytest import approx

from linemath.network import CircuitState
from tests.support.data import ROOT, fault_cases, truth
from tests.support.plant import Z0, Z0M, Z1
from twinline.errors import TwinlineError
from twinline.files.line import load_line
from twinline.files.line_writer import write_line
from twinline.files.scenario import demo_scenario

HEAD = "frequency_hz = 60\nlength_km = 40\n"
OWN = "z1_ohm = [2.425, 19.362]\nz0_ohm = [12.16, 50.425]\n"
SECTION = "[[section]]\nlength_km = 40\n" + OWN
TWO = "frequency_hz = 60\nnominal_kv = 230\n[[circuit]]\nnumber = 1\n[[circuit]]\nnumber = 2\n"
IDENTITY = "[[1, 0, 0], [0, 1, 0], [0, 0, 1]]"


@pytest.fixture
def load(tmp_path):
    def load(text, **keys):
        (tmp_path / "line.toml").write_text(text)
        return load_line(tmp_path / "line.toml", **keys)

    return load


def impedances(network):
    return network.z1_ohm(1), network.z0_ohm(1), network.z0m_ohm(1, 2)


@pytest.mark.parametrize("case", fault_cases("double-hard", "wave"))
def test_the_reference_lines_have_their_true_impedances(case):
    expected = [complex(*truth(case)[key] or (0, 0)) for key in ("z1_ohm", "z0_ohm", "z0m_ohm")]
    assert impedances(load_line(case / "line.toml")) == approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    "keys",
    [
        "z1_ohm_per_km = [0.060625, 0.48405]\nre_rl = 1.3381\nxe_xl = 0.53478\n"
        "k0m = { magnitude = 0.53216, angle_deg = -12.07 }",
        "z1_ohm_per_mile = [0.097566, 0.779003]\nz0m_ohm_per_km = [0.256275, 0.73545]\n"
        "z0_over_z1 = { magnitude = 2.6582, angle_deg = -6.42 }",
        'ct_ratio = [1200, 5]\nvt_ratio = "230000:115"\nz1_secondary_ohm = [0.291, 2.32344]\n'
        "z0_secondary_ohm = [1.4592, 6.051]\n"
        "z0m_over_z1 = { magnitude = 1.5965, angle_deg = -12.07 }",
    ],
)
def test_each_makers_convention_gives_the_same_line(load, keys):
    assert impedances(load(HEAD + keys)) == approx((Z1, Z0, Z0M), rel=2e-4)


def test_the_settings_sheet_example_is_caleros_line():
    network = load_line(ROOT / "examples" / "settings-sheet-line.toml")
    assert impedances(network) == approx((Z1, Z0, Z0M), rel=2e-4)
    assert (network.length_m(1), network.areas[0].to_m) == approx((40_000, 33_796), abs=1)


def test_only_what_the_job_uses_is_required(load):
    bare = load("length_km = 40\nvelocity_km_per_s = 292000", needs=(), frequency_hz=50)
    assert (bare.frequency_hz, bare.missing) == (50, {"nominal_kv", "z1_ohm", "z0_ohm"})
    assert len(load(HEAD + OWN).circuits) == 1
    for network in (load(HEAD + OWN, parallel=True), load(HEAD + OWN + 'parallel_state = "open"')):
        assert (len(network.circuits), network.z0m_known, network.z0m_ohm(1, 2)) == (2, False, 0)
    assert network.circuit(2).state is CircuitState.OPEN


def test_a_scenario_gives_its_line_and_sources_whatever_its_fault(load):
    network = load(demo_scenario().read_text().replace("distance_km = 32", "distance_km = 99"))
    assert [source.bus for source in network.sources] == ["S", "R"]


def test_a_pair_of_circuits_may_have_its_own_coupling(load):
    pair = "z0m_ohm = [5, 20]\n[[section.coupling]]\ncircuits = [3, 1]\nz0m_ohm = [2, 8]"
    network = load(TWO + "[[circuit]]\nnumber = 3\n" + SECTION + pair)
    assert [network.z0m_ohm(*each) for each in ((1, 2), (1, 3), (3, 2))] == approx(
        [5 + 20j, 2 + 8j, 5 + 20j]
    )


def assert_reads_back(network, path):
    write_line(path, network, "Corrected\nfrom a fault")
    again = load_line(path, needs=())
    for name in ("buses", "circuits", "missing", "z0m_known", "z1_tolerance", "z0_tolerance"):
        assert getattr(again, name) == getattr(network, name)
    assert [area.name for area in again.areas] == [area.name for area in network.areas]
    assert [s.z1_ohm for s in again.sources] == approx([s.z1_ohm for s in network.sources])
    for ours, theirs in zip(again.sections, network.sections, strict=True):
        assert (ours.circuits, ours.name) == (theirs.circuits, theirs.name)
        np.testing.assert_allclose(ours.z_ohm_per_m, theirs.z_ohm_per_m, atol=1e-11)
        np.testing.assert_allclose(ours.c_f_per_m, theirs.c_f_per_m, atol=1e-18)


@pytest.mark.parametrize("name", ["partial-coupling", "settings-sheet-line", "evolving-fault"])
def test_a_written_example_reads_back(tmp_path, name):
    assert_reads_back(load_line(ROOT / "examples" / f"{name}.toml"), tmp_path / "out.toml")


@pytest.mark.parametrize("case", fault_cases("double-hard")[2:5])
def test_a_written_reference_line_reads_back(tmp_path, case):
    assert_reads_back(load_line(case / "line.toml"), tmp_path / "out.toml")


def test_what_was_not_given_is_not_written(load, tmp_path):
    assert_reads_back(
        load(HEAD + "z1_ohm = [1, 9]", needs=(), parallel=True), tmp_path / "out.toml"
    )


def test_one_sections_unknown_coupling_does_not_lose_anothers(load, tmp_path):
    assert_reads_back(load(TWO + SECTION + SECTION + "z0m_ohm = [5, 20]"), tmp_path / "out.toml")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (HEAD + "z1_ohm = [2, 19]", "z0_ohm is missing, and this job needs it"),
        (HEAD + OWN + "k0 = 0.6", ":5: k0 and z0_ohm say the same thing"),
        (HEAD + OWN + "length_miles = 25", "length_miles and length_km"),
        (HEAD + OWN + "k0m = [0.5, -12]", "k0m is ambiguous"),
        (HEAD + OWN + "xm_xl = 0.5", "rm_rl is missing"),
        (HEAD + OWN + "z0m_secondary_ohm = [1, 3]", "needs ct_ratio and vt_ratio"),
        (HEAD + OWN + "z0m_ohm = [10, 60]", "z0m_ohm must have less reactance than Z0"),
        (HEAD + OWN.replace("19.362", "-19"), "X must be positive"),
        (HEAD + OWN + "c0_nf_per_km = 6", "c1_nf_per_km is missing"),
        (HEAD + OWN + f"x_ohm_per_km = {IDENTITY}", "r_ohm_per_km is missing"),
        (HEAD + OWN + f"x_ohm_per_km = {IDENTITY}\nr_ohm_per_km = {IDENTITY}", "z1_ohm disagrees"),
        (HEAD + OWN + "c_nf_per_km = [[9, -1, 0], [0, 9, 0], [0, 0, 9]]", "not symmetrical"),
        (HEAD + OWN + "c_nf_per_km = [[9, 0], [0, 9]]", "must be 3 rows of 3"),
        (HEAD + SECTION, ":2: length_km cannot stand beside"),
        (HEAD + OWN + '[[area]]\nname = "x"\nfrom_km = 3\nto_km = 50', ":8: area.1.to_km must lie"),
        (
            HEAD + OWN + '[[source]]\nbus = "T"\nsir = 1',
            "source.1 is at bus T, where no circuit ends",
        ),
        (TWO + SECTION + "circuits = [1]", ":5: circuit.2 runs in no section"),
        (TWO + SECTION + SECTION + "circuits = [1, 3]", ":15: section.2.circuits must name"),
        (TWO + "nominal_kv = 115\n" + SECTION, "circuit.2.nominal_kv is 115, but bus S is at 230"),
        (TWO + 'from_bus = "R"\nto_bus = "S"\n' + SECTION, "runs against another circuit"),
        (TWO + 'to_bus = "S"\n' + SECTION, "circuit.2.to_bus is also its from_bus"),
        (TWO + 'to_bus = "B2"\n' + SECTION, "one to eight letters"),
        (TWO.replace("= 2\n", "= 1\n") + SECTION, "circuit.2.number is used twice"),
    ],
    ids=lambda value: value[-30:],
)
def test_an_impossible_line_is_refused_by_its_key(load, text, words):
    with pytest.raises(TwinlineError) as caught:
        load(text)
    assert words in str(caught.value)
