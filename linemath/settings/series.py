"""What series capacitors, in the line or next to it, mean for a relay's settings.

A bank counts whether or not it is bypassed just now.
"""

import math
from typing import NamedTuple

from linemath.network import Capacitor, Network, Terminal

# A bank's voltage swings at less than the power frequency, to almost twice its steady value.
_SUBSYNCHRONOUS = 1.7
_INFEED = 4.0  # the current in a bank past the far bus, over the relay's
_CLIPPED = 4 / math.pi  # the fundamental of a voltage that a varistor has made square


class BanksAhead(NamedTuple):
    """The most by which they can lower the voltage of a fault past the line: per ampere, and in
    all, where varistors clip it."""

    ohm: float
    most_v: float


def _is_behind(network: Network, terminal: Terminal, bank: Capacitor) -> bool:
    return bank.behind_vts and bank.place.is_at(network.place_of(terminal))


def banks_ohm(network: Network, terminal: Terminal) -> complex:
    """Half of Z1 and this leads from the relay's VTs to the electrical middle of the circuit."""
    own = (each for each in network.capacitors if each.place.circuit == terminal.circuit)
    return 1j * sum(b.x_ohm if _is_behind(network, terminal, b) else -b.x_ohm for b in own)


def banks_ahead(network: Network, terminal: Terminal) -> BanksAhead:
    """Those of the circuit, and those so near a far bus that the way through them is capacitive."""
    beyond = {
        each.circuit: each for far in network.remotes(terminal) for each in network.neighbours(far)
    }
    ohm = most_v = 0.0
    for bank in network.capacitors:
        circuit, seen_ohm = bank.place.circuit, _SUBSYNCHRONOUS * bank.x_ohm
        if circuit == terminal.circuit:
            seen_ohm *= not _is_behind(network, terminal, bank)
        elif circuit in beyond:
            path_m = abs(bank.place.distance_m - network.place_of(beyond[circuit]).distance_m)
            path_ohm = network.z1_ohm(circuit).imag * path_m / network.length_m(circuit)
            seen_ohm = _INFEED * max(seen_ohm - path_ohm, 0)
        else:
            continue
        if seen_ohm:
            peak_v = bank.varistor_v or 2 * network.nominal_v(terminal.bus)
            ohm, most_v = ohm + seen_ohm, most_v + _CLIPPED * peak_v / math.sqrt(2)
    return BanksAhead(ohm, most_v)
