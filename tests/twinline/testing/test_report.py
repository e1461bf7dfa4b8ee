"""The report to sign, the comparison, going on after a stop, and the type test."""

import json
from pathlib import Path

import pypdfium2
import pytest

from tests.support.cli import refusal
from tests.support.plans import OURS, PLANS, run, shots_of, written
from twinline.errors import TwinlineError
from twinline.testing.job import run_plan

PLAN = """
capture = false
settings = { ct_ratio = "2000/5", vt_ratio = "230000/115" }
[report]
site = "Łódź <b>Północ</b> & 变电站"
serial_number = 4711
tester = "A. Tester"
[[shot]]
name = "Close in"
fault = { type = "AG", distance_km = 4 }
expect.max_ms = 40
[[shot]]
name = "Near the end"
fault.type = "BC"
sweep."fault.distance_km" = [26, 30]
expect.max_ms = 100
"""


def pages_of(path):
    return [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(path)]


def test_both_reports_name_the_relay_and_compare_it_with_an_earlier_run(tmp_path):
    then = run(tmp_path, OURS + PLAN.replace("4711", "4710"))
    (tmp_path / "then.json").write_text(json.dumps(then.to_json()))
    shortened = OURS + "system.protection.zone1_reach = 0.7\n" + PLAN
    run(tmp_path, shortened, out=tmp_path / "now", compare=tmp_path / "then.json")
    pages, html = pages_of(tmp_path / "now/report.pdf"), (tmp_path / "now/report.html").read_text()
    for number, page in enumerate(pages, start=1):
        assert f"Page {number} of" in page and "4711" in page
    assert all(each in pages[0] for each in ("<b>Północ</b> &", "变电站", "A. Tester", "Signature"))
    assert "&lt;b&gt;Północ" in html
    for text in (" ".join(" ".join(pages).split()), html):
        assert "13.659" in text and "2.732" in text  # 0.7 of 19.513 ohm, and a fifth of that
        assert "3 were valid in both, and 1 changed their verdict" in text
        assert "Near the end (30 km)" in text and "serial number was 4710, and is 4711" in text


def test_the_first_releases_result_can_be_compared_and_a_shots_cannot(tmp_path):
    stored = Path(__file__).parents[2] / "formats"
    plan = OURS + '[[shot]]\nname = "Samples lost under load"\nduration_ms = 9\nexpect.off = true'
    run(tmp_path, plan, out=tmp_path / "out", compare=stored / "test-1")
    assert "1 were valid in both" in (tmp_path / "out/report.html").read_text()
    message = refusal("test", tmp_path / "plan.toml", "--out", tmp_path, "--compare", stored / "1")
    assert "is not the result of a test" in message


def test_a_stopped_test_goes_on_only_when_told_and_only_if_nothing_has_changed(tmp_path):
    out, said = tmp_path / "out", []
    plan = OURS + PLAN + "[[shot]]\nduration_ms = 10\nexpect.off = true\n"

    def stop(message):
        if message.startswith("Near the end:"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(tmp_path, plan, out=out, progress=stop)
    stopped = json.loads((out / "result.json").read_text())["shots"]
    with pytest.raises(TwinlineError, match="no unfinished test of this plan"):
        run(tmp_path, plan.replace("max_ms = 100", "max_ms = 9"), out=out, resume=True)
    (journal,) = out.glob("unfinished-*")
    journal.write_text(journal.read_text() + '\n{"index": 3, "who')
    result = run(tmp_path, plan.replace("A. T", "B. T"), out=out, resume=True, progress=said.append)
    assert result.verdict == "passed" and not journal.exists()
    # The first shot shows again that the relay receives. A slow machine adds the time left.
    assert [each for each in said if not each.endswith(" left.")] == [
        "2 shots are kept from a run that was stopped.",
        "Close in: passed.",
        "Shot 3: passed.",
    ]
    assert json.loads((out / "result.json").read_text())["shots"][1:3] == stopped[1:3]


def test_the_type_test_says_how_long_it_takes_and_what_it_leaves_out(tmp_path):
    def stop(message):
        said.append(message)
        if "left out" in message:
            raise KeyboardInterrupt

    said = []
    with pytest.raises(KeyboardInterrupt):
        run(tmp_path, OURS + "type_test = { sir = 5, types = 'ag' }", progress=stop)
    assert "On a relay they take about" in said[0] and "an input named permissive" in said[1]


def test_the_type_test_has_every_part_for_the_shipped_lab():
    groups = {shot.group.name for shot in shots_of(PLANS / "type-test.toml")}
    assert len(groups) == 18


def test_a_part_of_the_type_test_gives_its_figures(tmp_path):
    table = "type_test = { parts = 'SIR', sir = 1, types = ['AG', 'BC'], inception_angles_deg = 0 }"
    result = run_plan(written(tmp_path, OURS + table))
    assert result.verdict == "passed"
    tripped = {s.case["fault.reach_percent"] for s in result.shots if s.checks[0].measured_ms}
    assert tripped == {0, 50, 80, 90, 95}
    typical = [s for s in result.shots if s.case["fault.reach_percent"] <= 80]
    times = sorted(
        s.checks[0].measured_ms
        for s in typical
        for _ in range(3 if s.case["fault.type"] == "AG" else 1)
    )
    (figure,) = result.type_test
    assert figure.value == pytest.approx((times[5] + times[6]) / 2)
