import pytest

from fuzzy_agents.runtime.status_queue import Reports


class Process:
    """Agents whose reports each take `work_s` on a clock that nothing else moves."""

    def __init__(self, agents, work_s, wall_tick_s):
        self.now_s, self.began_s, self._work_s = 0.0, [], work_s
        self.reports = Reports(wall_tick_s, lambda: self.now_s)
        for _ in range(agents):
            self.reports.note_answer(self._report)

    def _report(self):
        self.began_s.append(self.now_s)
        self.now_s += self._work_s


@pytest.mark.parametrize(
    ("wall_tick_s", "began_s"), [(100.0, [0.0, 4.0, 8.0]), (1.0, [0.0, 1.5, 3.0])]
)
def test_reports_take_a_quarter_of_the_time_but_rest_at_most_half_a_tick(wall_tick_s, began_s):
    process = Process(3, 1.0, wall_tick_s)
    while (due_in_s := process.reports.work()) is not None:
        # A message wakes the process early.
        process.now_s += min(due_in_s, 0.25)
    assert process.began_s == began_s


def test_no_report_begins_while_commands_keep_going_out():
    process = Process(1, 1.0, 1.0)
    for _ in range(3):
        process.reports.note_answer(None)
        assert process.reports.work() == 0.0
    assert process.began_s == []
    assert process.reports.work() is None
    assert process.began_s == [0.0]
