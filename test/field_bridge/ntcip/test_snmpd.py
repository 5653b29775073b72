"""The client against Debian's snmpd, which shares no code with our emulator."""

import shutil
import socket
import subprocess
import time
from contextlib import closing
from pathlib import Path

import pytest

from field_bridge.link import LinkError
from field_bridge.ntcip import objects
from field_bridge.ntcip.link import NtcipLink
from field_bridge.ntcip.objects import at
from field_bridge.ntcip.snmp import connect
from field_bridge.ntcip.snmp.credentials import read_credentials
from field_bridge.phases import Requests
from field_bridge.site import Snmp

A = "1.3.6.1.4.1.1206.4.2.1"
STATUS = {"1.4.1.4.1": 34, "1.4.1.3.1": 0, "1.4.1.6.1": 0, "1.4.1.7.1": 2, "1.4.1.8.1": 136}
STATUS |= {"1.4.1.9.1": 8, "1.4.1.10.1": 34, "1.4.1.11.1": 0, "2.4.1.2.1": 129, "2.4.1.3.1": 4}
STATUS |= {"3.5.0": 6, "3.6.0": 2, "3.9.0": 12}
CONFIGURATION = [
    "rwcommunity write-secret 127.0.0.1",
    "rocommunity read-secret 127.0.0.1",
    "createUser engineer SHA auth-secret AES privacy-secret",
    "createUser modern SHA-256 auth-secret",
    "rwuser engineer priv",
    "rwuser modern auth",
    *(f"override .{A}.{oid} integer {value}" for oid, value in STATUS.items()),
    *(f"override -rw .{A}.1.5.1.{column}.1 integer 0" for column in range(2, 8)),
    f"override .{A}.1.2.1.23.1 octet_str 0x0506",
]
SECRETS = {"WRITE": "write-secret", "READ": "read-secret"}
SECRETS |= {"AUTH": "auth-secret", "PRIVACY": "privacy-secret"}
V3 = {"version": "v3", "user": "engineer", "auth_password": {"env": "AUTH"}}
WAYS = {
    "v1": {"version": "v1", "community": {"env": "WRITE"}},
    "v2c": {"version": "v2c", "community": {"env": "WRITE"}},
    "v3": {**V3, "privacy_password": {"env": "PRIVACY"}},
    "v3 without privacy": {**V3, "user": "modern", "auth_protocol": "sha256"},
}


@pytest.fixture(scope="module")
def snmpd(tmp_path_factory):
    """Gives the daemon's port, and a way to read an object with Net-SNMP's own client."""
    daemon, tool = shutil.which("snmpd") or shutil.which("/usr/sbin/snmpd"), shutil.which("snmpget")
    if not (daemon and tool):
        pytest.skip("Net-SNMP is not installed")
    folder = tmp_path_factory.mktemp("snmpd")
    (folder / "test.conf").write_text("\n".join(CONFIGURATION) + "\n")
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    environment = {"SNMP_PERSISTENT_DIR": str(folder), "SNMPCONFPATH": str(folder), "MIBS": ""}
    address = f"udp:127.0.0.1:{port}"

    def read(oid):
        command = [tool, "-v2c", "-c", "read-secret", "-Oqv", address, f"{A}.{oid}"]
        return subprocess.run(command, env=environment, capture_output=True, text=True).stdout

    options = ["-f", "-C", "-c", folder / "test.conf", "-Lf", folder / "log", "-I", "-smux"]
    with subprocess.Popen([daemon, *options, address], env=environment) as process:
        try:
            deadline = time.monotonic() + 120
            while not read("3.5.0"):
                assert process.poll() is None and time.monotonic() < deadline
            yield port, read
        finally:
            process.terminate()


@pytest.fixture
def client_for(snmpd, monkeypatch):
    for name, secret in SECRETS.items():
        monkeypatch.setenv(name, secret)

    def make(**values):
        snmp = Snmp(**{"host": "127.0.0.1", "port": snmpd[0], "timeout_s": 30, **values})
        return closing(connect(snmp, read_credentials(snmp, Path()), may_write=True))

    return make


@pytest.mark.parametrize("way", WAYS)
def test_a_poll_and_a_write_mean_the_same_to_net_snmp(snmpd, client_for, describe, way):
    def masks():
        return [int(snmpd[1](f"1.5.1.{column}.1")) for column in (2, 4, 5, 6)]

    with client_for(**WAYS[way]) as client:
        link = NtcipLink(describe(counts="polled"), client)
        snapshot = link.poll()
        assert snapshot.view[:6] == ({2, 6}, set(), {2}, set(), {4, 8}, {4})
        assert (snapshot.active, snapshot.alarmed, snapshot.outranked_by) == ({1, 8}, {3}, None)
        concurrency, missing = at(objects.PHASE_CONCURRENCY, 1), objects.BACKUP_TIME
        assert client.get([missing, concurrency]) == {missing: None, concurrency: b"\5\6"}
        link.write(Requests(*map(frozenset, ({2}, {6}, {3}, {4, 8}))))
        assert masks() == [4, 2, 32, 136]
        link.clear()
        assert masks() == [0, 0, 0, 0]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"version": "v1", "community": {"env": "READ"}}, "noSuchName in answer to a SET"),
        ({"version": "v2c", "community": {"env": "READ"}}, "noAccess in answer to a SET"),
        ({"community": {"env": "AUTH"}, "timeout_s": 0.1}, "the community"),
        ({**WAYS["v3"], "auth_password": {"env": "READ"}}, "SNMP v3 refused"),
        ({**WAYS["v3"], "user": "nobody"}, "SNMP v3 refused"),
    ],
)
def test_wrong_credentials_are_explained_and_never_quoted(client_for, describe, values, words):
    with client_for(**values) as client, pytest.raises(LinkError, match=words) as raised:
        NtcipLink(describe(), client).clear()
    assert "secret" not in str(raised.value)
