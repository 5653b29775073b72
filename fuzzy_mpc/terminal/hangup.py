"""A terminal that closes ends a command as Ctrl-C does, and what is printed then is dropped."""

import errno
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from types import FrameType
from typing import Any, TextIO

_hung_up = threading.Event()


@contextmanager
def hangup_as_interrupt() -> Iterator[None]:
    """Hand the first SIGHUP to whatever handles Ctrl-C at the time. `nohup` still protects."""
    on_main_thread = threading.current_thread() is threading.main_thread()
    if not on_main_thread or signal.getsignal(signal.SIGHUP) != signal.SIG_DFL:
        yield
        return
    process = os.getpid()

    def handle(number: int, frame: FrameType | None) -> None:
        # Both the shell and the kernel send one. A forked worker is ended by its parent.
        if not _hung_up.is_set() and os.getpid() == process:
            _hung_up.set()
            handler = signal.getsignal(signal.SIGINT)
            (handler if callable(handler) else signal.default_int_handler)(number, frame)

    signal.signal(signal.SIGHUP, handle)
    try:
        yield
    finally:
        signal.signal(signal.SIGHUP, signal.SIG_DFL)
        _hung_up.clear()


@contextmanager
def outliving_the_terminal() -> Iterator[None]:
    """Meanwhile, printing to a terminal that has gone is no error."""
    output, errors = (stream and _Output(stream) for stream in (sys.stdout, sys.stderr))
    with redirect_stdout(output), redirect_stderr(errors):
        yield


class _Output:
    """A standard stream that turns to the null device once its terminal has gone."""

    def __init__(self, stream: TextIO) -> None:
        self._stream, self._was_terminal = stream, stream.isatty()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with self._dropped_if_gone():
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self._dropped_if_gone():
            self._stream.flush()

    @contextmanager
    def _dropped_if_gone(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            has_closed = self._was_terminal and error.errno == errno.EIO
            # The reader of a pipe, such as `tee`, goes with the terminal.
            if not (has_closed or (_hung_up.is_set() and error.errno == errno.EPIPE)):
                raise
            with open(os.devnull, "wb") as null:
                os.dup2(null.fileno(), self._stream.fileno())
