from dataclasses import replace

from tests.support.shots import calero
from twinline.cli.lab.run import _show
from twinline.lab.shot.output.report import shot_report
from twinline.lab.shot.output.table import trip_rows
from twinline.lab.shot.virtual import run_virtual


def test_every_trip_shows_with_its_own_location_warnings_and_true_place(capsys):
    scenario = calero(reclose__enabled=True, fault__transient=True)
    second = replace(scenario.faults[0], distance_m=10e3, delay_s=1.0, transient=False)
    shot = run_virtual(replace(scenario, faults=(*scenario.faults, second)))
    rows = [row for row in trip_rows(shot) if row.ied == "S1"]
    assert [(row.true_km, round(row.location["distance_km"])) for row in rows] == [
        (32, 32),
        (10, 10),
    ]

    rows[1].location["warnings"].append({"code": "c", "message": "Mind the second."})
    _show(shot, None, as_json=False)
    for shown in (capsys.readouterr().out, shot_report(shot)):
        assert "S1, trip 2:" in shown and "Mind the second." in shown
        assert all(f"{row.location['distance_km']:.2f}" in shown for row in rows)
