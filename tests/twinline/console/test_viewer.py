"""The event viewer, by its API and in a browser."""

import json
import re
import shutil
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from faultrecords.record import StatusChannel
from tests.support.cli import TWINLINE
from tests.support.console import browser, console, open_page
from tests.support.data import ROOT, need_data
from tests.support.faulted_lines import CALERO_LINE, calero, fire, write_line_file
from tests.support.lan import Running
from tests.support.storm import write_storm
from tests.support.viewer import ViewerUser, drag, drop_files, point_at, settled, shown_ms, viewer
from twinline.console.viewer import library
from twinline.files.records.storage import open_record, write_record

HOSTILE = "<img src=x onerror=alert(1)>"
TOWERS = ROOT / "examples" / "calero-towers.csv"


@pytest.fixture(scope="module")
def shot():
    return fire(calero(distance_km=12))


@pytest.fixture(scope="module")
def folder(shot, tmp_path_factory):
    """Both ends and the line. S1 has a hostile name and a trip, and R1's CTs are reversed."""
    folder, (near, far) = tmp_path_factory.mktemp("event"), shot.network.ends(1)
    record = open_record(path := shot.write(folder, near))
    trip = StatusChannel(f"Trip {HOSTILE}", record.time_s > shot.window().inception_s + 0.015)
    write_record(path, replace(record, station=HOSTILE, status=(trip,)))
    shot.write(folder, far, gains=[1, 1, 1, -1, -1, -1])
    write_line_file(folder)
    return folder


@pytest.fixture(scope="module")
def user():
    with viewer() as user:
        yield user


def files(folder, *patterns):
    return [each for pattern in patterns for each in sorted(folder.glob(pattern))]


def test_nothing_is_read_or_sent_without_the_token(user, folder):
    path, _ = user.drop(*files(folder, "S1.*"))
    stranger = ViewerUser(f"{user.url}#token=not-the-viewers-token")
    for method, rest in [
        ("GET", ""),
        ("POST", ""),
        ("GET", path),
        ("GET", f"{path}/bays/0"),
        ("DELETE", path),
    ]:
        assert stranger.fetch(method, rest)[0] == 401
    assert stranger.send(path[1:], "more.cfg", b"x")[0] == 401


@pytest.mark.parametrize(
    "name", ["../up.cfg", "/tmp/up.cfg", "..", "a\\b.cfg", "a\0.cfg", "", "é" * 200]
)
def test_a_name_is_never_a_path(user, name):
    status, content = user.send(user.ask("POST")["id"], name, b"x")
    assert (status, json.loads(content)["error"]["code"]) == (400, "bad_name")


def test_uploads_have_limits_and_leave_nothing_behind(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    for name, limit in {"MAX_FILE_BYTES": 100, "MAX_UPLOADED_BYTES": 250, "MAX_FILES": 3}.items():
        monkeypatch.setattr(library, name, limit)
    with viewer() as user:
        number = user.ask("POST")["id"]
        sizes = (101, 100, 100, 100, 10, 10)
        statuses = [user.send(number, f"{n}.dat", bytes(size))[0] for n, size in enumerate(sizes)]
        assert statuses == [413, 200, 200, 413, 200, 413]
        assert len(list(tmp_path.rglob("*.dat"))) == 3
        user.ask("DELETE", f"/{number}")
        assert not list(tmp_path.rglob("*.dat"))
        assert user.send(user.ask("POST")["id"], "1.dat", bytes(100))[0] == 200
    assert not list(tmp_path.iterdir())


def test_the_samples_and_phasors_are_the_records_on_the_inceptions_time(user, folder, shot):
    path, event = user.drop(*files(folder, "*"))
    bay, sent = event["bays"][0], np.frombuffer(user.fetch("GET", f"{path}/bays/0")[1], "<f4")
    assert bay["start_ms"] == pytest.approx(-1e3 * shot.window().inception_s, abs=0.1)
    samples, parts = np.split(sent[3:], [6 * bay["count"]])
    assert samples.reshape(6, -1)[3:] == pytest.approx(shot.waveforms().amperes, abs=1)
    real, imaginary = parts.reshape(2, 6, -1)[:, :, round((40 - sent[1]) / sent[2])]
    assert np.hypot(real, imaginary)[3] == pytest.approx(
        abs(shot.measure()[0].fault_a[0]), rel=0.02
    )


def test_a_broken_record_is_named_as_its_user_knows_it_and_stops_nothing(user, folder, tmp_path):
    (broken := tmp_path / "R1.zic").write_bytes(b"PK\x03\x04 and no more")
    _, event = user.drop(*files(folder, "S1.*", "*.toml"), broken)
    assert event["records"][0]["error"].startswith("R1.zic: ")
    assert event["location"]["records"][0]["file"] == "S1.cfg"


def test_a_dropped_line_file_opens_no_file_of_the_machines(user, folder, tmp_path):
    line = write_line_file(tmp_path, CALERO_LINE | {"towers": str(TOWERS)})
    _, event = user.drop(*files(folder, "S1.*"), line)
    assert event["location"]["tower"] is None
    assert "drop calero-towers.csv" in event["notices"][0]


def test_a_swing_has_a_story_though_it_has_no_fault(user):
    _, event = user.drop(*files(need_data("faults/swing/open-01"), "*"))
    story = event["location"]["story"]
    assert story["summary"][1] == "A power swing took S1's current between 520 A and 2.6 kA."
    assert (story["timeline"], story["findings"]) == ([], [])
    assert event["title"] == "No fault found on the line"


def test_a_relays_record_needs_no_line_file(user):
    _, event = user.drop(*files(need_data("public/comtrade/line500kv_2019_sel421"), "*"))
    assert event["location"]["range_km"][0] < 68 < event["location"]["range_km"][1]
    assert "SEL-421's own" in event["bays"][1]["earth"]["whose"]


def test_each_event_of_a_folder_opens_with_the_answer_that_it_was_listed_with(
    tmp_path, monkeypatch
):
    monkeypatch.setattr("twinline.analysis.events.job.job_count", lambda _: 1)
    write_storm(tmp_path, 24, lines=2)
    with viewer(tmp_path / "records", lines=tmp_path / "lines") as user:
        listing = user.ask("GET")
        assert [each for each in listing["events"] if each["place"]]
        for row in listing["events"]:
            event = user.ask("GET", f"/{row['id']}")
            assert event["bays"]
            if row["place"]:
                assert row["place"] == f"{event['location']['distance_km']:.2f} km from S"
        assert user.fetch("DELETE", "/1")[0] == user.send(1, "x.cfg", b"")[0] == 400


def test_the_command_serves_one_events_folder_until_it_is_stopped(folder):
    with Running(*TWINLINE, "view", folder, "--json") as running:
        user = ViewerUser(running.wait_for("ready", timeout_s=300)["url"])
        assert user.ask("GET", "/1")["location"]["distance_km"] == pytest.approx(12, abs=0.2)


def test_the_console_has_the_viewer_too(tmp_path, folder):
    with console(tmp_path) as lab:
        assert ViewerUser(lab.link).drop(*files(folder, "*"))[1]["location"]["fault_type"] == "AG"


@pytest.fixture(scope="module")
def chromium():
    with browser() as chromium:
        yield chromium


def place_km(page):
    return float(re.search(r"Place\s+([\d.]+) km", page.inner_text("#facts"))[1])


def test_an_analysts_work_on_the_page(chromium, folder, tmp_path):
    from playwright.sync_api import expect

    with viewer() as user, open_page(chromium, user.link) as page:
        settled(page)
        drop_files(page, files(folder, "S1.*"))
        expect(page.locator("#notices")).to_contain_text("There is no line data")
        expect(page.locator("#plot")).to_contain_text(f"Trip {HOSTILE}")
        drop_files(page, [*files(folder, "R1.*", "*.toml"), TOWERS], "add")
        assert place_km(page) == pytest.approx(12, abs=0.2)
        expect(page.locator("#subtitle")).to_contain_text(HOSTILE)
        expect(page.locator("#map")).to_contain_text("T30")
        expect(page.locator("#summary")).to_contain_text("All three poles opened")

        expect(page.locator("#where")).to_contain_text("reversed")
        page.get_by_label("Reverse the CTs of R1.cfg").check()
        expect(page.locator("#where")).not_to_contain_text("reversed")
        settled(page)

        page.mouse.click(*point_at(page, 40))
        with page.expect_response("**/report.geojson"), page.expect_download() as download:
            page.get_by_role("button", name="GeoJSON").click()
        assert json.loads(Path(download.value.path()).read_text())["type"] == "FeatureCollection"
        ohms = re.fullmatch(r"([\d.]+) \+ j([\d.]+) Ω", page.inner_text("#ohms"))
        assert float(ohms[2]) == pytest.approx(0.3 * CALERO_LINE["z1_ohm"][1], rel=0.15)

        window = page.locator("#options")
        drag(
            page,
            point_at(page, float(window.get_by_label("from").input_value()), 8),
            point_at(page, 20, 8),
        )
        expect(page.locator("#data")).to_contain_text(
            re.compile(r"phasors are of (19\.\d|20\.\d) to")
        )
        window.get_by_label("to, ms").fill("22")
        window.get_by_role("button", name="Locate again").click()
        expect(page.locator("#problems")).to_contain_text("cannot be used")
        assert place_km(page) == pytest.approx(12, abs=0.3)

        page.mouse.move(*point_at(page, 30))
        page.wait_for_timeout(500)  # a wheel that has just scrolled the page does not zoom
        page.mouse.wheel(0, -800)
        page.wait_for_function("() => plot.dataset.to - plot.dataset.from < 40")
        assert shown_ms(page)[0] < 30 < shown_ms(page)[1]
        expect(page.locator("#playback")).to_contain_text("At S1 it trips by", timeout=300_000)
        assert page.locator("main img").count() == 0


def test_waves_meet_their_lattice_and_a_line_can_be_typed_in(chromium, folder, tmp_path):
    from playwright.sync_api import expect

    case = shutil.copytree(need_data("faults/wave/open-01"), tmp_path / "waves")
    with viewer(case) as user, open_page(chromium, user.link) as page:
        expect(page.locator("#lattice")).to_contain_text("echo from the fault")
        event = user.ask("GET", "/1")
        for wave in event["waves"]:
            first, echo, _ = (ray["us"][-1] for ray in event["rays"] if ray["bay"] == wave["bay"])
            at = round((echo - first - wave["start_us"]) / wave["step_us"])
            assert np.abs(wave["steps"][at - 3 : at + 4]).max() > 0.1

        drop_files(page, files(folder, "S1.*"))
        values = [40, 230, *CALERO_LINE["z1_ohm"], *CALERO_LINE["z0_ohm"]]
        for field, value in zip(page.locator("#line-form input").all(), values, strict=True):
            field.fill(str(value))
        page.clock.install(time=0)
        page.clock.pause_at(600)
        page.locator("#line-form button").click()
        expect(page.locator("body:not([aria-busy]) #title")).to_contain_text("phase A to earth")

        # The removed event's playback falls due while the next is being fetched.
        page.route("**/events", lambda route: (page.clock.run_for(1000), route.continue_()))
        page.get_by_role("button", name="Remove this event").click()
        expect(page.locator("#lattice")).to_be_visible()
