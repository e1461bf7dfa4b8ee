"""What twinline's relay does on an event's samples, beside what the real ones did."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from linemath.events.recording import EndRecordings, Recording
from linemath.finding import Finding
from linemath.network import Network, Terminal
from twinline.analysis.story.phrases import duration, listed
from twinline.analysis.story.result import PlaybackStory, Step, Story
from twinline.errors import TwinlineError, user_errors
from twinline.files.scenario import relay_scenario
from twinline.lab.playback.playing import play
from twinline.lab.shot.result import Shot
from twinline.lab.shot.station import station_for

_AFTER_S = 0.3  # the last opening, when no fault current is left to trip for
_LONGEST_S = 10.0
_FASTER_CYCLES = 1.5


def with_playback(
    story: Story, line: Path, network: Network, ends: Sequence[EndRecordings]
) -> Story:
    """Add the playback to the story, or the reason why the records cannot be played."""
    starts_s = {each.bay: each.recorded_s[0] for each in story.bays}
    opened_s = [each.time_s for each in story.steps if each.kind == "open"]
    until_s = min(max(opened_s, default=_LONGEST_S) + _AFTER_S, _LONGEST_S)
    recordings = {
        bay: _cut(each, until_s - starts_s[bay.name])
        for end in ends
        for bay, each in end.by_bay().items()
        if bay.name in starts_s and each.has_voltages
    }
    try:
        if why := _unplayable(network, recordings):
            raise TwinlineError("unplayable", why)
        with user_errors():
            station = station_for(scenario := relay_scenario(line, network, {}))
            relays = tuple(each for each in station.relays if each.terminal in recordings)
            shot = play(scenario, replace(station, relays=relays), recordings)
    except TwinlineError as error:
        return replace(story, playback=PlaybackStory((f"It was not run. {error.message}",)))
    steps = tuple(sorted(_trips(shot, starts_s), key=lambda each: each.time_s))
    summary = (
        *_sentences(story, steps, list(shot.ieds), until_s),
        *_conditions(network, recordings),
        *shot.notes,
    )
    findings = (*story.findings, *_later_than(story, steps, 1 / network.frequency_hz))
    return replace(story, playback=PlaybackStory(summary, steps), findings=findings)


def _cut(recording: Recording, until_s: float) -> Recording:
    _, channels = recording.waveforms.between(0, until_s)
    waveforms = replace(recording.waveforms, volts=channels[:3], amperes=channels[3:])
    return replace(recording, waveforms=waveforms, questionable=None)


def _unplayable(network: Network, recordings: Mapping[Terminal, Recording]) -> str | None:
    if not recordings:
        return "It needs a record of the voltages and currents, from before the fault."
    if any(each.waveforms.filter_s for each in recordings.values()):
        return "The records hold a relay's filtered values, on which it would act late."
    lacking = sorted(network.missing & {"nominal_kv", "z1_ohm", "z0_ohm"})
    return f"Its settings need {listed(lacking)} in the line file." if lacking else None


def _trips(shot: Shot, starts_s: Mapping[str, float]) -> Iterator[Step]:
    for name, outcome in shot.ieds.items():
        for trip in outcome.trips:
            poles = trip.get("poles") or "ABC"
            text = f"Trips {f'pole {poles} ' if len(poles) == 1 else ''}by {trip['element']}."
            yield Step(starts_s[name] + trip["time_s"], name, "trip", trip["element"], text)


def _first_trip(steps: Sequence[Step], bay: str) -> Step | None:
    return next((each for each in steps if each.bay == bay and each.kind == "trip"), None)


def _sentences(
    story: Story, steps: Sequence[Step], bays: Sequence[str], until_s: float
) -> Iterator[str]:
    is_cut = any(each.recorded_s[1] > until_s for each in story.bays)
    within = f" within {duration(until_s)}" if is_cut else ""
    for bay in bays:
        ours, theirs = _first_trip(steps, bay), _first_trip(story.steps, bay)
        if ours:
            when = (
                f"after {duration(ours.time_s)}"
                if ours.time_s >= 0
                else f"{duration(-ours.time_s)} before the inception"
            )
            real = f"; the recorded trip came at {duration(theirs.time_s)}" if theirs else ""
            yield f"At {bay} it trips by {ours.label} {when}{real}."
        elif theirs:
            yield f"At {bay} it does not trip{within}, where the real protection did."
    if quiet := [bay for bay in bays if not _first_trip([*steps, *story.steps], bay)]:
        yield f"At {listed(quiet)} it does not trip{within}."


def _conditions(network: Network, recordings: Mapping[Terminal, Recording]) -> Iterator[str]:
    alone = any(far not in recordings for far in network.remotes(next(iter(recordings))))
    pilot = "no pilot signal, for lack of an end's record" if alone else "no channel delay"
    yield f"It is set from the line file, and has {pilot}."


def _later_than(story: Story, steps: Sequence[Step], cycle_s: float) -> Iterator[Finding]:
    """Findings of real trips much later than twinline's, unless the story has them already."""
    for bay in (each.bay for each in story.bays):
        ours, theirs = _first_trip(steps, bay), _first_trip(story.steps, bay)
        known = any(e.code == "late_trip" and e.message.startswith(bay) for e in story.findings)
        if ours and theirs and not known and theirs.time_s - ours.time_s > _FASTER_CYCLES * cycle_s:
            yield Finding(
                "late_trip",
                f"{bay} tripped {duration(theirs.time_s - ours.time_s)} later than twinline's "
                "relay does on the same samples.",
            )
