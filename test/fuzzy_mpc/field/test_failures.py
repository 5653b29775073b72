"""Real processes over DDS and SNMP, of which one is stopped, cut off or killed.

Every limit is counted on the emulated controller's own clock.
"""

import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import pytest

from field_bridge.emulator.detectors import Pulse

pytest.importorskip("fuzzy_mpc_msgs")

ROOT = Path(__file__).parents[3]
PATIENCE_S = 240
PACE = 4
MAX_WAIT_S = 120


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


class Street:
    """Steps the controller in a thread. The main street never empties, and cars wait at 4."""

    def __init__(self, cabinet):
        self.cabinet, self.controller = cabinet, cabinet.controller
        self.second = self.commanded_until = self.waited_s = self.longest_wait_s = 0
        self.done = threading.Event()

    def run(self):
        while not self.done.wait(1 / PACE):
            with self.cabinet.lock:
                is_served = 4 in self.controller.greens
                pulses = dict.fromkeys((2, 6), Pulse(0.5, 1)) | ({} if is_served else {4: Pulse()})
                self.controller.step(1.0, pulses)
                self.second += 1
                asked = self.controller.commands
                if asked.holds | asked.force_offs | asked.omits | asked.calls:
                    self.commanded_until = self.second
                self.waited_s = 0 if is_served else self.waited_s + 1
                self.longest_wait_s = max(self.longest_wait_s, self.waited_s)

    def seconds_to_own_plan(self, fault):
        """Cause `fault` during a hold. Returns how long any request outlasts it."""
        wait_until(lambda: self.controller.commands.holds)
        with self.cabinet.lock:
            fault()
            self.commanded_until = began = self.second
        wait_until(lambda: self.second > began + self.controller.backup_s + 1)
        return self.commanded_until - began


@contextmanager
def driving(cabinet, command):
    cabinet.described["snmp"]["timeout_s"] = 0.5
    cabinet.write(cabinet.described)
    street = Street(cabinet)
    thread = threading.Thread(target=street.run)
    thread.start()
    with subprocess.Popen([*map(str, command)], cwd=ROOT, start_new_session=True) as bridge:
        family = []
        try:
            wait_until(lambda: bridge.poll() is not None or street.controller.commands.holds)
            family = psutil.Process(bridge.pid).children(recursive=True)
            yield street, bridge, family
        finally:
            street.done.set()
            thread.join()
            bridge.kill()
            for process in family:
                with suppress(psutil.NoSuchProcess):
                    process.kill()


def field(cabinet, out, *options):
    words = (cabinet.site_file, "--control", "--realtime", PACE, "--out", out, *options)
    return [sys.executable, "-m", "fuzzy_mpc", "field", *words]


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def test_a_hung_agent_a_cut_link_and_sigkill_each_end_in_the_own_plan(cabinet, tmp_path):
    backup_s, log = cabinet.controller.backup_s, tmp_path / "out" / "field.log"
    command = field(cabinet, log.parent, "--controller", "untuned")
    with driving(cabinet, command) as (street, bridge, (agent,)):
        assert street.seconds_to_own_plan(agent.suspend) <= backup_s
        wait_until(lambda: "ERROR Main & 1st: its agent gives no commands" in log.read_text())
        agent.resume()

        assert street.seconds_to_own_plan(lambda: cabinet.agent.provoke("timeout")) <= backup_s
        assert cabinet.controller.in_backup
        wait_until(lambda: "ERROR Main & 1st: timeout: no reply" in log.read_text())
        cabinet.agent.provoke("timeout", on=False)

        assert street.seconds_to_own_plan(bridge.kill) <= backup_s
        assert cabinet.controller.in_backup
        wait_until(lambda: street.waited_s == 0 and has_ended(agent))
        assert 0 < street.longest_wait_s <= MAX_WAIT_S


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
def test_a_request_to_stop_clears_the_masks(cabinet, tmp_path, read_json, number):
    cabinet.controller.backup_s = 30
    command = field(cabinet, tmp_path / "out", "--controller", "untuned", "--transport", "direct")
    with driving(cabinet, command) as (street, bridge, _):
        street.done.set()  # The backup timer stands still, so only the bridge can clear.
        bridge.send_signal(number)
        assert bridge.wait(PATIENCE_S) == 0
        assert cabinet.controller.commands == type(cabinet.controller.commands)()
    assert read_json(tmp_path / "out" / "summary.json")["signals_controlled"] == 1


def test_the_launch_file_drives_and_gives_back(cabinet, tmp_path):
    pytest.importorskip("ros2launch", reason="ros2 launch is not on PyPI")
    ros2 = [shutil.which("ros2")]
    if ros2 == [None]:
        ros2 = [sys.executable, "-c", "import sys; from ros2cli.cli import main; sys.exit(main())"]
    words = (f"site:={cabinet.site_file}", f"out:={tmp_path / 'out'}", f"realtime:={PACE}")
    command = [*ros2, "launch", ROOT / "launch" / "field.launch.py", "control:=true", *words]
    with driving(cabinet, command) as (street, launch, family):
        street.done.set()
        os.killpg(launch.pid, signal.SIGINT)
        assert launch.wait(PATIENCE_S) == 0
        assert not cabinet.controller.commands.holds
        wait_until(lambda: all(map(has_ended, family)))
