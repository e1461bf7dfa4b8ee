"""Run the plant with no relays: waveforms for a given fault and given breaker times."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from linemath.network import Fault, Network, RealArray, Terminal
from merging_unit.options import PlantOptions, Switching
from merging_unit.plant.electrical.mesh import Contact
from merging_unit.plant.plant import Plant
from merging_unit.source import LEAD_S, NS


@dataclass(frozen=True, eq=False)
class OpenLoopWaveforms:
    """Times count from the first sample."""

    samples: Mapping[Terminal, RealArray]  # [n, VA VB VC IA IB IC] in primary V and A
    rate_hz: int
    inception_s: float
    poles: Mapping[Terminal, tuple[float | None, ...]]  # when A, B and C last opened


def simulate(
    network: Network,
    faults: Sequence[Fault],
    options: PlantOptions | None = None,
    *,
    duration_s: float = 0.1,
    prefault_s: float = 0.1,
    openings: Mapping[Terminal, float] | None = None,
    rate_hz: int | None = None,
) -> OpenLoopWaveforms:
    """The fault strikes at its angle in the cycle after `prefault_s`, and `duration_s` follows.

    `openings` are when breakers' contacts part, from the inception. The default rate is 80
    samples a cycle.
    """
    options = options or PlantOptions()
    parting = (Switching(terminal, delay_s) for terminal, delay_s in (openings or {}).items())
    plant = Plant(network, replace(options, switchings=(*options.switchings, *parting)))
    rate_hz = rate_hz or round(80 * network.frequency_hz)
    plant.start(0, rate_hz, 0)
    inception_s = plant.fire(faults, round(LEAD_S * NS), round(prefault_s * NS)) / NS
    block = plant.read(math.ceil((inception_s + duration_s) * rate_hz))
    zeros_s = {contact: time_ns / NS for contact, time_ns in plant.last_zeros_ns.items()}
    return OpenLoopWaveforms(
        {terminal: block[:, index].copy() for index, terminal in enumerate(plant.terminals)},
        rate_hz,
        inception_s,
        {t: tuple(zeros_s.get(Contact(t, phase)) for phase in range(3)) for t in plant.terminals},
    )
