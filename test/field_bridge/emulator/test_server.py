"""The SNMP agent on a socket, as Debian's Net-SNMP tools see it."""

import random
import shutil
import socket
import subprocess
from contextlib import closing

import pytest

from field_bridge.emulator.agent import SnmpAgent, User
from field_bridge.emulator.controller import EmulatedController
from field_bridge.emulator.detectors import Pulse
from field_bridge.emulator.server import Server
from fuzzy_agents.errors import InputError
from test.field_bridge.plans import eight_phase

A = "1.3.6.1.4.1.1206.4.2.1"
GREENS, HOLD, BACKUP = f"{A}.1.4.1.4.1", f"{A}.1.5.1.4.1", f"{A}.3.3.0"
USER = User("engineer", "auth-secret", "privacy-secret")
SECURITY = {
    "1": "-v1 -c testrw",
    "2c": "-v2c -c testrw",
    "3": "-v3 -u engineer -l authPriv -a SHA -A auth-secret -x AES -X privacy-secret",
}
# From Debian's snmpset: v1, community testrw, hold = 136.
SET_REQUEST = bytes.fromhex(
    "30 32 02 01 00 04 06 74 65 73 74 72 77 A3 25 02 04 09 8B 88 98 02 01 00 02 01 00 30 17 "
    "30 15 06 0F 2B 06 01 04 01 89 36 04 02 01 01 05 01 04 01 02 02 00 88"
)


class Bench:
    def __init__(self, version, folder):
        self.agent = SnmpAgent(EmulatedController(eight_phase()))
        self.controller, self.security = self.agent.controller, SECURITY[version]
        self.server = Server([self.agent], 0, "testrw", USER if version == "3" else None)
        self._environment = dict.fromkeys(["SNMP_PERSISTENT_DIR", "SNMPCONFPATH"], str(folder))

    def tool(self, name, *words, timeout_s=30):
        if (path := shutil.which(name)) is None:
            pytest.skip("Net-SNMP's tools are not installed")
        options = [*self.security.split(), "-m", "", "-Oqvt", "-Cf", "-r0", f"-t{timeout_s}"]
        if name != "snmpget":
            options.remove("-Cf")
        command = [path, *options, f"127.0.0.1:{self.server.ports[0]}", *map(str, words)]
        done = subprocess.run(command, capture_output=True, text=True, env=self._environment)
        return done.stdout if done.returncode == 0 else done.stderr

    def get(self, *oids):
        return [int(line) for line in self.tool("snmpget", *oids).splitlines()]

    def step(self, seconds, occupied=()):
        for _ in range(seconds):
            with self.server.lock:
                self.controller.step(1.0, dict.fromkeys(occupied, Pulse(0.5, 1)))


@pytest.fixture
def bench(request, tmp_path):
    made = Bench(getattr(request, "param", "2c"), tmp_path)
    with closing(made.server):
        yield made


every_version = pytest.mark.parametrize("bench", SECURITY, indirect=True)


@every_version
def test_a_hold_set_by_snmpset_keeps_the_green_until_the_backup_timer_runs_out(bench):
    assert bench.tool("snmpset", HOLD, "i", 34, f"{A}.1.5.1.6.1", "i", 136).split() == ["34", "136"]
    bench.step(9, [4])
    assert bench.get(GREENS, f"{A}.1.4.1.8.1", f"{A}.3.5.0", "1.3.6.1.2.1.1.3.0") == [
        34,
        136,
        3,
        900,
    ]
    bench.tool("snmpset", BACKUP, "i", 10)
    bench.step(1, [4])
    yellows, nexts = f"{A}.1.4.1.3.1", f"{A}.1.4.1.11.1"
    assert bench.get(GREENS, yellows, nexts, HOLD, f"{A}.3.5.0") == [0, 34, 8, 0, 4]


@pytest.mark.parametrize(
    ("bench", "errors"),
    [
        ("1", ["noSuchName", "badValue", "badValue", "noSuchName"]),
        ("2c", ["notWritable", "wrongValue", "wrongType", "noCreation"]),
        ("3", ["notWritable", "wrongValue", "wrongType", "noCreation"]),
    ],
    indirect=["bench"],
)
def test_a_bad_set_names_its_object_and_changes_nothing(bench, errors):
    bad = [
        (GREENS, "i", 1),
        (HOLD[:-3] + "2.1", "i", 256),
        (BACKUP, "s", "5"),
        (A + ".9.0", "i", 1),
    ]
    for binding, error in zip(bad, errors, strict=True):
        message = bench.tool("snmpset", HOLD, "i", 2, *binding)
        assert error in message and binding[0][2:] in message
    assert bench.get(HOLD, BACKUP) == [0, 10]
    assert not bench.controller.is_commanded


def test_the_database_reads_in_the_units_of_the_standard(bench):
    columns = {2: 7, 3: 10, 4: 5, 5: 20, 6: 30, 8: 40, 9: 10, 22: 2}
    assert bench.get(*(f"{A}.1.2.1.{column}.6" for column in columns)) == list(columns.values())
    lists = bench.tool("snmpget", "-Ox", f"{A}.1.2.1.23.6", f"{A}.7.3.1.3.1.2")
    assert lists.replace('"', "").split() == ["01", "02", "05", "06", "07", "08"]
    assert [options & 1 for options in bench.get(f"{A}.1.2.1.21.8", f"{A}.1.2.1.21.9")] == [1, 0]


def test_detectors_report_presence_volume_and_occupancy(bench):
    bench.agent.provoke("sequence-wrap")
    bench.step(2, [3, 8])
    oids = ["2.4.1.2.1", "2.5.1.0", "2.5.4.1.1.3", "2.5.4.1.2.3", "2.5.4.1.2.4"]
    assert bench.get(*(f"{A}.{oid}" for oid in oids)) == [132, 0, 1, 100, 0]


@pytest.mark.parametrize(
    ("event", "oid", "before", "during"),
    [
        ("preempt", "3.9.0", 0, 1),
        ("preempt", "6.2.1.16.1", 2, 6),
        ("flash", "3.6.0", 2, 4),
        ("manual", "3.5.0", 6, 10),
        ("manual-free", "3.5.0", 6, 5),
        ("stop-time", "3.9.0", 0, 128),
        ("restart", "3.7.0", 0, 1),
    ],
)
def test_what_outranks_a_client_shows_in_the_status(bench, event, oid, before, during):
    assert bench.get(f"{A}.{oid}") == [before]
    bench.agent.provoke(event)
    assert bench.get(f"{A}.{oid}") == [during]
    bench.agent.provoke(event, on=False)
    assert bench.get(f"{A}.{oid}") == [before]


@pytest.mark.parametrize(
    ("bench", "fault", "sign"),
    [
        ("1", "too-big", "tooBig"),
        ("2c", "too-big", "tooBig"),
        ("3", "too-big", "tooBig"),
        ("1", "no-such-name", "noSuchName"),
        ("2c", "no-such-name", "No Such Object"),
        ("2c", "wrong-type", '"34"'),
        ("2c", "timeout", "Timeout"),
        ("2c", "malformed", "Timeout"),
    ],
    indirect=["bench"],
)
def test_faults_come_and_go(bench, fault, sign):
    bench.agent.provoke(fault)
    assert sign in bench.tool("snmpget", BACKUP, GREENS, timeout_s=0.2 if sign == "Timeout" else 30)
    bench.agent.provoke(fault, on=False)
    assert bench.get(BACKUP, GREENS) == [10, 34]


@pytest.mark.parametrize(
    ("bench", "security"),
    [
        ("2c", "-v2c -c public"),
        ("3", SECURITY["2c"]),
        ("3", SECURITY["3"].replace("auth-secret", "another-one")),
        ("3", SECURITY["3"].replace("authPriv", "authNoPriv")),
    ],
    indirect=["bench"],
)
def test_a_wrong_secret_writes_nothing(bench, security):
    bench.security = security
    assert bench.tool("snmpset", HOLD, "i", 34, timeout_s=0.3).strip() != "34"
    assert bench.controller.commands.holds == set()


def test_both_kinds_of_walk_find_the_same_objects(bench):
    walked = bench.tool("snmpwalk", A).splitlines()
    assert len(walked) > 250
    assert bench.tool("snmpbulkwalk", A).splitlines() == walked


@pytest.mark.parametrize("bench", ["1", "3"], indirect=True)
def test_damaged_requests_do_not_stop_it(bench):
    chance = random.Random(1)
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as client:
        for _ in range(4):
            for _ in range(50):
                damaged = bytearray(SET_REQUEST)
                damaged[chance.randrange(len(damaged))] = chance.randrange(256)
                length = chance.choice([len(damaged), chance.randrange(len(damaged))])
                client.sendto(damaged[:length], ("127.0.0.1", bench.server.ports[0]))
            assert bench.get(GREENS) == [34]


def test_the_reply_to_a_known_packet_differs_only_in_its_tag(bench):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as client:
        client.settimeout(30)
        client.sendto(SET_REQUEST, ("127.0.0.1", bench.server.ports[0]))
        assert client.recv(999) == SET_REQUEST.replace(b"\xa3", b"\xa2")
    assert bench.controller.commands.holds == {4, 8}


def test_a_port_in_use_is_bad_input(bench):
    with pytest.raises(InputError, match=f"--port: UDP port {bench.server.ports[0]} cannot be"):
        Server([bench.agent], bench.server.ports[0])
    with pytest.raises(InputError, match="do not exist"):
        Server([bench.agent] * 2, 65535)
