"""The hosts file: the machines of a deployment, and the nodes on each."""

from collections import Counter
from collections.abc import Iterable, Sequence
from ipaddress import IPv4Address
from typing import Annotated

from pydantic import AfterValidator, Field, model_validator

from fuzzy_agents.ros.network import LAST_DOMAIN
from fuzzy_agents.settings import Strict

FORMAT_VERSION = 1
_MOST_NAMED = 8


def _address(text: str) -> str:
    try:
        address = IPv4Address(text)
    except ValueError:
        address = None
    if address is None or address.is_unspecified or address.is_multicast or address.is_reserved:
        raise ValueError(f"{text!r:.60} is not allowed: give the machine's own IPv4 address")
    return str(address)


class Host(Strict):
    """One machine. One without nodes may watch the others."""

    address: Annotated[str, AfterValidator(_address)]
    bridge: bool = False
    regions: tuple[int, ...] = ()
    """The regions whose coordinators it runs."""
    agents: tuple[str, ...] = ()

    @property
    def is_roadside(self) -> bool:
        """Whether it has nothing but agents, which need not hear each other."""
        return bool(self.agents) and not (self.bridge or self.regions)


class Hosts(Strict):
    """The content of a hosts file."""

    format_version: int = Field(default=FORMAT_VERSION, ge=1, le=FORMAT_VERSION)
    scenario: str | None = Field(default=None, min_length=1)
    site: str | None = Field(default=None, min_length=1)
    """The plant: what `run` takes, or else what `field` takes."""
    domain_id: int = Field(default=0, ge=0, le=LAST_DOMAIN)
    keystore: str | None = Field(default=None, min_length=1)
    """An SROS2 keystore's path on every machine. With one, the policy is enforced."""
    hosts: dict[Annotated[str, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9._-]{0,62}$")], Host]

    @model_validator(mode="after")
    def _is_whole(self) -> "Hosts":
        if (self.scenario is None) == (self.site is None):
            raise ValueError("give either `scenario` or `site`")
        if sum(host.bridge for host in self.hosts.values()) != 1:
            raise ValueError("hosts: give exactly one of them `bridge: true`")
        if len({IPv4Address(host.address).is_loopback for host in self.hosts.values()}) > 1:
            raise ValueError("hosts: other machines cannot reach a loopback address: replace it")
        if self.keystore is not None and not self.keystore.startswith("/"):
            raise ValueError("keystore: give an absolute path")
        return self

    def misfit(self, names: Sequence[str], regions: int) -> str | None:
        """Why these hosts do not run each of a plant's agents and coordinators once."""
        for key, known in (("agents", names), ("regions", range(regions))):
            for name, host in self.hosts.items():
                if unknown := [each for each in getattr(host, key) if each not in known]:
                    mend = (
                        f"choose from {_some(known)}" if known else "this run has none: remove it"
                    )
                    return f"hosts.{name}.{key}: {unknown[0]!r} is unknown: {mend}"
            times = Counter(each for host in self.hosts.values() for each in getattr(host, key))
            if repeated := [each for each in known if times[each] > 1]:
                return f"hosts: {key}: {repeated[0]!r} is given more than once: keep one"
            if missing := [each for each in known if not times[each]]:
                return f"hosts: {key}: no host has {_some(missing)}: add each to a host's `{key}`"
        return None


def _some(items: Iterable[object]) -> str:
    words = list(map(repr, items))
    return ", ".join(words[:_MOST_NAMED]) + (" and others" if words[_MOST_NAMED:] else "")
