"""Print each entry of `/diagnostics` as a line of JSON, in the graph of the environment."""

import json
from dataclasses import asdict

from rclpy.node import Node

from fuzzy_agents.ros.diagnostics import listen
from fuzzy_agents.ros.executor import SPIN_S, make_executor
from fuzzy_mpc.ros.nodes import ros_context
from fuzzy_mpc.terminal.progress import stop_requests

if __name__ == "__main__":
    with stop_requests() as asked_to_stop, ros_context([]):
        node = Node("monitor", enable_rosout=False, start_parameter_services=False)
        listen(node, lambda health: print(json.dumps(asdict(health)), flush=True))
        executor = make_executor([node])
        while not asked_to_stop():
            executor.spin_once(timeout_sec=SPIN_S)
        executor.shutdown()
