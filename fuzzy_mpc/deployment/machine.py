"""One machine's part of a deployment: its environment and its processes."""

import os
import socket
import subprocess
import sys
from pathlib import Path

from fuzzy_agents.errors import InputError
from fuzzy_agents.ros.names import region_name, ros_name
from fuzzy_mpc.deployment import policy
from fuzzy_mpc.deployment.folder import Deployment
from fuzzy_mpc.ros import graph
from fuzzy_mpc.ros.graph import NodeProcess

STATE_FOLDER, RUN_FOLDER = "state", "run"
ENCLAVE_VARIABLE = "ROS_SECURITY_ENCLAVE_OVERRIDE"
_PROFILE_VARIABLE = "FASTDDS_DEFAULT_PROFILES_FILE"
_PROBE = "import rclpy; rclpy.init(); rclpy.create_node('probe', start_parameter_services=False)"
_NO_SECURITY = "doesn't have the security libraries"


class Machine:
    """The host `name` of the deployment in a folder."""

    def __init__(self, folder: Path, name: str) -> None:
        self.deployment, self.name = Deployment.load(folder), name
        hosts = self.deployment.hosts.hosts
        if name not in hosts:
            raise InputError(f"{folder}: has no host {name!r}: choose from {', '.join(hosts)}")
        self.host = hosts[name]

    def environment(self) -> dict[str, str]:
        """What puts a process of this machine into the graph."""
        hosts, profile = self.deployment.hosts, self.deployment.profile(self.name)
        values = graph.environment(hosts.domain_id)
        if _PROFILE_VARIABLE not in values:
            raise InputError(
                "a deployment needs Fast DDS 3, as in the ROS that pip installs: "
                "use that, and unset RMW_IMPLEMENTATION"
            )
        if not profile.is_file():
            # Fast DDS would go on without it, on every interface.
            raise InputError(f"{profile}: is missing: copy the whole deployment to this machine")
        values[_PROFILE_VARIABLE] = str(profile)
        if hosts.keystore is not None:
            values["ROS_SECURITY_KEYSTORE"] = hosts.keystore
            values |= {"ROS_SECURITY_ENABLE": "true", "ROS_SECURITY_STRATEGY": "Enforce"}
        return values

    def helpers(self, out_dir: Path) -> list[NodeProcess]:
        """A process for each coordinator and agent, as children of the calling process."""
        folder, state = self.deployment.run.folder, f"--state={out_dir.absolute() / STATE_FOLDER}"
        processes = []
        for region in self.host.regions:
            words = self._words(folder, policy.coordinator_enclave(region), f"--region={region}")
            label = f"coordinator_{region_name(region)}"
            processes.append(NodeProcess("coordinator", label, words))
        for name in self.host.agents:
            words = self._words(folder, policy.agent_enclave(name), f"--name={name}", state)
            processes.append(NodeProcess("agent", f"agent_{ros_name(name)}", words))
        return processes

    def bridge(self, run_folder: Path) -> NodeProcess:
        """The process of a simulation's bridge."""
        return NodeProcess("bridge", "bridge", self._words(run_folder, policy.BRIDGE))

    def check(self) -> None:
        """Raise InputError unless its nodes can start here."""
        folder, host = self.deployment.run.folder, self.host
        graph.require_ros("host")
        enclaves = [policy.BRIDGE] if host.bridge else []
        enclaves += map(policy.coordinator_enclave, host.regions)
        enclaves += map(policy.agent_enclave, host.agents)
        if not enclaves:
            raise InputError(f"{folder}: host {self.name!r} has no nodes: use --environment")
        try:
            with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
                probe.bind((host.address, 0))
        except OSError as error:
            raise InputError(
                f"{folder}: hosts.{self.name}.address: this machine does not have {host.address}: "
                "name this machine's own host, or bring its network up first"
            ) from error
        if (keystore := self.deployment.hosts.keystore) is not None:
            self._check_security(Path(keystore), enclaves)

    def _words(self, folder: Path, enclave: str, *own: str) -> tuple[str, ...]:
        secure = (
            () if self.deployment.hosts.keystore is None else ("--ros-args", "--enclave", enclave)
        )
        return str(folder), f"--parent={os.getpid()}", *own, *secure

    def _check_security(self, keystore: Path, enclaves: list[str]) -> None:
        for enclave in enclaves:
            if not os.access(key := keystore / f"enclaves{enclave}" / "key.pem", os.R_OK):
                raise InputError(
                    f"{key}: cannot be read: make the keystore from policy.xml with `ros2 "
                    "security generate_artifacts`, and copy this machine's enclaves here"
                )
        environment = {**os.environ, **self.environment(), ENCLAVE_VARIABLE: enclaves[0]}
        probe = subprocess.run(
            [sys.executable, "-c", _PROBE], env=environment, capture_output=True, text=True
        )
        if _NO_SECURITY in probe.stderr:
            raise InputError(
                "keystore: this Fast DDS was built without security, as pip's is: use a ROS "
                "installation that has it, or remove `keystore` and protect the network itself"
            )
        if probe.returncode:
            reason = probe.stderr.strip().rpartition("\n")[2]
            raise InputError(f"{keystore}: no node starts with it ({reason}): make it again")
