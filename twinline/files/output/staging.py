"""What `--out` and `-o` write. It replaces only what the same command wrote there, unchanged.

A command writes into a hidden folder, whose files take their places together when it has ended
well. A manifest beside them keeps each one's digest, under the name of the command.
"""

import fcntl
import hashlib
import json
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from urllib.parse import quote

from twinline.errors import TwinlineError
from twinline.files.output.atomic import check_is_file, prepare_folder, write_whole, writing
from twinline.files.output.unlisted import untouched_run

MANIFEST = ".twinline-files.json"
_RUN_PREFIX = ".twinline-run-"
_FILE_PREFIX = ".twinline-file-"

Inputs = Iterable[str | Path | None]
_Manifest = dict[str, dict[str, str]]  # command, file name, SHA-256


def file_stem(name: str) -> str:
    """A device's name as a file's: never a path, and different for each name."""
    return quote(name, safe="").replace(".", "%2E")


@contextmanager
def output_folder(
    folder: str | Path,
    command: str,
    names: Iterable[str] = (),
    inputs: Inputs = (),
    keep_on_error: bool = False,
) -> Iterator[Path]:
    """Yield a staging folder for a run's files, which then replace the last run's.

    `folder` is locked meanwhile. `names` are checked before the work, and the files written are
    checked after it. No file of `inputs` is replaced. If the block raises, nothing changes, unless
    `keep_on_error`.
    """
    output = _Output(Path(folder), command, inputs, whole_run=True)
    with _locked(output.folder):
        for abandoned in output.folder.glob(f"{_RUN_PREFIX}*"):
            shutil.rmtree(abandoned, ignore_errors=True)
        with output.staging(names, _RUN_PREFIX, keep_on_error) as staging:
            yield staging


def check_output(
    folder: str | Path, command: str, names: Iterable[str], inputs: Inputs = ()
) -> None:
    """Raise now, before any work is done, if `output_folder` would refuse these files."""
    prepare_folder(Path(folder))
    _Output(Path(folder), command, inputs, whole_run=True).check(names)


@contextmanager
def output_file(path: str | Path, command: str, inputs: Inputs = ()) -> Iterator[Path]:
    """Yield a staging path for `path`. Files written beside it are published with it."""
    path = Path(path)
    check_is_file(path)
    output = _Output(path.parent, command, inputs, whole_run=False)
    output.check_inputs([path.name])
    with output.staging((), _FILE_PREFIX) as staging:
        yield staging / path.name


def write_output(path: str | Path, command: str, content: bytes | str, inputs: Inputs = ()) -> None:
    with output_file(path, command, inputs) as staged:
        write_whole(staged, content)


class _Output:
    def __init__(self, folder: Path, command: str, inputs: Inputs, whole_run: bool) -> None:
        self.folder, self._command, self._whole_run = folder, command, whole_run
        self._inputs = [each for each in inputs if each is not None and os.path.exists(each)]

    @contextmanager
    def staging(
        self, names: Iterable[str], prefix: str, keep_on_error: bool = False
    ) -> Iterator[Path]:
        self.check(names)
        with writing(self.folder):
            self.folder.mkdir(parents=True, exist_ok=True)
            staging = Path(tempfile.mkdtemp(prefix=prefix, dir=self.folder))
        try:
            ended_well = False
            try:
                yield staging
                ended_well = True
            finally:
                if ended_well or keep_on_error:
                    with writing(self.folder):
                        self._publish(staging)
        except TwinlineError as error:
            # Messages name the file that the user asked for.
            message = error.message.replace(str(staging), str(self.folder))
            raise TwinlineError(error.code, message) from error.__cause__
        finally:
            shutil.rmtree(staging, ignore_errors=True)

    def check(self, names: Iterable[str], manifest: _Manifest | None = None) -> None:
        present = [name for name in names if os.path.lexists(self.folder / name)]
        self.check_inputs(present)
        manifest = self._manifest() if manifest is None and present else manifest or {}
        for name in present:
            path = self.folder / name
            check_is_file(path)
            writer = next((each for each, files in manifest.items() if name in files), None)
            if self._is_ours(name, manifest) or (path.is_file() and not path.stat().st_size):
                continue
            if writer is None:
                reason = "twinline has no record of writing it"
            elif writer == self._command:
                reason = "it has been changed since twinline wrote it"
            else:
                reason = f"it is a result of `twinline {writer}`"
            raise TwinlineError(
                "would_overwrite",
                f"{path}: is not replaced, because {reason}. Move it, or write elsewhere.",
            )

    def check_inputs(self, names: Iterable[str]) -> None:
        for name in filter(self._is_input, names):
            raise TwinlineError(
                "overwrites_input",
                f"{self.folder / name}: is also the input. Give another name for the output.",
            )

    def _is_input(self, name: str) -> bool:
        path = self.folder / name
        return path.exists() and any(path.samefile(each) for each in self._inputs)

    def _is_ours(self, name: str, manifest: _Manifest) -> bool:
        digest = manifest.get(self._command, {}).get(name)
        return digest is not None and digest == _digest(self.folder / name)

    def _manifest(self) -> _Manifest:
        """Read the manifest. A damaged one lists no files, so none are replaced."""
        manifest: _Manifest = {}
        with suppress(OSError, ValueError, TypeError, KeyError, AttributeError, RecursionError):
            listed = json.loads((self.folder / MANIFEST).read_bytes())["commands"]
            manifest = {
                command: {name: digest for name, digest in files.items() if "/" not in name}
                for command, files in listed.items()
            }
        if self._command not in manifest:
            paths = untouched_run(self.folder, self._command)
            known = {name for files in manifest.values() for name in files}
            manifest[self._command] = {p.name: _digest(p) for p in paths if p.name not in known}
        return manifest

    def _publish(self, staging: Path) -> None:
        written = {path.name: _digest(path) for path in sorted(staging.iterdir(), reverse=True)}
        changed = [name for name in written if written[name] != _digest(self.folder / name)]
        self.check(changed)
        with ExitStack() as stack:
            stream = None
            with suppress(PermissionError):  # another user's: our files then stay unlisted
                flags = os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW
                descriptor = os.open(self.folder / MANIFEST, flags, 0o666)
                stream = stack.enter_context(open(descriptor, "w"))
                fcntl.flock(stream, fcntl.LOCK_EX)
            manifest = self._manifest()
            own = manifest[self._command]
            if self._whole_run:
                self._remove([name for name in own if name not in written], manifest)
                own = {name: own[name] for name in own if name in written}
            # A file that was there already, such as a user's SCD, stays whose it was.
            for name in changed:
                (staging / name).replace(self.folder / name)
                for files in manifest.values():
                    files.pop(name, None)
                own[name] = written[name]
            if stream:
                json.dump({"schema": 1, "commands": manifest | {self._command: own}}, stream)
                stream.truncate()

    def _remove(self, names: list[str], manifest: _Manifest) -> None:
        """Delete the last run's files that this run did not write.

        Files with one stem, such as a record's .cfg and .dat, are all kept if any was edited.
        """
        paths = [path for name in names if os.path.lexists(path := self.folder / name)]
        kept = {
            p.stem for p in paths if self._is_input(p.name) or not self._is_ours(p.name, manifest)
        }
        for path in paths:
            if path.stem not in kept:
                path.unlink()


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(folder, os.O_RDONLY)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise TwinlineError(
                "folder_in_use",
                f"{folder}: another run is writing there. Wait for it, or give another folder.",
            ) from None
        yield
    finally:
        fcntl.flock(descriptor, fcntl.LOCK_UN)  # a forked child may hold it open
        os.close(descriptor)


def _digest(path: Path) -> str:
    """A file's SHA-256, or "" if it is not a readable file."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as stream:
                return hashlib.file_digest(stream, "sha256").hexdigest()
    return ""
