"""Tell numba where our compiled kernels are kept, and when they are stale.

Left alone, numba looks only at the kernel's own file, so it misses an edit to a callee or a
constant in another. It also fails at import where neither the package nor home is writable.
"""

import functools
import hashlib
import os
import re
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Self

_ROOT = Path(__file__).parent.parent
_PACKAGES = ("processbus", "linemath", "faultrecords", "merging_unit", "scl", "ied", "twinline")
_IMPORT = re.compile(rf"^from ((?:{'|'.join(_PACKAGES)})[\w.]*) import (\([^)]*\)|.*)", re.M)
_LISTED = re.compile(r'^    "(ied[\w.]+)",()', re.M)  # in the catalogue of elements
_NUMBA_DEFAULTS = (
    "UserProvidedCacheLocator,InTreeCacheLocator,UserWideCacheLocator,"
    "IPythonCacheLocator,ZipCacheLocator"
)
_NOTICE_VARIABLE = "TWINLINE_COMPILE_NOTICE"
_NOTICE = "Compiling kernels. That takes up to a minute, and is needed only once."


def install() -> None:
    """Put our locator before numba's own, which go on serving all other code."""
    locators = f"{__name__}.Locator,{_NUMBA_DEFAULTS}"
    os.environ.setdefault("NUMBA_CACHE_LOCATOR_CLASSES", locators)
    if "numba" in sys.modules:
        sys.modules["numba"].core.config.reload_config()


@contextmanager
def compile_notice() -> Iterator[None]:
    """Have the first of this process and its children to compile a kernel say so.

    They are told of a file, and whichever removes it speaks.
    """
    with suppress(OSError):
        descriptor, os.environ[_NOTICE_VARIABLE] = tempfile.mkstemp(prefix="twinline-notice-")
        os.close(descriptor)
    try:
        yield
    finally:
        with suppress(OSError):
            os.unlink(os.environ.pop(_NOTICE_VARIABLE, ""))


def _is_ours(function: Callable[..., Any]) -> bool:
    return str(function.__module__).partition(".")[0] in _PACKAGES


@functools.cache
def _watch_compiler() -> None:
    from numba.core import event

    class Notice(event.Listener):  # type: ignore[misc]
        def on_start(self, compiling: Any) -> None:
            if not _is_ours(compiling.data["dispatcher"].py_func):  # a plug-in's is never cached
                return
            with suppress(OSError):
                os.unlink(os.environ.get(_NOTICE_VARIABLE, ""))
                print(_NOTICE, file=sys.stderr, flush=True)

        def on_end(self, _: object) -> None: ...

    event.register("numba:compile", Notice())


class Locator:
    """numba's cache-locator interface, keyed on a kernel's file and all that it imports of ours."""

    def __init__(self, function: Callable[..., Any], source: Path) -> None:
        self._py_file = str(source)  # numba names it in warnings
        self._line = function.__code__.co_firstlineno
        self._digest = _digest(source)
        self._folder = _cache_root() / f"{function.__module__}-{self._digest}"
        _watch_compiler()

    @classmethod
    def from_function(cls, function: Callable[..., Any], source: str) -> Self | None:
        return (
            cls(function, Path(source)) if _is_ours(function) and Path(source).is_file() else None
        )

    def ensure_cache_path(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)

    def get_cache_path(self) -> str:
        return str(self._folder)

    def get_source_stamp(self) -> str:
        return self._digest

    def get_disambiguator(self) -> str:
        return str(self._line)


@functools.cache
def _digest(source: Path) -> str:
    texts: dict[Path, str] = {}
    pending = [source]
    while pending:
        path = pending.pop()
        if path in texts or not path.is_file():
            continue
        texts[path] = path.read_text(encoding="utf-8")
        for module, names in _IMPORT.findall(texts[path]) + _LISTED.findall(texts[path]):
            base = _ROOT.joinpath(*module.split("."))
            pending.append(base.with_suffix(".py"))
            pending += [base / f"{name}.py" for name in re.findall(r"\w+", names)]
    return hashlib.sha256("".join(sorted(texts.values())).encode()).hexdigest()[:16]


@functools.cache
def _cache_root() -> Path:
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    for base in filter(None, (os.environ.get("NUMBA_CACHE_DIR"), user_cache)):
        folder = Path(base, "twinline")
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return _temporary_root()


def _temporary_root() -> Path:
    """A folder that only this user can write to: the cache holds code."""
    folder = Path(tempfile.gettempdir(), f"twinline-kernels-{os.getuid()}")
    folder.mkdir(mode=0o700, exist_ok=True)
    if folder.lstat().st_uid == os.getuid():
        return folder
    return Path(tempfile.mkdtemp(prefix="twinline-kernels-"))
