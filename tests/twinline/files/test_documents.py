import pytest

from twinline.errors import TwinlineError
from twinline.files.scenario import demo_scenario, load_scenario
from twinline.files.syntax.text import MAX_BYTES

TEXT = demo_scenario().read_text().replace("Calero's line,", "Öresund,")


def load(tmp_path, content):
    path = tmp_path / "shot.toml"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return load_scenario(path)


@pytest.mark.parametrize(
    "content",
    [
        *(TEXT.encode(codec) for codec in ("utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252")),
        TEXT.replace("\n", "\r\n") + "\x1a",
        TEXT.replace("\n", "\r"),
        TEXT.replace("[line]", "[Line]").replace("length_km", "LENGTH_KM").replace('"AG"', '"ag"'),
        TEXT.replace('"in_service"', "“In service”").replace("-1.01", "−1.01"),
        TEXT.replace("= 32\n", '= "32"\n'),
        "schema = 1\n" + TEXT,
    ],
    ids=range(11),
)
def test_a_file_as_users_save_it_reads_like_a_clean_one(tmp_path, content):
    scenario, clean = load(tmp_path, content), load_scenario(demo_scenario())
    assert scenario.name.startswith("Öresund")
    assert (scenario.faults, scenario.network.sources) == (clean.faults, clean.network.sources)
    assert (scenario.network.sections[0].z_ohm_per_m == clean.network.sections[0].z_ohm_per_m).all()


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            "length_km = 40",
            "lenght_km = 40",
            "line.lenght_km is not a known key. Did you mean length_km?",
        ),
        ("length_km = 40", "length_km = 40,5", "decimal point"),
        ("length_km = 40", "length_km = 40 km", "Write the number alone"),
        ("length_km = 40", "length_km = nan", "line.length_km cannot be nan"),
        ("length_km = 40", "length_km = true", "line.length_km is true. Give a number."),
        ("nominal_kv = 230", "nominal_kv = 230000", "Give 1500 or less"),
        ("z0_ohm = [12.16, 50.425]", "z0_ohm = [12,16, 50,425]", "two numbers with decimal points"),
        ("z0_ohm = [12.16, 50.425]", "z0_ohm = [12.16; 50.425]", "commas"),
        ('type = "AG"', "type = AG", "in quotes"),
        ('type = "AG"', 'type = "AGG"', "fault.type cannot be 'AGG'. Did you mean AG?"),
        ('type = "AG"', 'type = "ACG"', "Did you mean CAG?"),
        ("rf_ohm = 0", "rf_ohm = -1", "fault.rf_ohm cannot be -1. Give 0 or more."),
        ("rf_ohm = 0", "circuit = 2", "once"),
        ("rf_ohm = 0", "CIRCUIT = 2", "given twice"),
        ("rf_ohm = 0", '"\\u001b[2J" = 2', "fault.?[2J"),
        ("load_angle_deg = -1.01", "schema = 2", "Upgrade twinline"),
        ("[source_r]", "[sourcer]", "Did you mean source_r?"),
    ],
)
def test_a_mistake_gets_its_file_line_and_remedy(tmp_path, old, new, words):
    with pytest.raises(TwinlineError) as caught:
        load(tmp_path, TEXT.replace(old, new))
    assert words in str(caught.value)
    if "[2J" not in new and "CIRCUIT" not in new:  # those are placed by their table and first use
        assert f"shot.toml:{TEXT.splitlines().index(old) + 1}: " in str(caught.value)


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"#" * (MAX_BYTES + 1), "too_large"),
        (b"a = " + b"[" * 5000 + b"]" * 5000, "too_deep"),
        (b"a" + b".a" * 50 + b" = 1", "too_deep"),
        (b"a" + b".a" * 500_000 + b" = 1", "too_deep"),
        (b"PK\3\4\0\0binary", "not_text"),
        (b"a = " + b"9" * 5000, "bad_toml"),
        (b"", "bad_value"),
    ],
    ids=range(7),
)
def test_what_is_no_scenario_is_refused(tmp_path, content, code):
    with pytest.raises(TwinlineError) as caught:
        load(tmp_path, content)
    assert caught.value.code == code


def test_a_folder_or_a_missing_file_is_named(tmp_path):
    for path in (tmp_path, tmp_path / "absent.toml"):
        with pytest.raises(TwinlineError, match=f"{path}: cannot be read"):
            load_scenario(path)


@pytest.mark.parametrize(
    ("content", "words"),
    [("\n", "shot.toml: is empty"), (f"```toml\n{TEXT}```\n", "shot.toml:1: .* Remove the ```")],
    ids=["empty", "fenced"],
)
def test_a_file_that_was_badly_copied_is_refused_with_the_cause(tmp_path, content, words):
    with pytest.raises(TwinlineError, match=words):
        load(tmp_path, content)
