import json

import pytest

from tests.support.cli import twinline
from tests.support.data import ROOT
from twinline.errors import TwinlineError
from twinline.studies.own import own_study
from twinline.studies.run import run_study
from twinline.studies.worker import take_shot

HEAD = "import numpy as np\nfrom twinline.study import Plot, Study, Table, figure\n"
OWN = """print("loading")
def study():
    cases = ({"n": n} for n in np.arange(3))
    return Study(
        "own", "", cases,
        lambda case: {"inverse": np.float32(1 / case["n"]), "z": 1 + 2j, "none": np.nan},
        lambda rows: [Table("Sum", ["sum"], [[sum(row["inverse"] for row in rows)]])],
        lambda rows: [Plot("../up", "Empty", figure()[0])],
    )
"""


def written(folder, text):
    (folder / "mine.py").write_text(HEAD + text)
    return folder / "mine.py"


def test_a_python_file_is_a_study(tmp_path):
    out = tmp_path / "out"
    done = twinline("study", written(tmp_path, OWN), "--out", out, "--jobs", "1", "--json")
    failed, one, two = json.loads(done.stdout)["shots"]
    assert "mine.py:8: ZeroDivisionError" in failed["error"]
    assert (one["case"], two["inverse"], two["z"], two["none"]) == ({"n": 1}, 0.5, [1, 2], None)
    assert "<td>1.5</td>" in (out / "report.html").read_text()
    assert len(list(out.glob("*up.svg"))) == 1 and not list(tmp_path.glob("up.*"))


def test_an_edited_file_does_not_resume_from_the_old_ones_shots(tmp_path):
    first = own_study(written(tmp_path, OWN)).inputs
    assert own_study(written(tmp_path, OWN.replace("1 /", "2 /"))).inputs != first


def test_the_example_shoots_tabulates_and_draws():
    study = own_study(ROOT / "examples/resistive_reach.py")
    rows = [take_shot(study.shoot, study.cases[0])]
    assert study.tabulate(rows)[0].rows[0][2].startswith("Z1")
    assert study.draw(rows)[0].figure.axes[0].lines[0].get_xydata()[0, 1] == rows[0]["trip_ms"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("def study(:", "mine.py:3: SyntaxError"),
        ("", "has no function study"),
        ("def study(): return []", "has no function study"),
        ("def study(): exit(1)", "mine.py:3: SystemExit"),
        ("def study(): return Study('a', '', [], dict)", "from 1 to 1,000,000 cases"),
        ("def study(): return Study('a', '', [1], dict)", "cases must give a Mapping, not int"),
        ("def study(): return Study('a', '', [{'a': {1}}], dict)", "a set cannot be kept"),
    ],
)
def test_a_mistake_in_it_gets_one_message(tmp_path, text, said):
    with pytest.raises(TwinlineError, match=said):
        run_study(written(tmp_path, text))


def test_a_file_that_is_named_as_a_scenario_is_never_run(tmp_path):
    (path := tmp_path / "mine.toml").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    with pytest.raises(TwinlineError, match="not valid TOML"):
        run_study(path)
    assert not (tmp_path / "ran").exists()
