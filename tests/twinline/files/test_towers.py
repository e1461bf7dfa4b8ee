"""Tower lists as users save them."""

import pytest

from twinline.errors import TwinlineError
from twinline.files.tower_list import load_towers

CLEAN = """\
tower,route_km,latitude,longitude
Gantry S,0,51.5,-0.125
T1,1.25,51.51,-0.13
Tê2,2.5,51.52,-0.135
Gantry R,4,51.53,-0.14
"""
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def loaded(tmp_path, content, length_m=4100):
    path = tmp_path / "towers.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_towers(path, length_m)


def test_the_route_is_stretched_to_the_conductor_and_read_from_either_end(tmp_path):
    towers = loaded(tmp_path, CLEAN)
    assert [each.conductor_m for each in towers.towers] == pytest.approx([0, 1281.25, 2562.5, 4100])
    patrol = towers.patrol(1900, (1270, 2550), backwards=False)
    assert [each.name for each in (patrol.nearest, patrol.first, patrol.last)] == [
        "T1",
        "Gantry S",
        "Tê2",
    ]
    assert (patrol.nearest.latitude_deg, patrol.nearest.longitude_deg) == (51.51, -0.13)
    patrol = towers.patrol(1500, (1400, 1600), backwards=True)
    assert [each.name for each in (patrol.nearest, patrol.first, patrol.last)] == [
        "Tê2",
        "Gantry R",
        "T1",
    ]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
        EUROPEAN.encode("cp1252"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        "Line 12 towers,,,\n\n" + CLEAN + ",,,\n",
        "sep=;\n" + EUROPEAN,
        CLEAN.replace("tower,route_km,latitude,longitude", "Tower No., Distance (KM), Lat, Long"),
        "\n".join([CLEAN.splitlines()[0], *CLEAN.splitlines()[:0:-1]]),
    ],
)
def test_other_spellings_read_the_same(tmp_path, content):
    assert loaded(tmp_path, content) == loaded(tmp_path, CLEAN)


@pytest.mark.parametrize(
    ("content", "conductor_m"),
    [
        ("tower,span_m\nS,\nT1,1000\nR,3000\n", 1025),
        ("tower,span ahead (m)\nS,1000\nT1,3000\nR,\n", 1025),
        ('tower,chainage_m\nS,0\nT1,"1,000"\nR,"4,000"\n', 1025),
        ("tower;chainage_m\nS;0\nT1;1.000\nR;4.000\n", 1025),
        ("tower,route_km,easting_m,northing_m\nS,0,5,5\nT1,1,6,6\nR,4,7,7\n", 1025),
        ("tower,span_m,sag_m,tower offset m\nS,,0,1\nT1,1000,9,1\nR,3000,12,1\n", 1025),
        ("tower,span,km\nS,a,0\nT1,b,1\nR,c,4\n", 1025),
        ("Tower,km,Span (m)\nS,0,1000\nT1,1,3000\nR,4,0\n", 1025),
        ("structure,miles\nS,0\nT1,0.625\nR,2.5\n", 1025),
        ("tower,route_km,conductor_km\nS,0,0\nT1,1,1.08\nR,4,4.1\n", 1080),
    ],
)
def test_ways_to_give_the_distance(tmp_path, content, conductor_m):
    assert loaded(tmp_path, content).towers[1].conductor_m == pytest.approx(conductor_m)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("T1,1.25\nT2,4\n", "no row of headings"),
        ("tower,distance\nS,0\nR,4\n", "names no unit"),
        ("tower,km\nS,0\nR,2\n", r"towers.csv:3: the farthest tower is at 2 km"),
        (CLEAN.replace("1.25", "about 1"), "towers.csv:3: route_km is 'about 1'"),
        (CLEAN.replace("1.25", "nan"), "towers.csv:3: route_km is 'nan'"),
        (CLEAN.replace("1.25", "1,25"), "towers.csv:3: has more cells"),
        (CLEAN.replace("1.25", ""), "towers.csv:3: route_km is empty"),
        (CLEAN.replace("51.52", "5152"), "towers.csv:4: a latitude of 5152"),
        ("tower,route_km,distance_m\nS,0,0\nR,4,4000\n", "could both be the route"),
    ],
)
def test_what_cannot_be_read_is_named(tmp_path, content, message):
    with pytest.raises(TwinlineError, match=message):
        loaded(tmp_path, content)
