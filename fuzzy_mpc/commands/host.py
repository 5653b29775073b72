"""`fuzzy-mpc host`."""

import shlex
from argparse import ArgumentParser, Namespace
from pathlib import Path

from fuzzy_agents.errors import InputError

SUMMARY = "run this machine's nodes of a deployment"


def add_to(parser: ArgumentParser) -> None:
    """Add the command's arguments."""
    add = parser.add_argument
    add("deployment", type=Path, metavar="DEPLOYMENT", help="the folder that `deploy` wrote")
    add("name", metavar="HOST", help="this machine's name in the hosts file")
    add(
        "--out",
        type=Path,
        metavar="DIR",
        help="for saved agents and results; default: results/HOST",
    )
    add("--control", action="store_true", help="let a site's bridge drive its controllers")
    add("--bridge-only", action="store_true", help="leave its other nodes to another process")
    add(
        "--environment",
        action="store_true",
        help="only print the shell's exports with which `monitor` joins the graph",
    )


def execute(arguments: Namespace) -> int:
    """Keep the nodes running until a stop signal comes, or a simulation ends."""
    from fuzzy_mpc.deployment import policy
    from fuzzy_mpc.deployment.hosting import host
    from fuzzy_mpc.deployment.machine import ENCLAVE_VARIABLE, Machine

    machine = Machine(arguments.deployment, arguments.name)
    environment, site = machine.environment(), machine.deployment.hosts.site
    if arguments.environment:
        if machine.deployment.hosts.keystore is not None:
            environment[ENCLAVE_VARIABLE] = policy.MONITOR
        print(*(f"export {key}={shlex.quote(text)}" for key, text in environment.items()), sep="\n")
        return 0
    if arguments.control and (site is None or not machine.host.bridge):
        raise InputError("--control: is for the host that has a site's bridge: leave it out")
    if arguments.bridge_only and not machine.host.bridge:
        raise InputError(f"--bridge-only: host {machine.name!r} has no bridge: leave it out")
    out_dir = arguments.out or Path("results", machine.name)
    return host(machine, out_dir, control=arguments.control, bridge_only=arguments.bridge_only)
