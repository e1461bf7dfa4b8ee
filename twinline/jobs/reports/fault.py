"""A fault as a person reads it."""

from linemath.network import Fault, Network


def describe_fault(fault: Fault, network: Network) -> str:
    through = f"through {fault.rf_ohm:g} ohm" if fault.rf_ohm else "bolted"
    if fault.circuit is None:
        return f"{fault.type} fault at bus {fault.bus}, {through}"
    length_km = network.length_m(fault.circuit) / 1e3
    return (
        f"{fault.type} fault on circuit {fault.circuit}, {fault.distance_m / 1e3:g} km of "
        f"{length_km:g} km from {network.circuit(fault.circuit).from_bus}, {through}"
    )
