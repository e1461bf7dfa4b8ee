"""A relay's own settings and answer, in words."""

from faultrecords.relay_report import KM_PER_MILE, RelayReport
from twinline.reports.impedance import rectangular


def relay_answer(relay: RelayReport, bus: str, miles: bool = False) -> str:
    """The relay's own fault type and distance, such as `CAG at 68.20 km from S`."""
    what = relay.fault_type or (f'event "{relay.event}"' if relay.event else "no fault type")
    if relay.distance_km is None:
        return f"{what}, with no distance"
    methods = ", ".join(
        f"{name.replace('_', ' ')} {_distance(km, miles)}" for name, km in relay.methods_km.items()
    )
    answer = f"{what} at {_distance(relay.distance_km, miles)} from {bus}"
    return f"{answer} ({methods})" if methods else answer


def relay_settings(relay: RelayReport, miles: bool = False) -> str:
    """The relay's line settings in primary values, or "" if its header gives none."""
    assumed = "" if relay.length_unit_stated else " (unit assumed)"
    parts = [
        relay.group and f"group {relay.group}",
        relay.length_km and _distance(relay.length_km, miles) + assumed,
        relay.z1_ohm and f"Z1 {rectangular(relay.z1_ohm, 2)} Ω",
        relay.z0_ohm and f"Z0 {rectangular(relay.z0_ohm, 2)} Ω",
        relay.capacitor_ohm and f"series capacitor {relay.capacitor_ohm:.4g} Ω",
        relay.ct_ratio and f"CT {relay.ct_ratio:g}:1",
        relay.vt_ratio and f"VT {relay.vt_ratio:g}:1",
    ]
    return "; ".join(each for each in parts if each)


def _distance(km: float, miles: bool) -> str:
    return f"{km / KM_PER_MILE:.2f} mi" if miles else f"{km:.2f} km"
