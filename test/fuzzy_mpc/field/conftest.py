"""An emulated controller on a loopback socket, with a site file for it. No SUMO is needed."""

from contextlib import closing

import pytest
import yaml

from field_bridge.emulator.agent import SnmpAgent
from field_bridge.emulator.controller import EmulatedController
from field_bridge.emulator.server import Server
from test.field_bridge.plans import eight_phase

COMMUNITY = "s3cret-community"


class Cabinet:
    def __init__(self, agent, server, folder):
        self.agent, self.controller, self.lock = agent, agent.controller, server.lock
        self.site_file, self.community = folder / "site.yaml", COMMUNITY
        (folder / "community").write_text(COMMUNITY + "\n")
        snmp = {"host": "127.0.0.1", "port": server.ports[0], "community": {"file": "community"}}
        self.address = {"id": "Main & 1st", "snmp": {**snmp, "timeout_s": 30}}
        phases = [
            {
                "number": n,
                "concurrent": [[5, 6], [7, 8], [1, 2], [3, 4]][(n - 1) // 2],
                "min_green_s": 5,
                "max_green_s": 15 if n % 2 else 30,
                "yellow_s": 4,
                "red_clear_s": 1,
                **({} if n % 2 else {"walk_s": 7, "ped_clear_s": 10}),
            }
            for n in range(1, 9)
        ]
        self.described = {
            **self.address,
            "counts": "reports",
            "rings": [[1, 2, 3, 4], [5, 6, 7, 8]],
            "phases": phases,
            "lanes": [{"id": f"detector {n}", "phase": n, "stop_detector": n} for n in range(1, 9)],
        }
        self.write(self.described)

    def write(self, *controllers):
        self.site_file.write_text(yaml.safe_dump({"polls_per_s": 1, "controllers": controllers}))
        return self.site_file


@pytest.fixture
def cabinet(tmp_path):
    agent = SnmpAgent(EmulatedController(eight_phase()))
    with closing(Server([agent], community=COMMUNITY)) as server:
        yield Cabinet(agent, server, tmp_path)
