"""Refusing a network that is too large, before minutes go into reading it."""

import gzip
import re
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from xml.sax.saxutils import unescape

from fuzzy_agents.errors import InputError
from signal_control.safety.settings import SignalSettings

MOST_SIGNALS = 2_000
MOST_NET_MB = 500

_PROGRAM_ID = re.compile(rb"""<tlLogic\b[^<>]*?\sid\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_CHUNK_BYTES = 1 << 22
_OVERLAP_BYTES = 4096


def check_size(net_file: Path, settings: SignalSettings) -> None:
    """Raise InputError for too many signals to control, or too much XML to hold in memory."""
    names: set[str] = set()
    size, tail = 0, b""
    for chunk in _chunks(net_file):
        size += len(chunk)
        if size > MOST_NET_MB * 10**6:
            raise InputError(
                f"{net_file}: has over {MOST_NET_MB} MB of XML, which is the limit; "
                "cut out the part to control, as with netconvert --keep-edges.in-boundary"
            )
        for quoted in _PROGRAM_ID.findall(tail + chunk):
            name = unescape(b"".join(quoted).decode(errors="replace"))
            if settings.controls(name):
                names.add(name)
        if len(names) > MOST_SIGNALS:
            raise InputError(
                f"{net_file}: signals.controlled: the network has over {MOST_SIGNALS:,} signals "
                "to control, which is the limit of one run; list fewer there, or cut the network"
            )
        tail = chunk[-_OVERLAP_BYTES:]


def _chunks(path: Path) -> Iterator[bytes]:
    # What is wrong with a file that cannot be read is for its parser to say.
    with suppress(OSError, EOFError, zlib.error), path.open("rb") as raw:
        source = gzip.GzipFile(fileobj=raw) if raw.peek(2)[:2] == b"\x1f\x8b" else raw
        while chunk := source.read(_CHUNK_BYTES):
            yield chunk
