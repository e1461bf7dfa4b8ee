"""From a located event to its story."""

from collections.abc import Iterator, Mapping, Sequence

from faultrecords.relay_report import RelayReport
from linemath.events.alignment import lead_s
from linemath.events.locating import LocatedEvent
from linemath.events.recording import EndRecordings
from linemath.location.result import Location
from linemath.network import Network, Terminal
from twinline.analysis.story.bays import bay_events
from twinline.analysis.story.phrases import fault_name
from twinline.analysis.story.result import Step, Story
from twinline.analysis.story.review import review
from twinline.analysis.story.summary import summary_sentences
from twinline.analysis.story.timeline import Evidence, timeline_steps

_MOST_STEPS = 200


def tell_story(
    network: Network,
    ends: Sequence[EndRecordings],
    event: LocatedEvent,
    location: Location,
    relays: Mapping[Terminal, RelayReport],
) -> Story:
    """Build an event's story. `location` is the one that is reported to the user."""
    bays = bay_events(network, ends, event, location)
    if not bays or bays[0].terminal != ends[0].terminal:
        return _of_waves(ends, event, location)
    evidence = Evidence(event, location, bays)
    return Story(
        tuple(summary_sentences(evidence)),
        tuple(timeline_steps(evidence)[:_MOST_STEPS]),
        tuple(dict.fromkeys(review(network, evidence, relays)))[:_MOST_STEPS],
        tuple(each.timeline() for each in bays),
    )


def _of_waves(ends: Sequence[EndRecordings], event: LocatedEvent, location: Location) -> Story:
    steps = sorted(_arrivals(ends, event, location))
    if not steps:
        return Story()
    what = f"a {fault_name(location.fault_type)}" if location.range_m else "a disturbance"
    first = f"The first wave of {what} reached {steps[0].bay}"
    later = "".join(
        f", and {e.bay} {1e6 * (e.time_s - steps[0].time_s):.1f} µs later" for e in steps[1:]
    )
    rest = "The records hold only travelling waves, so they show no relay or breaker."
    return Story((f"{first}{later}.", rest), tuple(steps))


def _arrivals(
    ends: Sequence[EndRecordings], event: LocatedEvent, location: Location
) -> Iterator[Step]:
    if not (event.waves and (near := event.waves[0])):
        return
    timed = location.range_m and not location.has("wave_clocks_differ")
    for end, wave in zip(ends, event.waves, strict=True):
        if wave and (wave is near or timed):
            at_s = lead_s(near.recording, wave.recording) + wave.front.arrival_s
            at_s -= near.front.arrival_s
            text = f"The first travelling wave arrives, at {1e6 * at_s:z.1f} µs."
            yield Step(at_s, end.terminal.name, "wave", "wave", text)
