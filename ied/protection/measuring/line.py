"""What every element knows of the line and of the sampling. It measures nothing."""

from ied.protection.arithmetic import Record
from linemath.network import Transformer
from linemath.settings.model import least_current_a
from linemath.settings.residual import mutual_factor
from linemath.settings.series import banks_ohm
from linemath.settings.shunts import capacitive_admittance
from linemath.settings.zones import load_ohm
from scl.declarations import Basis, ProtectionElement, Setting


def _charging_a(basis: Basis) -> float:
    return basis.phase_v * capacitive_admittance(basis.network, basis.terminal.circuit)[0].imag


def _has_an_earthed_tap(basis: Basis) -> bool:
    fitted = basis.network.between_vts(basis.terminal.circuit)
    return any(isinstance(each, Transformer) and each.earthed for each in fitted)


def _prepare(own: Record, relay: Record) -> None:
    own.along = own.z1 / abs(own.z1)
    own.k0 = (own.z0 - own.z1) / (3 * own.z1)
    own.susceptance = own.charging_a / own.nominal_v


def _of_the_line(description: str, stored: str, derive: object, unit: str = "") -> Setting:
    stored = f"protection.{stored}"
    return Setting(description, derive, unit, type=complex, stored=stored, follows_line=True)


LINE = ProtectionElement(
    "line",
    "The line",
    keys={"max_load_a": Setting("Greatest load, at 90 % voltage", None, "A", (1, 1e5))},
    settings={
        "z1": _of_the_line("Z1", "line_z1_ohm", lambda basis: basis.z1_ohm, "ohms"),
        "z0": _of_the_line("Z0", "line_z0_ohm", lambda basis: basis.z0_ohm, "ohms"),
        "k0m": _of_the_line("K0m", "k0m", lambda b: mutual_factor(b.network, b.terminal)),
        "banks_ohm": _of_the_line(
            "What series capacitors add to Z1, in finding the line's middle",
            "banks_ohm",
            lambda basis: banks_ohm(basis.network, basis.terminal),
            "ohms",
        ),
        "near_banks": Setting(
            "The network has series capacitors",
            lambda basis: bool(basis.network.capacitors),
            type=bool,
            follows_line=True,
        ),
        "earthed_tap": Setting(
            "An earthed transformer is tapped on it",
            _has_an_earthed_tap,
            type=bool,
            follows_line=True,
        ),
        "untapped": Setting(
            "It has no third end and no tapped load",
            lambda basis: not basis.network.has_taps(basis.terminal.circuit),
            type=bool,
            follows_line=True,
        ),
        "two_ended": Setting(
            "It has only two ends",
            lambda basis: len(basis.network.remotes(basis.terminal)) == 1,
            type=bool,
            follows_line=True,
        ),
        "min_a": Setting(
            "Least current of a loop",
            lambda b: least_current_a(b.phase_v, b.z1_ohm),
            "A",
            (0.01, 1e5),
            stored="protection.min_current_a",
        ),
        "charging_a": Setting("Charging current", _charging_a, "A", stored="protection.charging_a"),
        "load_ohm": Setting(
            "Least load",
            lambda b: load_ohm(b.network, b.terminal, b.keys),
            "ohms",
            (1e-3, 1e9),
            stored="PDIS1.RisLod",
        ),
        "groups_follow": Setting(
            "The settings group follows the parallel circuit's state",
            True,
            key="groups_follow",
            stored="protection.groups_follow",
        ),
        "capacitor_vt": Setting(
            "Zone 1 allows for capacitor VTs",
            lambda basis: basis.capacitor_vt,
            type=bool,
            stored="protection.capacitor_vt",
        ),
    },
    state={
        "cycle": int,  # samples in a nominal cycle
        "per_ms": float,  # and in a millisecond
        "nominal_v": float,  # phase to earth
        "parallel_earthed": bool,
        "along": complex,  # the direction of z1
        "k0": complex,
        "susceptance": float,
    },
    prepare=_prepare,
    persists=True,
)
