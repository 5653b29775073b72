"""What a long command shows while it works, and how it is asked to stop."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

from tqdm import tqdm

from fuzzy_mpc.terminal.hangup import hangup_as_interrupt


@contextmanager
def progress_bar(title: str, shown: bool = True) -> Iterator[Callable[[float | None, str], None]]:
    """A bar on standard error, if that is a terminal. Yields `update(share done, note)`.

    The share is None where the end is not known.
    """
    layout = "{l_bar}{bar}| {elapsed}<{remaining}{postfix}"
    hidden = None if shown else True
    with tqdm(desc=title, total=1.0, bar_format=layout, disable=hidden, miniters=0) as bar:

        def update(share: float | None, note: str) -> None:
            bar.bar_format = "{desc}: {elapsed}{postfix}" if share is None else layout
            bar.set_postfix_str(note, refresh=False)
            bar.update(min(share or 0.0, 1.0) - bar.n)

        yield update


@contextmanager
def stop_requests() -> Iterator[Callable[[], bool]]:
    """Turn Ctrl-C, SIGTERM and SIGHUP into a flag, so that work ends between two ticks.

    Yields a function that tells whether one has come. A second one interrupts at once,
    unless it is the terminal closing.
    """
    asked = threading.Event()

    def handle(number: int, _frame: FrameType | None) -> None:
        if asked.is_set() and number != signal.SIGHUP:
            raise KeyboardInterrupt
        asked.set()

    on_main_thread = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if on_main_thread else ()
    handlers = {number: signal.signal(number, handle) for number in numbers}
    try:
        with hangup_as_interrupt():
            yield asked.is_set
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
