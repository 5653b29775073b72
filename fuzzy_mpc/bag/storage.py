"""The raw messages in a rosbag2's files. metadata.yaml is not read: a killed recorder has none."""

import re
import shutil
import sqlite3
import struct
from collections.abc import Iterator
from contextlib import ExitStack, closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO, NamedTuple

import zstandard
from mcap import records
from mcap.exceptions import EndOfFile, McapError
from mcap.stream_reader import StreamReader

from fuzzy_agents.errors import InputError
from fuzzy_mpc.bag.writer import LIBRARY
from fuzzy_mpc.storage.files import first_bytes

_MCAP_MAGIC = b"\x89MCAP0\r\n"
_SQLITE_MAGIC = b"SQLite format 3\0"
_ZSTD_MAGIC = b"\x28\xb5\x2f\xfd"
_SUFFIXES = (".mcap", ".db3", ".mcap.zstd", ".db3.zstd")
# lz4 raises RuntimeError.
_DAMAGE = (McapError, sqlite3.Error, zstandard.ZstdError, struct.error, LookupError, RuntimeError)


class Channel(NamedTuple):
    """A topic, with its type's definition if the bag has one."""

    topic: str
    type: str
    encoding: str
    definition: str


def storage_files(path: Path) -> list[Path]:
    """The files of the bag at `path`, oldest first; none if it is no bag."""
    if path.is_file() and path.name == "metadata.yaml":
        path = path.parent
    if path.is_file():
        return (
            [path] if path.name.endswith(_SUFFIXES) or _start(path).startswith(_MCAP_MAGIC) else []
        )
    found = {
        file for file in path.glob("[!.]*") if file.name.endswith(_SUFFIXES) and file.is_file()
    }
    # `ros2 bag play` leaves unpacked copies beside compressed files.
    return sorted((file for file in found if file.with_suffix("") not in found), key=_in_sequence)


def _in_sequence(path: Path) -> list[Any]:
    parts = re.split("([0-9]+)", path.name)
    return [int(part) if index % 2 else part for index, part in enumerate(parts)]


def _start(path: Path) -> bytes:
    return first_bytes(path, len(_SQLITE_MAGIC))


class Storage:
    """One MCAP or sqlite3 file, which may be compressed whole or message by message."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.cut_short = False
        """Whether the file was never finished. Known once it has been read."""

    def messages(self) -> Iterator[tuple[Channel, bytes]]:
        """Each message's CDR bytes, in the order of recording."""
        try:
            with ExitStack() as held:
                path = self.path
                if _start(path).startswith(_ZSTD_MAGIC):
                    path = Path(held.enter_context(TemporaryDirectory()), "unpacked")
                    with zstandard.open(self.path, "rb") as packed, path.open("wb") as unpacked:
                        shutil.copyfileobj(packed, unpacked)
                for channel, data in self._read(path):
                    yield channel, _unpacked(data)
        except InputError:
            raise
        except (*_DAMAGE, ValueError) as error:
            raise InputError(
                f"{self.path}: is damaged ({error}): copy or record it again"
            ) from error

    def _read(self, path: Path) -> Iterator[tuple[Channel, bytes]]:
        start = _start(path)
        if start == _SQLITE_MAGIC:
            return _read_sqlite(path)
        # A recorder that is killed early leaves an empty file.
        if _MCAP_MAGIC.startswith(start[: len(_MCAP_MAGIC)]):
            return self._read_mcap(path)
        raise InputError(f"{self.path}: is neither MCAP nor sqlite3: give a rosbag2")

    def _read_mcap(self, path: Path) -> Iterator[tuple[Channel, bytes]]:
        schemas: dict[int, tuple[str, str, str]] = {0: ("", "", "")}
        channels: dict[int, Channel] = {}
        ours = False
        with path.open("rb") as file:
            stream: Any = _WholeReads(file, path.stat().st_size)
            try:
                for record in StreamReader(stream, validate_crcs=True).records:
                    if isinstance(record, records.Message):
                        yield channels[record.channel_id], record.data
                    elif isinstance(record, records.Schema):
                        text = record.data.decode(errors="replace")
                        schemas[record.id] = record.name, record.encoding, text
                    elif isinstance(record, records.Channel):
                        channels[record.id] = Channel(record.topic, *schemas[record.schema_id])
                    elif isinstance(record, records.Header):
                        ours = record.library == LIBRARY
                    elif isinstance(record, records.Footer):
                        self.cut_short = ours and not record.summary_start
            except EndOfFile:
                self.cut_short = True


class _WholeReads:
    """Ends the file before a record that is cut off, which `mcap` would return in part."""

    def __init__(self, file: BinaryIO, size: int) -> None:
        self._file, self._left = file, size

    def read(self, size: int) -> bytes:
        if size < 0:
            raise ValueError("a record is shorter than its fields")
        self._left -= size
        return self._file.read(size) if self._left >= 0 else b""


def _unpacked(data: bytes) -> bytes:
    if data.startswith(_ZSTD_MAGIC):  # CDR starts with a zero.
        return zstandard.ZstdDecompressor().decompressobj().decompress(data)
    return data


def _read_sqlite(path: Path) -> Iterator[tuple[Channel, bytes]]:
    # A killed recorder's newest messages are in its write-ahead log, which `immutable` ignores.
    mode = "mode=ro" if Path(f"{path}-wal").exists() else "immutable=1"
    with closing(sqlite3.connect(f"{path.absolute().as_uri()}?{mode}", uri=True)) as database:
        defined = {}
        if database.execute("PRAGMA table_info(message_definitions)").fetchall():
            rows = database.execute(
                "SELECT topic_type, encoding, encoded_message_definition FROM message_definitions"
            )
            defined = {kind: (encoding, text) for kind, encoding, text in rows}
        channels = {
            number: Channel(topic, kind, *defined.get(kind, ("", "")))
            for number, topic, kind in database.execute("SELECT id, name, type FROM topics")
        }
        for number, data in database.execute("SELECT topic_id, data FROM messages ORDER BY id"):
            yield channels[number], data
