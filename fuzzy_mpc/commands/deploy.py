"""`fuzzy-mpc deploy`."""

import shlex
from argparse import Namespace

from fuzzy_mpc.commands.common import naming, settings_from, warn, warn_left_alone
from fuzzy_mpc.deployment.folder import deploy


def execute(arguments: Namespace) -> int:
    """Write the folder, and say what each machine runs."""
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
