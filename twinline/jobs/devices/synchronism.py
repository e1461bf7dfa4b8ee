"""What a publisher on this host may claim in smpSynch."""

from dataclasses import replace

from merging_unit.options import Clock, PlantOptions
from twinline.runtime.clock import is_disciplined
from twinline.runtime.wire.safety import Notice

_LOCAL, _GLOBAL = 1, 2


def on_this_host(options: PlantOptions, forced: int | None) -> tuple[PlantOptions, list[Notice]]:
    """A unit that is synchronised at all claims what the host's clock deserves, unless `forced`."""
    deserved = _GLOBAL if is_disciplined() else _LOCAL

    def claim(clock: Clock) -> Clock:
        if forced is not None:
            return replace(clock, smp_synch=forced)
        return replace(clock, smp_synch=deserved) if clock.smp_synch in (_LOCAL, _GLOBAL) else clock

    bays = {place: replace(bay, clock=claim(bay.clock)) for place, bay in options.bays.items()}
    honest = replace(options, clock=claim(options.clock), bays=bays)
    state = f"This host's clock is {'' if deserved == _GLOBAL else 'not '}disciplined"
    if forced is not None:
        return honest, [Notice("smp_synch_forced", f"smpSynch is forced to {forced}. {state}.")]
    return honest, [
        Notice("smp_synch", f"{state}, so synchronised units send smpSynch {deserved}.")
    ]
