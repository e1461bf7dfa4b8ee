"""Make a scenario smaller and plainer, for as long as it shows the same wrong decision."""

import copy
from functools import reduce
from operator import getitem

import numpy as np

from linemath.network import sequence_values
from twinline.errors import TwinlineError
from twinline.files.scenario import make_scenario

_MATRICES = ("r_ohm_per_km", "x_ohm_per_km", "c_nf_per_km")
# Without these a scenario is refused, or is no plainer.
_KEPT = {"frequency_hz", "nominal_kv", "length_km", "parallel_state", "z1_ohm", "z0_ohm", "type"}
_KEPT |= {"line", "source_s", "kind", "stream", "action", "circuit", "distance_pu", *_MATRICES}


def shrunk(data, still_wrong):
    """`still_wrong` is given a scenario. Whole tables go first, then keys, then digits."""

    def attempt(smaller):
        nonlocal data
        try:
            if smaller != data and still_wrong(make_scenario(smaller)):
                data = smaller
                return True
        except TwinlineError:
            pass
        return False

    def prune(path):
        table = reduce(getitem, path, data)
        for key in reversed(range(len(table)) if isinstance(table, list) else list(table)):
            gone = key not in _KEPT and attempt(_without(data, path, key))
            if not gone and _holds_keys(table[key]):
                prune((*path, key))

    attempt(_transposed(data))
    prune(())
    any(attempt(_rounded(data, digits)) for digits in (2, 3, 4, 6))
    return data


def _holds_keys(value):
    return isinstance(value, dict) or (isinstance(value, list) and any(map(_holds_keys, value)))


def _without(data, path, key):
    smaller = copy.deepcopy(data)
    del reduce(getitem, path, smaller)[key]
    return smaller


def _rounded(value, digits):
    match value:
        case dict():
            return {key: _rounded(each, digits) for key, each in value.items()}
        case list():
            return [_rounded(each, digits) for each in value]
        case float():
            return float(f"{value:.{digits}g}")
    return value


def _transposed(data):
    """Sequence values in place of the phase matrices."""
    line = dict(data["line"])
    if _MATRICES[0] not in line:
        return data
    r, x, c = (np.array(line.pop(key)) for key in _MATRICES)
    z = (r + 1j * x) * line["length_km"]
    ohms = dict(zip(("z1_ohm", "z0_ohm"), sequence_values(z[:3, :3]), strict=True))
    farads = dict(zip(("c1_nf_per_km", "c0_nf_per_km"), sequence_values(c[:3, :3]), strict=True))
    if len(z) > 3:
        ohms["z0m_ohm"], farads["c0m_nf_per_km"] = z[:3, 3:].sum() / 3, c[:3, 3:].sum() / 3
    line |= {key: [float(each.real), float(each.imag)] for key, each in ohms.items()}
    return data | {"line": line | {key: float(each.real) for key, each in farads.items()}}
