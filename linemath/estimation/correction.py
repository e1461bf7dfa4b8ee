"""Put estimates in the place of a line's settings, and say what the old ones did to zone 1."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from linemath.estimation.estimate import ROUGH, EstimatedImpedance
from linemath.network import Network, Section, Terminal, transposed_matrix
from linemath.settings.model import ZONE1_REACH

_ALIKE = 0.03  # taking circuits this far apart as one moves Z0 + Z0m by about as much


class Reach(NamedTuple):
    """Shares of the line, for bolted faults fed from one end. None where a value is lacking."""

    intended: float
    phase_faults: float | None
    earth_faults: float | None


def twin_of(network: Network, circuit: int) -> int | None:
    """The only parallel circuit, in any state, if it runs alongside from bus to bus."""
    others = network.coupled_to(circuit)
    if len(others) != 1 or network.route(others[0]) != network.route(circuit):
        return None
    own, other = network.circuit(circuit), network.circuit(others[0])
    return other.number if (own.from_bus, own.to_bus) == (other.from_bus, other.to_bus) else None


def unlike_twin(network: Network, circuit: int) -> set[str]:
    """Those of z1 and z0 in which the line file has the twin differ from this circuit."""
    twin = twin_of(network, circuit) or circuit
    ohms = {"z1": network.z1_ohm, "z0": network.z0_ohm}
    return {
        name
        for name, ohm in ohms.items()
        if abs(ohm(twin) - ohm(circuit)) > _ALIKE * abs(ohm(circuit))
    }


def settings_ohm(network: Network, terminal: Terminal) -> dict[str, complex]:
    """What the line file says, by the names of the figures."""
    circuit = terminal.circuit
    given = {"z1": network.z1_ohm(circuit), "z0": network.z0_ohm(circuit)}
    given = {name: ohm for name, ohm in given.items() if f"{name}_ohm" not in network.missing}
    if (others := network.coupled_to(circuit)) and network.z0m_known:
        given["z0m"] = network.z0m_ohm(circuit, others[0])
        if "z0" in given:
            given["z0_plus_z0m"] = given["z0"] + given["z0m"]
    return given


def corrections_ohm(
    settings: Mapping[str, complex], figures: Mapping[str, EstimatedImpedance]
) -> dict[str, complex]:
    """The new settings. A rough figure replaces a setting only if it rules that setting out."""
    better = {
        name: ohm
        for name, (ohm, uncertainty) in figures.items()
        if uncertainty <= ROUGH
        or name not in settings
        or abs(settings[name] - ohm) > uncertainty * abs(ohm)
    }
    both = better.pop("z0_plus_z0m", None)
    measured_apart = {"z0", "z0m"} & better.keys()
    if measured_apart and {"z0", "z0m"} <= figures.keys():
        better |= {name: figures[name].ohm for name in ("z0", "z0m")}  # their errors go together
    elif not measured_apart and both is not None and "z0_plus_z0m" in settings:
        # Soil and earth wires, which are what is usually wrong, add the same to both.
        shift = (both - settings["z0_plus_z0m"]) / 2
        better |= {name: settings[name] + shift for name in ("z0", "z0m")}
    return {name: complex(max(ohm.real, 0), ohm.imag) for name, ohm in better.items()}


def corrected(network: Network, terminal: Terminal, new_ohm: Mapping[str, complex]) -> Network:
    """The network with these values. Its twin gets those that it shared; any unbalance is kept."""
    circuit = terminal.circuit
    others = network.coupled_to(circuit)
    old_ohm = {
        "z1": network.z1_ohm(circuit),
        "z0": network.z0_ohm(circuit),
        "z0m": network.z0m_ohm(circuit, others[0]) if others else 0j,
    }
    twin, unlike = twin_of(network, circuit), unlike_twin(network, circuit)
    takers = {name: (circuit,) if name in unlike else (circuit, twin) for name in ("z1", "z0")}
    missing = network.missing - {f"{name}_ohm" for name in new_ohm}

    def changed(section: Section) -> Section:
        if circuit not in section.circuits:
            return section
        z1, z0 = section.z_sequence(circuit)
        # Each section takes its share of the impedance, or of the length where there is none.
        shares = {"z1": (z1, old_ohm["z1"]), "z0": (z0, old_ohm["z0"]), "z0m": (z0, old_ohm["z0"])}
        steps = {
            name: (new_ohm.get(name, old_ohm[name]) - old_ohm[name])
            * (own / whole if whole else section.length_m / network.length_m(circuit))
            for name, (own, whole) in shares.items()
        }
        positive, own_zero = (
            steps[name] * np.array([each in takers[name] for each in section.circuits], complex)
            for name in ("z1", "z0")
        )
        if "z0_ohm" in missing:  # a Z0 that is not known is held as Z1, and so must follow it
            held = [np.isclose(*section.z_sequence(each)) for each in section.circuits]
            own_zero = positive * held
        pair = np.array([each in (circuit, twin) for each in section.circuits], complex)
        zero = steps["z0m"] * (np.outer(pair, pair) - np.diag(pair)) + np.diag(own_zero)
        step = transposed_matrix(positive, zero) / section.length_m
        return replace(section, z_ohm_per_m=section.z_ohm_per_m + step)

    return replace(
        network,
        sections=tuple(map(changed, network.sections)),
        missing=missing,
        z0m_known=network.z0m_known or "z0m" in new_ohm,
    )


def zone1_reach(settings: Mapping[str, complex], new_ohm: Mapping[str, complex]) -> Reach:
    """Where a mho zone 1, set from `settings`, really ends if the line is as `new_ohm` says.

    A circle of diameter D ends at Re(D / Z) of a line Z. An earth loop sees 2·Z1 + Z0.
    """
    intended, line = ZONE1_REACH, {**settings, **new_ohm}
    phase = earth = None
    if "z1" in settings and "z1" in new_ohm:
        phase = intended * (settings["z1"] / line["z1"]).real
    if {"z1", "z0"} <= settings.keys() and "z0" in new_ohm:
        loops = [2 * values["z1"] + values["z0"] for values in (settings, line)]
        earth = intended * (loops[0] / loops[1]).real
    return Reach(intended, phase, earth)
