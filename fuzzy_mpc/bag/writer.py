"""A rosbag2 folder in MCAP storage that is a valid bag after every flush."""

import io
import os
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import yaml
from mcap.data_stream import RecordBuilder
from mcap.records import DataEnd, Footer
from mcap.writer import MCAP0_MAGIC, Writer
from rosbags.interfaces import (
    Qos,
    QosDurability,
    QosHistory,
    QosLiveliness,
    QosReliability,
    QosTime,
)
from rosbags.rosbag2.metadata import dump_qos_v8

from fuzzy_mpc.bag.codec import definition, own_types
from fuzzy_mpc.bag.topics import Topic
from fuzzy_mpc.storage.files import write_text

LIBRARY = "fuzzy_mpc"
_FILE = "bag_0.mcap"
# The last version whose quality of service Humble can read.
_METADATA_VERSION = 8
_METADATA_INTERVAL_S = 1.0
_METADATA_SHARE = 0.02
"""The most of the time that goes into metadata.yaml, which is long for a large network."""
_FOREVER = QosTime(9223372036, 854775807)
_DUMPER = getattr(yaml, "CSafeDumper", yaml.SafeDumper)


class BagWriter:
    """Writes messages unchunked, as rosbag2's `fastwrite` does, so no index grows in memory."""

    def __init__(self, folder: Path, topics: Iterable[Topic]) -> None:
        folder.mkdir(exist_ok=True)
        self._folder = folder
        self._file = _ClosedAtEachFlush(folder / _FILE)
        self._mcap = Writer(self._file, use_chunking=False)  # type: ignore[arg-type]
        self._mcap.start(profile="ros2", library=LIBRARY)
        self._channels: dict[str, int] = {}
        self._described: list[dict[str, str]] = []
        self._counts: Counter[str] = Counter()
        self._first_ns: int | None = None
        self._last_ns = 0
        self._metadata_due_s = 0.0
        self._register(topics)
        self.flush()

    def _register(self, topics: Iterable[Topic]) -> None:
        schemas: dict[str, tuple[int, str]] = {}
        offers: dict[tuple[Any, ...], str] = {}
        for topic in topics:
            if topic.type not in schemas:
                text = definition(topic.type).encode()
                schema = self._mcap.register_schema(topic.type, "ros2msg", text)
                schemas[topic.type] = schema, own_types().hash_rihs01(topic.type)
            if topic[2:] not in offers:
                offers[topic[2:]] = _offer(topic)
            (schema, digest), offer = schemas[topic.type], offers[topic[2:]]
            self._channels[topic.name] = self._mcap.register_channel(
                topic.name,
                "cdr",
                schema,
                {"offered_qos_profiles": offer, "topic_type_hash": digest},
            )
            self._described.append(
                {
                    "name": topic.name,
                    "type": topic.type,
                    "serialization_format": "cdr",
                    "offered_qos_profiles": offer,
                    "type_description_hash": digest,
                }
            )

    def write(self, topic: str, time_ns: int, data: bytes) -> None:
        """Add a message. Its time is raised to the latest so far, as readers need them in order."""
        self._last_ns = max(self._last_ns, time_ns)
        if self._first_ns is None:
            self._first_ns, self._metadata_due_s = self._last_ns, 0.0
        self._counts[topic] += 1
        self._mcap.add_message(self._channels[topic], self._last_ns, data, self._last_ns)

    def flush(self) -> None:
        """Hand all that is written to the system, so that it outlives this process."""
        with self._naming_the_bag():
            self._mcap.flush()
            started_s = time.monotonic()
            if started_s >= self._metadata_due_s:
                self._write_metadata()
                pause_s = (time.monotonic() - started_s) / _METADATA_SHARE
                self._metadata_due_s = started_s + max(pause_s, _METADATA_INTERVAL_S)

    def close(self) -> None:
        """Add the summary, and the final counts."""
        with self._naming_the_bag():
            self._file.finishing = True
            try:
                self._mcap.finish()
            finally:
                self._file.close()
            self._write_metadata()

    @contextmanager
    def _naming_the_bag(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(self._folder)) from error

    def _write_metadata(self) -> None:
        first_ns = self._first_ns or 0

        def extent() -> dict[str, Any]:
            return {
                "starting_time": {"nanoseconds_since_epoch": first_ns},
                "duration": {"nanoseconds": self._last_ns - first_ns},
                "message_count": self._counts.total(),
            }

        content = {
            "version": _METADATA_VERSION,
            "storage_identifier": "mcap",
            **extent(),
            "topics_with_message_count": [
                {"topic_metadata": topic, "message_count": self._counts[topic["name"]]}
                for topic in self._described
            ],
            "compression_format": "",
            "compression_mode": "",
            "relative_file_paths": [_FILE],
            "files": [{"path": _FILE, **extent()}],
            "custom_data": {},
            "ros_distro": os.environ.get("ROS_DISTRO", ""),
        }
        text = yaml.dump({"rosbag2_bagfile_information": content}, Dumper=_DUMPER, sort_keys=False)
        write_text(self._folder / "metadata.yaml", text)


def _offer(topic: Topic) -> str:
    qos = Qos(
        history=QosHistory.KEEP_LAST,
        depth=topic.depth,
        reliability=QosReliability.RELIABLE if topic.reliable else QosReliability.BEST_EFFORT,
        durability=QosDurability.TRANSIENT_LOCAL if topic.latched else QosDurability.VOLATILE,
        deadline=_FOREVER,
        lifespan=_FOREVER,
        liveliness=QosLiveliness.AUTOMATIC,
        liveliness_lease_duration=_FOREVER,
        avoid_ros_namespace_conventions=False,
    )
    return dump_qos_v8([qos])


class _ClosedAtEachFlush:
    """A file that gets an MCAP ending with each flush, which the next flush overwrites."""

    def __init__(self, path: Path) -> None:
        self.finishing = False
        """Set once the real ending is being written."""
        self._file = path.open("wb", buffering=0)
        self._pending = io.BytesIO()
        self._written = 0
        ending = RecordBuilder()
        DataEnd(data_section_crc=0).write(ending)
        Footer(summary_start=0, summary_offset_start=0, summary_crc=0).write(ending)
        self._ending = ending.end() + MCAP0_MAGIC

    def write(self, data: bytes) -> int:
        return self._pending.write(data)

    def tell(self) -> int:
        return self._written + self._pending.tell()

    def flush(self) -> None:
        data = self._pending.getvalue()
        if not data:
            return
        rest = memoryview(data if self.finishing else data + self._ending)
        self._file.seek(self._written)
        while rest:
            rest = rest[self._file.write(rest) :]
        self._written += len(data)
        self._pending = io.BytesIO()

    def close(self) -> None:
        with self._file:
            self.flush()
