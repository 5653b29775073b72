"""`fuzzy-mpc deploy`."""

import shlex
from argparse import ArgumentParser, Namespace
from pathlib import Path

from fuzzy_mpc.commands import AGENT_CONTROLLERS, add_options, settings_from
from fuzzy_mpc.terminal.status import warn

SUMMARY = "write the folder from which several machines run their nodes"


def add_to(parser: ArgumentParser) -> None:
    """Add the command's arguments."""
    add = parser.add_argument
    add("hosts", type=Path, metavar="HOSTS.yaml", help="the plant, and which node runs where")
    add("--controller", choices=AGENT_CONTROLLERS)
    add_options(parser, "rules", "timing", "membership", "seed", "agents", "record", "config")
    add_options(parser, "namespace")
    add("--realtime", metavar="FACTOR", help="a simulation's multiple of real time; default: 1")
    add("--out", type=Path, required=True, metavar="DIR", help="the folder to copy to each machine")


def execute(arguments: Namespace) -> int:
    """Write the folder, and say what each machine runs."""
    from fuzzy_mpc.config_file import naming
    from fuzzy_mpc.deployment.folder import deploy
    from fuzzy_mpc.plants.traffic import warn_left_alone

    with naming(arguments.config):
        deployment = deploy(arguments.hosts, settings_from(arguments), arguments.out)
    warn_left_alone(deployment.run.layout)
    hosts = deployment.hosts
    for name, host in hosts.hosts.items():
        nodes = ["the bridge"] if host.bridge else []
        for region in host.regions:
            nodes.append(f"the coordinator of {', '.join(map(repr, deployment.regions[region]))}")
        nodes += [f"agent {agent!r}" for agent in host.agents]
        print(f"{name} ({host.address}): {'; '.join(nodes) or 'watches'}")
    is_remote = any(not host.address.startswith("127.") for host in hosts.hosts.values())
    if is_remote and hosts.keystore is None:
        warn("without a keystore, whoever reaches these addresses can command the plant")
    print(f"On each machine: fuzzy-mpc host {shlex.quote(str(arguments.out))} HOST")
    return 0
