"""A location's report, and its maps of the stretch to patrol."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from twinline.analysis.locate import figures
from twinline.analysis.locate.wording import Wording
from twinline.files.patrol import patrol_maps
from twinline.files.tower_list import Patrol
from twinline.reports.page import render

if TYPE_CHECKING:
    from twinline.analysis.locate.job import Located

_MOST_TOWERS = 24


def report_files(located: "Located", miles: bool) -> dict[str, str]:
    """Each file's text by suffix: the page, and the maps if the towers have coordinates."""
    words, patrol = Wording(located.result, miles), located.result.patrol
    told = " ".join(f"{name}: {value}, {more}." for name, value, more in words.facts() if more)
    maps = patrol_maps(patrol, words.title(), f"{words.subtitle()}. {told}") if patrol else {}
    return {".html": _page(located, words), **maps}


def _page(located: "Located", words: Wording) -> str:
    result, measured = located.result, located.measured
    story, patrol = result.story, result.patrol
    steps = [(each, False) for each in story.steps]
    steps += [(each, True) for each in (story.playback.steps if story.playback else ())]
    return render(
        "locate.html",
        words=words,
        result=result,
        story=story,
        title=words.title(),
        subtitle=words.subtitle(),
        facts=words.facts(),
        place=words.place(),
        warnings=words.warnings(),
        data=words.data(located.line),
        steps=sorted(steps, key=lambda each: each[0].time_s),
        towers=patrol and list(_tower_rows(words, patrol)),
        line=figures.line_figure(words),
        map=patrol and figures.map_figure(words, patrol),
        waveforms=measured and figures.waveforms_figure(measured, story),
        impedances=list(figures.impedance_figures(located)),
        waves=figures.waves_figure(located),
    )


def _tower_rows(words: Wording, patrol: Patrol) -> Iterator[tuple[str, str, str, bool]]:
    """The table of towers. A long stretch shows only its ends and those near the fault."""
    towers, last = patrol.towers, -1
    nearest = towers.index(patrol.nearest) if patrol.nearest in towers else 0
    for index, tower in enumerate(towers):
        near = abs(index - nearest) < _MOST_TOWERS / 3 or index in (0, len(towers) - 1)
        if near or len(towers) <= _MOST_TOWERS:
            if index > last + 1:
                yield f"and {index - last - 1} more", "", "", False
            place = f"{at[1]:.5f}, {at[0]:.5f}" if (at := tower.position) else "–"
            distance = f"{tower.route_m / words.metres_per_unit:.2f}"
            yield tower.name, distance, place, tower is patrol.nearest
            last = index
