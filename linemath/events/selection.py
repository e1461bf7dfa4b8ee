"""One answer from the single-ended, two-ended and travelling-wave ones."""

from dataclasses import replace

from linemath.finding import Finding
from linemath.location.result import LEG_UNKNOWN, MAY_BE_BEYOND, Location
from linemath.network import Network, Terminal
from linemath.paths import distance_m, path_length_m, places_along

# What these say of a method's own answer is moot once another method has given a better one.
_OF_THE_ANSWER = {
    "cross_circuit",
    "ends_disagree",
    "far_end_open",
    "leg_unknown",
    "may_be_beyond",
    "may_be_untransposed",
    "methods_disagree",
    "no_fault",
    "no_infeed",
    "no_place_fits",
    "not_on_line",
    "parallel_current_missing",
    "range_too_wide",
    "wide_range",
    "z0_unknown",
    "z0m_unknown",
}
_GROSS = 0.1  # of the line
_ONE_END_DIFFERS = Finding(
    "methods_disagree",
    "One end's record alone puts the fault elsewhere than both ends' do, and the range reaches "
    "there. Check that the far record is of this circuit and this fault, and then Z1 and Z0.",
)
_WAVES_REJECTED = Finding(
    "waves_rejected",
    "The travelling waves put the fault far from where the impedance does, so they were not used. "
    "Check that both recorders' clocks are locked to one source.",
)


def seen_from(network: Network, terminal: Terminal, location: Location) -> Location:
    """The same answer, measured from another end."""
    old, towards = location.terminal, location.towards or network.remote(location.terminal)
    sign, offset_m = -1, distance_m(network, terminal, network.place_of(old))
    if location.place and location.distance_m is not None:
        # Both ends may look the same way, from two sides of a tee.
        from_m = distance_m(network, terminal, location.place)
        if terminal != towards and abs(offset_m - location.distance_m - from_m) > 1:
            sign, offset_m = 1, from_m - location.distance_m
    methods_m = {name: offset_m + sign * each for name, each in location.methods_m.items()}
    moved = replace(location, terminal=terminal, methods_m=methods_m)
    moved = replace(moved, ends_m=Location.unplaced(network, terminal).ends_m)
    if location.range_m is None:
        return moved
    assert location.method and location.distance_m is not None
    at_m, *ends_m = (offset_m + sign * each for each in (location.distance_m, *location.range_m))
    range_m = (min(ends_m), max(ends_m))
    moved = moved.answered(network, location.method, at_m, range_m, towards if sign > 0 else old)
    # Past a tee the distances from two ends no longer run in step, so each way is measured anew.
    for far in network.remotes(old) if location.has(LEG_UNKNOWN.code) else [towards]:
        length_m, (low_m, high_m) = path_length_m(network, old, far), location.range_m
        if low_m <= length_m:
            edges = places_along(network, old, far, (low_m, min(high_m, length_m)))
            moved = moved.widened(*(distance_m(network, terminal, each) for each in edges))
    return moved


def with_two_ended(both: Location, sound: list[Location], impaired: bool) -> Location:
    """Both ends' answer stands, unless one end is `impaired` and the other does better alone.

    `sound` are the answers of the ends that are not, measured from the local one.
    """
    if impaired and sound and not both.has("not_on_line") and sound[0].width_m < both.width_m:
        alone = replace(
            sound[0],
            warnings=tuple(each for each in sound[0].warnings if each.code != "may_be_beyond"),
        )
        return _crosschecked(superseded(both, alone), both)
    for alone in sound:
        if both.range_m and alone.range_m and _gap_m(both, alone):
            nearest_m = min(max(both.range_m[0], alone.range_m[0]), alone.range_m[1])
            both = both.widened(nearest_m).warned(_ONE_END_DIFFERS)
    return both


def with_waves(phasors: Location, waves: Location) -> Location:
    """Travelling waves are the finer measure, but a wrong clock or reflection misleads them."""
    waves = replace(
        waves,
        fault_type=phasors.fault_type or waves.fault_type,
        resistance_ohm=phasors.resistance_ohm if waves.range_m else None,
    )
    if waves.range_m is None and not phasors.methods_m:
        return superseded(phasors, waves)
    if waves.range_m is None or phasors.has("not_on_line"):
        return superseded(waves, phasors)
    if _gap_m(phasors, waves) > _GROSS * phasors.length_m:
        return superseded(waves, phasors).warned(_WAVES_REJECTED)
    narrower, wider = sorted((waves, phasors), key=lambda each: each.width_m)
    if waves.has("slow_front") and phasors.range_m:
        # The cable that blunts a front also delays it, and the line file may not know of it.
        return superseded(wider, narrower).widened(*phasors.range_m, *waves.range_m)
    # An impedance's range is the less certain of the two, so it must be far narrower to win.
    if waves.width_m > 4 * phasors.width_m:
        return _crosschecked(superseded(waves, phasors), waves)
    return _crosschecked(superseded(phasors, waves), phasors)


def from_filtered_end(alone: Location) -> Location:
    """A relay's filter hides what would tell a changing fault from one beyond a capacitor."""
    if alone.range_m and alone.has("series_capacitor", "evolving_fault"):
        return alone.widened(alone.length_m).warned(MAY_BE_BEYOND)
    return alone


def superseded(other: Location, chosen: Location) -> Location:
    """`chosen`, with the other's methods and with its warnings that still matter."""
    kept = (each for each in other.warnings if each.code not in _OF_THE_ANSWER)
    return replace(chosen, methods_m={**other.methods_m, **chosen.methods_m}).warned(*kept)


def _gap_m(one: Location, other: Location) -> float:
    if one.range_m is None or other.range_m is None:
        return 0.0
    return max(0.0, one.range_m[0] - other.range_m[1], other.range_m[0] - one.range_m[1])


def _crosschecked(chosen: Location, other: Location) -> Location:
    """Where two ranges miss each other one of them is wrong, so the range reaches to both."""
    if other.distance_m is None or not _gap_m(chosen, other):
        return chosen
    return chosen.widened(other.distance_m).warned(
        Finding(
            "methods_disagree",
            f"The ranges of {chosen.method} and {other.method} do not meet, so the range reaches "
            "to both answers. Check the line's length, velocity and impedances, and its sections.",
        )
    )
