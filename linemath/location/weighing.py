"""One answer from the single-ended, two-ended and travelling-wave ones."""

from dataclasses import replace

from linemath.caveat import Caveat
from linemath.location.result import Location
from linemath.network import Network

# What these say of a method's own answer is moot once another method has given a better one.
_OF_THE_ANSWER = {
    "cross_circuit",
    "far_end_open",
    "may_be_beyond",
    "may_be_untransposed",
    "methods_disagree",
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
_ONE_END_DIFFERS = Caveat(
    "methods_disagree",
    "This end's record alone puts the fault far from where both ends' do. Check that the far "
    "record is of this circuit's other end and of this fault, and then Z0.",
)


def with_two_ended(network: Network, single: Location, both: Location) -> Location:
    """Both ends' answer stands unless the far record is so disturbed that it only blurs it."""
    if both.distance_m is None and both.fault_type is None:
        return _superseded(single, replace(both, fault_type=single.fault_type))
    if both.width_m > max(2 * single.width_m, _GROSS * single.length_m):
        return _crosschecked(network, _superseded(both, single), both)
    sound = all(each.code != "cross_circuit" for each in single.warnings)
    if sound and _gap_m(single, both) > _GROSS * single.length_m:
        return _superseded(single, both).warned(_ONE_END_DIFFERS)
    return _superseded(single, both)


def with_waves(network: Network, phasors: Location, waves: Location) -> Location:
    """Travelling waves are the finer measure, but a wrong clock or reflection misleads them."""
    waves = replace(
        waves,
        fault_type=phasors.fault_type or waves.fault_type,
        resistance_ohm=phasors.resistance_ohm if waves.range_m else None,
    )
    outside = any(each.code == "not_on_line" for each in phasors.warnings)
    if waves.range_m is None and not phasors.methods_m:
        return _superseded(phasors, waves)
    if waves.range_m is None or outside:
        return _superseded(waves, phasors)
    if _gap_m(phasors, waves) > _GROSS * phasors.length_m:
        return _superseded(waves, phasors).warned(
            Caveat(
                "waves_rejected",
                "The travelling waves put the fault far from where the impedance does, so they "
                "were not used. Check that both recorders' clocks are locked to one source.",
            )
        )
    narrower, wider = sorted((waves, phasors), key=lambda each: each.width_m)
    if any(each.code == "slow_front" for each in waves.warnings) and phasors.range_m:
        # The cable that blunts a front also delays it, and the line file may not know of it.
        return _widened(network, _superseded(wider, narrower), *phasors.range_m, *waves.range_m)
    # An impedance's range is the less certain of the two, so it must be far narrower to win.
    if waves.width_m > 4 * phasors.width_m:
        return _crosschecked(network, _superseded(waves, phasors), waves)
    return _crosschecked(network, _superseded(phasors, waves), phasors)


def _widened(network: Network, location: Location, *to_hold_m: float) -> Location:
    assert location.range_m and location.method and location.distance_m is not None
    ends_m = (*location.range_m, *to_hold_m)
    range_m = (min(ends_m), max(ends_m))
    return location.answered(network, location.method, location.distance_m, range_m)


def _superseded(other: Location, chosen: Location) -> Location:
    kept = (each for each in other.warnings if each.code not in _OF_THE_ANSWER)
    return replace(chosen, methods_m={**other.methods_m, **chosen.methods_m}).warned(*kept)


def _gap_m(one: Location, other: Location) -> float:
    if one.range_m is None or other.range_m is None:
        return 0.0
    return max(0.0, one.range_m[0] - other.range_m[1], other.range_m[0] - one.range_m[1])


def _crosschecked(network: Network, chosen: Location, other: Location) -> Location:
    """Where two ranges miss each other one of them is wrong, so the range reaches to both."""
    if other.distance_m is None or not _gap_m(chosen, other):
        return chosen
    return _widened(network, chosen, other.distance_m).warned(
        Caveat(
            "methods_disagree",
            f"The ranges of {chosen.method} and {other.method} do not meet, so the range reaches "
            "to both answers. Check the line's length, velocity and impedances, and its sections.",
        )
    )
