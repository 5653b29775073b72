import time
from contextlib import closing

from fuzzy_mpc.ros import pulse
from fuzzy_mpc.ros.pulse import Pulse, PulseWatch


def news(watch, begin_s, seconds):
    """What a supervisor learns that looks once a second, by the second."""
    return {s: said for s in seconds if (said := watch.look(begin_s + s))}


def test_silence_is_news_once_and_a_start_may_take_long():
    with closing(PulseWatch()) as watch:
        node, begin_s = Pulse(watch.descriptor), time.monotonic()
        node.beat()  # Its main loop has not begun.
        assert news(watch, begin_s, range(1, 50)) == {}
        node.note_turn()
        node.beat()
        assert news(watch, begin_s, range(50, 70)) == {55: "has not responded for 5 s"}
        node.beat()
        assert news(watch, begin_s, [70, 71]) == {70: "responds again"}
        # The machine slept, with the supervisor.
        assert news(watch, begin_s, [900, 901]) == {}


def test_a_main_loop_that_is_stuck_is_silent_but_a_long_job_is_not(monkeypatch):
    with closing(PulseWatch()) as watch:
        node, said = Pulse(watch.descriptor), {}
        node.longest_job_s = 20
        now_s = begin_s = float(round(time.monotonic()))
        monkeypatch.setattr(pulse.time, "monotonic", lambda: now_s)
        node.note_turn()
        for second in range(1, 40):
            now_s = begin_s + second
            node.beat()
            said |= news(watch, begin_s, [second])
    assert said == {26: "has not responded for 5 s"}
