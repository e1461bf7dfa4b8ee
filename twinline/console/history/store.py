"""Events and shots in SQLite. Any thread may call; each write is one transaction."""

import json
import re
import sqlite3
import threading
import uuid
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from twinline.errors import TwinlineError
from twinline.files.output.results import Json

SCHEMA = 1
EVENTS_KEPT = 200_000
SHOTS_KEPT = 500  # of those that the plant fired by itself. A user's are never removed.
_APPLICATION = int.from_bytes(b"twln")
_TABLES = """
CREATE TABLE station (identity TEXT NOT NULL);
CREATE TABLE events (
    number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, time_ns INTEGER NOT NULL,
    ied TEXT NOT NULL, event TEXT NOT NULL, summary TEXT NOT NULL, json TEXT NOT NULL);
CREATE INDEX events_by_time ON events (time_ns, number, ied, event, summary);
CREATE INDEX events_by_ied ON events (ied, time_ns);
CREATE INDEX events_by_kind ON events (event, time_ns);
CREATE INDEX events_by_ied_and_kind ON events (ied, event, time_ns);
CREATE TABLE shots (id TEXT PRIMARY KEY, time_ns INTEGER NOT NULL, json TEXT NOT NULL);
CREATE INDEX shots_by_time ON shots (time_ns);
CREATE TABLE files (
    shot TEXT NOT NULL REFERENCES shots ON DELETE CASCADE, name TEXT NOT NULL,
    deflated BLOB NOT NULL, PRIMARY KEY (shot, name));
"""


class LoggedEvent(NamedTuple):
    time_ns: int
    summary: str
    event: Json


@dataclass(frozen=True)
class Filter:
    ied: str | None = None
    event: str | None = None
    text: str | None = None  # within the summary; ASCII letters in either case
    since_ns: int | None = None
    until_ns: int | None = None
    before: str | None = None  # the id of the last event on the previous page


_CONDITIONS = {
    "ied": "ied = :ied",
    "event": "event = :event",
    "text": r"summary LIKE :text ESCAPE '\'",
    "since_ns": "time_ns >= :since_ns",
    "until_ns": "time_ns <= :until_ns",
    "before": "(time_ns, number) < (SELECT time_ns, number FROM events WHERE id = :before)",
}


class History:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock = threading.Lock()
        with self._explained():
            self._claim = _claim(path)
            self._writer = sqlite3.connect(path, check_same_thread=False)
            try:
                self._prepare()
                self.identity: str = self._read("SELECT identity FROM station")[0][0]
            except BaseException:
                self.close()
                raise

    def close(self) -> None:
        with self._lock:
            self._writer.close()
            self._claim.close()

    def add(self, entries: Sequence[LoggedEvent]) -> list[LoggedEvent]:
        """Returns those that were new."""
        insert = "INSERT OR IGNORE INTO events VALUES (NULL, ?, ?, ?, ?, ?, ?)"
        with self._writing() as db:
            new = [each for each in entries if db.execute(insert, _row(each)).rowcount]
            prune = "DELETE FROM events WHERE number <= (SELECT max(number) FROM events) - ?"
            db.execute(prune, [EVENTS_KEPT])
        return new

    def events(self, wanted: Filter, limit: int) -> list[LoggedEvent]:
        """The latest first."""
        given = {key: value for key, value in vars(wanted).items() if value is not None}
        where = " AND ".join(_CONDITIONS[key] for key in given) or "1"
        source = "events"
        if wanted.text is not None:
            given["text"] = "%{}%".format(re.sub(r"[%_\\]", r"\\\g<0>", wanted.text))
            source += " INDEXED BY events_by_time"  # which alone can be searched without the JSON
        rows = self._read(
            f"SELECT time_ns, summary, json FROM {source} WHERE {where} "
            "ORDER BY time_ns DESC, number DESC LIMIT :limit",
            given | {"limit": limit},
        )
        return [LoggedEvent(time_ns, summary, json.loads(text)) for time_ns, summary, text in rows]

    def add_shot(self, name: str, time_ns: int, shot: Json, files: Mapping[str, bytes]) -> None:
        rows = [(name, file, zlib.compress(content, 1)) for file, content in files.items()]
        with self._writing() as db:
            db.execute(
                "INSERT OR IGNORE INTO shots VALUES (?, ?, ?)", (name, time_ns, json.dumps(shot))
            )
            db.executemany("INSERT OR IGNORE INTO files VALUES (?, ?, ?)", rows)
            prune = (
                "DELETE FROM shots WHERE rowid IN (SELECT rowid FROM shots WHERE "
                "json_extract(json, '$.automatic') ORDER BY rowid DESC LIMIT -1 OFFSET ?)"
            )
            db.execute(prune, [SHOTS_KEPT])

    def shots(self, limit: int, brief: bool = False) -> list[Json]:
        """The latest first. A brief one says what was fired, and not what came of it."""
        shot = "json_remove(json, '$.ieds', '$.breakers', '$.line', '$.files')" if brief else "json"
        rows = self._read(f"SELECT {shot} FROM shots ORDER BY time_ns DESC LIMIT ?", [limit])
        return [json.loads(text) for (text,) in rows]

    def shot(self, name: str) -> Json | None:
        rows = self._read("SELECT json FROM shots WHERE id = ?", [name])
        return json.loads(rows[0][0]) if rows else None

    def file(self, shot: str, name: str) -> bytes | None:
        rows = self._read("SELECT deflated FROM files WHERE shot = ? AND name = ?", [shot, name])
        return zlib.decompress(rows[0][0]) if rows else None

    def _prepare(self) -> None:
        db = self._writer
        application, version, changes = (
            db.execute(f"PRAGMA {name}").fetchone()[0]
            for name in ("application_id", "user_version", "schema_version")
        )
        if changes and (application, version) != (_APPLICATION, SCHEMA):
            maker = "a later twinline" if application == _APPLICATION else "another program"
            raise TwinlineError(
                "history_unreadable",
                f"{self.path}: was made by {maker}. Use that, or give --out another folder.",
            )
        db.executescript("PRAGMA journal_mode = WAL; PRAGMA foreign_keys = ON")
        if not changes:
            db.executescript(
                f"BEGIN; {_TABLES} INSERT INTO station VALUES ('{uuid.uuid4().hex}');"
                f"PRAGMA application_id = {_APPLICATION}; PRAGMA user_version = {SCHEMA}; COMMIT"
            )

    @contextmanager
    def _writing(self) -> Iterator[sqlite3.Connection]:
        with self._lock, self._explained(), self._writer:
            yield self._writer

    def _read(self, query: str, values: Sequence[object] | Json = ()) -> list[Any]:
        """By a connection of its own, so that it never waits for a write."""
        with self._explained(), closing(sqlite3.connect(self.path)) as db:
            return db.execute(query, values).fetchall()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            kind = getattr(error, "sqlite_errorname", "")
            if kind.startswith("SQLITE_BUSY"):
                remedy = "Stop the other console or program, or give --out another folder."
            elif kind.startswith(("SQLITE_NOTADB", "SQLITE_CORRUPT")):
                remedy = "Move the file away, and a new history is begun."
            else:
                remedy = "Free some space on its disk, or give --out a folder you may write to."
            message = f"{self.path}: the history cannot be used ({error}). {remedy}"
            raise TwinlineError("history_unusable", message) from error


def _claim(path: Path) -> sqlite3.Connection:
    """One console to a history. SQLite's lock works on every system, and ends with the process."""
    claim = sqlite3.connect(path.with_suffix(".lock"), timeout=0, check_same_thread=False)
    claim.execute("PRAGMA journal_mode = OFF")
    claim.execute("BEGIN EXCLUSIVE")
    return claim


def _row(entry: LoggedEvent) -> tuple[object, ...]:
    time_ns, summary, event = entry
    return event["id"], time_ns, event["ied"], event["event"], summary, json.dumps(event)
