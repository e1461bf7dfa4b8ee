"""A user's Python file with protection elements or locators of their own.

Only the command line or a call can name such a file. Scenarios and SCDs name what it declares.
"""

import ast
import linecache
import sys
import traceback
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path
from types import ModuleType
from typing import Any

from ied.protection.catalogue import ELEMENTS, elements_in
from linemath.network import CircuitState
from scl.declarations import ProtectionElement
from twinline.errors import TwinlineError
from twinline.files.syntax.text import read_text

MAX_ITERATIONS = 10_000_000  # of a compiled function's loops, in one call
_NO_PREPARE = "A plug-in cannot have prepare. Do that work in its step"

PluginPaths = Sequence[str | Path] | str | Path


@dataclass(frozen=True)
class PluginFile:
    """A user's Python file. It carries the source, so every worker runs the same code."""

    path: str
    source: str

    @property
    def elements(self) -> tuple[ProtectionElement, ...]:
        return _load(self)

    def run(self, code: str) -> ModuleType:
        """Execute the file as a new module. A failure raises an error with `code`."""
        module = ModuleType(f"twinline_plugin_{abs(hash(self))}")
        module.__file__, sys.modules[module.__name__] = self.path, module
        lines = self.source.splitlines(keepends=True)
        linecache.cache[self.path] = len(self.source), None, lines, self.path
        self.guarded(lambda: exec(compile(_limited(self), self.path, "exec"), vars(module)), code)()
        return module

    def guarded(self, function: Callable[..., Any], code: str) -> Callable[..., Any]:
        """Wrap `function`, so that any exception becomes a `TwinlineError` about this file."""

        def call(*arguments: object) -> Any:
            try:
                return function(*arguments)
            except (Exception, SystemExit) as error:
                raise TwinlineError(code, f"{self.describe_error(error)}. Correct it.") from error

        return call

    def describe_error(self, error: BaseException, line: int = 1) -> str:
        """ "FILE:LINE: Error: text", with this file's last line in the traceback."""
        frames = traceback.extract_tb(error.__traceback__)
        lines = [each.lineno for each in frames if each.filename == self.path]
        lines += [error.lineno] if isinstance(error, SyntaxError) else []
        said = str(error).strip().partition("\n")[0][:200]
        return f"{self.path}:{(lines or [line])[-1]}: {type(error).__name__}: {said}".rstrip(":. ")


def read_code(path: str | Path) -> PluginFile:
    return PluginFile(str(path), read_text(Path(path), "Python"))


def read_plugins(paths: PluginPaths) -> tuple[PluginFile, ...]:
    given = [paths] if isinstance(paths, str | Path) else dict.fromkeys(paths)
    files = tuple(map(read_code, given))
    names = [each.name for each in ELEMENTS] + [*CircuitState]
    nodes = [name for each in ELEMENTS for name in each.nodes]
    for file in files:
        for element in file.elements:
            taken = [name for name in (element.name, *element.nodes) if name in names + nodes]
            if taken or element.prepare:
                remedy = f"The name {taken[0]} is taken. Choose another" if taken else _NO_PREPARE
                raise TwinlineError("bad_plugin", f"{file.path}: {element.name}: {remedy}.")
            names += [element.name, *element.nodes]
    return files


def elements_of(files: Iterable[PluginFile]) -> list[ProtectionElement]:
    return [each for file in files for each in file.elements]


@cache
def _load(file: PluginFile) -> tuple[ProtectionElement, ...]:
    refusing = partial(file.guarded, code="bad_plugin")

    def guarded(element: ProtectionElement) -> ProtectionElement:
        settings = {
            name: replace(each, default=refusing(each.default)) if callable(each.default) else each
            for name, each in element.settings.items()
        }
        review = element.review or (lambda *_: ())
        return replace(element, settings=settings, review=refusing(lambda *a: list(review(*a))))

    if not (elements := elements_in(file.run("bad_plugin"))):
        message = f"{file.path}: declares no ProtectionElement. See the manual's page on plug-ins."
        raise TwinlineError("bad_plugin", message)
    return tuple(map(guarded, elements))


def _limited(file: PluginFile) -> ast.Module:
    """Add an iteration limit to the loops of compiled functions, which no signal can stop."""
    tree = ast.parse(file.source, file.path)
    check = (
        "_iterations += 1\n"
        f"if _iterations > {MAX_ITERATIONS}: raise TimeoutError('a loop does not end')"
    )
    for function in [each for each in ast.walk(tree) if isinstance(each, ast.FunctionDef)]:
        if any(w in ast.unparse(d) for d in function.decorator_list for w in ("kernel", "jit")):
            loops = [each for each in ast.walk(function) if isinstance(each, ast.For | ast.While)]
            for node, code in ((function, "_iterations = 0"), *((each, check) for each in loops)):
                added = ast.parse(code)
                for each in ast.walk(added):
                    ast.copy_location(each, node)
                node.body[:0] = added.body
    return tree
