"""What a publisher on this host may claim in smpSynch."""

from dataclasses import replace

from linemath.finding import Finding
from merging_unit.commands import Synchronise
from merging_unit.device import MergingUnits
from merging_unit.options import ClockOptions, PlantOptions
from twinline.runtime.clock import Clock, is_disciplined
from twinline.runtime.process.outlet import Tell

_LOCAL, _GLOBAL = 1, 2
_HOLDOVER_NS = 10_000_000_000


def on_this_host(options: PlantOptions, forced: int | None) -> tuple[PlantOptions, list[Finding]]:
    """A unit that is synchronised at all sends what the host's clock justifies, unless `forced`."""
    justified = _GLOBAL if is_disciplined() else _LOCAL

    def claim(clock: ClockOptions) -> ClockOptions:
        if forced is not None:
            return replace(clock, smp_synch=forced)
        return (
            replace(clock, smp_synch=justified) if clock.smp_synch in (_LOCAL, _GLOBAL) else clock
        )

    bays = {place: replace(bay, clock=claim(bay.clock)) for place, bay in options.bays.items()}
    claimed = replace(options, clock=claim(options.clock), bays=bays)
    state = f"This host's clock is {'' if justified == _GLOBAL else 'not '}disciplined"
    if forced is not None:
        return claimed, [Finding("smp_synch_forced", f"smpSynch is forced to {forced}. {state}.")]
    return claimed, [
        Finding("smp_synch", f"{state}, so synchronised units send smpSynch {justified}.")
    ]


class ClockWatch:
    """Changes smpSynch ten seconds after the host's clock gains or loses its discipline.

    After the wall clock steps, smpCnt no longer starts at its second, so it stays local.
    """

    def __init__(self) -> None:
        self._globally = is_disciplined()
        self._agreed_ns: int | None = None

    def __call__(self, clock: Clock) -> list[Tell]:
        now_ns, stepped = clock.now_ns(), clock.wall_ahead_ns != 0
        globally = is_disciplined() and not stepped
        if self._agreed_ns is None or globally == self._globally:
            self._agreed_ns = now_ns
        if stepped or now_ns - self._agreed_ns >= _HOLDOVER_NS:
            self._globally, self._agreed_ns = globally, now_ns
        return [Tell(MergingUnits.name, Synchronise(self._globally))]
