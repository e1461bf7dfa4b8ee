"""The report to file, and the maps of the patrol."""

import json
import re
from dataclasses import replace

import pytest
from lxml import etree, html

from faultrecords.record import StatusChannel
from tests.support.data import ROOT, need_data
from tests.support.faulted_lines import CALERO_LINE, calero, fire, write_line_file
from twinline import events
from twinline.analysis.locate.job import locate
from twinline.analysis.locate.wording import Wording
from twinline.files.records.storage import open_record

TOWERS = ROOT / "examples" / "calero-towers.csv"
KML = {"k": "http://www.opengis.net/kml/2.2"}
HOSTILE = '<script>alert("x")</script> & ]]> {{ 7*7 }}'


@pytest.fixture(scope="module")
def records(tmp_path_factory):
    shot, folder = fire(calero(distance_km=12)), tmp_path_factory.mktemp("records")
    return [shot.write(folder, bay) for bay in shot.network.ends(1)]


def written(tmp_path, records, line=CALERO_LINE, towers=TOWERS, **options):
    line, out = write_line_file(tmp_path, line), tmp_path / "out"
    options |= {"towers": towers, "out": out, "playback": False}
    return locate(line, records[0], remote=records[1], **options), out


def text_of(page):
    tree = html.fromstring(page.read_bytes())
    return " ".join(" ".join(tree.xpath("//body//text()")).split())


def test_the_page_says_when_where_and_what_in_words(tmp_path, records):
    found, out = written(tmp_path, records, CALERO_LINE | {"name": "North – South"})
    text = text_of(found.report)
    date, clock = found.time.split("T")
    for words in (
        "Fault from phase A to earth on North – South, circuit 1",
        "Test (S) – Test (R)",
        f"{clock} {date}",
        f"{found.distance_km:.2f} km from Test (S)",
        f"{found.patrol.first.name} to {found.patrol.last.name}",
        "All three poles opened",
        "the zones that twinline would set",
    ):
        assert words in text
    assert not re.search(r"\b[a-z]+_[a-z]+\b", text.replace(str(records[0].parent), ""))
    assert not re.search(r"\b(src|href)=", (out / "report.html").read_text())


@pytest.mark.parametrize("step", [1, -1])
def test_the_maps_run_along_the_towers_that_enclose_the_fault(tmp_path, records, step):
    found, out = written(tmp_path, records[::step])
    rows = [line.split(",") for line in TOWERS.read_text().splitlines()[2:]]
    places = {name: [float(east), float(north)] for name, _, north, east in rows}
    stretch, fault, *towers = json.loads((out / "patrol.geojson").read_text())["features"]
    names = [each["properties"]["name"] for each in towers]
    assert (names[0], names[-1]) == (found.patrol.first.name, found.patrol.last.name)
    assert stretch["geometry"] == {"type": "LineString", "coordinates": [places[n] for n in names]}
    true = min(rows, key=lambda row: abs(float(row[1]) / float(rows[-1][1]) - 12 / 40))
    assert fault["geometry"]["coordinates"] == pytest.approx(places[true[0]], abs=0.003)
    (line,) = etree.parse(out / "patrol.kml").xpath("//k:LineString/k:coordinates", namespaces=KML)
    points = [list(map(float, each.split(","))) for each in line.text.split()]
    assert points == stretch["geometry"]["coordinates"]


def test_towers_without_coordinates_get_no_map_and_an_old_one_goes(tmp_path, records):
    written(tmp_path, records)
    (bare := tmp_path / "bare.csv").write_text("tower,route_km\nA,0\nB,20\nC,40\n")
    found, out = written(tmp_path, records, towers=bare, miles=True)
    assert not list(out.glob("patrol.*"))
    assert "B ◀ 12.43" in text_of(found.report)


def test_text_from_records_and_lists_stays_text(tmp_path, records):
    near = open_record(records[0])
    trip = StatusChannel(f"Trip {HOSTILE}", near.time_s > near.duration_s - 0.08)
    near = replace(near, station=HOSTILE, status=(trip,))
    towers = tmp_path / "towers.csv"
    towers.write_text("tower,route_km,lat,lon\n<b>1\x01</b>,0,1,2\nB&C,20,1,2.1\nD,40,1,2.2\n")
    found, out = written(tmp_path, [near, records[1]], CALERO_LINE | {"name": HOSTILE}, towers)
    assert not html.fromstring(found.report.read_bytes()).xpath("//script | //b")
    assert f"trips (Trip {HOSTILE})" in text_of(found.report)
    names = etree.parse(out / "patrol.kml").xpath("//k:name/text()", namespaces=KML)
    assert "B&C" in names
    assert not [each for each in names if "<" in each]
    assert (
        HOSTILE
        in json.loads((out / "patrol.geojson").read_text())["features"][1]["properties"]["name"]
    )


def test_events_writes_the_same_for_each_fault(tmp_path, records):
    recorders = [{"bay": bay, "device": bay} for bay in ("S1", "R1")]
    write_line_file(tmp_path, CALERO_LINE | {"towers": str(TOWERS), "recorder": recorders})
    (event,) = events(records[0].parent, tmp_path, tmp_path / "out", jobs=1).events
    page = tmp_path / "out" / event.report
    assert event.location["story"]["summary"][0] in text_of(page)
    assert all(page.with_suffix(each).is_file() for each in (".geojson", ".kml"))


def test_a_relays_own_zones_are_drawn_in_primary_ohms():
    from faultrecords.sel.zones import mho_reaches_ohm

    relay = open_record(need_data("public/comtrade/line220kv_2020_sel411l/A.CFG")).relay
    reaches = dict(mho_reaches_ohm(relay, to_earth=True))
    assert list(reaches) == ["Z1", "Z2", "Z3", "Z4"]
    assert abs(reaches["Z1"]) == pytest.approx(28.32 * 2000 / 800)
    assert reaches["Z3"].imag < 0


def test_stations_are_named_by_their_relays_where_both_records_give_the_circuit():
    folder = need_data("field/tested/case-01a")
    found = locate(folder / "line.toml", folder / "S1.CFG", remote=folder / "R1.CFG")
    assert Wording(found, miles=False).subtitle().startswith("TUCURUI (S) – XINGU (R)")
