"""libiec61850 through ctypes, for what its binding lacks, such as callbacks into Python."""

import ctypes
from pathlib import Path
from typing import Any

from pyiec61850 import pyiec61850 as lib

Handle = Any  # a pointer of the library's, as the binding wraps it
POINTER = ctypes.c_void_p

# The copy that the binding has loaded.
(_PATH,) = Path(lib.__file__).parents[1].glob("pyiec61850_ng.libs/libiec61850*")
_LIBRARY = ctypes.CDLL(str(_PATH))
_CALLBACKS: list[object] = []  # the library holds their addresses for as long as the process lives


def call(name: str, *arguments: Any, returns: Any = None) -> Any:
    """An int is passed as a C int, so an address must be a `POINTER` or a handle."""
    function = getattr(_LIBRARY, name)
    function.restype = returns
    handles = (getattr(each, "this", each) for each in arguments)
    return function(*(POINTER(int(e)) if hasattr(e, "disown") else e for e in handles))


def callback(function: Any, returns: Any, *takes: Any) -> object:
    """`function` must not raise: the library would take whatever is left in a register."""
    _CALLBACKS.append(ctypes.CFUNCTYPE(returns, *takes)(function))
    return _CALLBACKS[-1]
