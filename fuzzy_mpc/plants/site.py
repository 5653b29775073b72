"""A site's file, and the site as the layout of a run, from which the usual nodes start."""

from pathlib import Path

import yaml

from field_bridge.junctions import junctions
from field_bridge.site import FORMAT_VERSION, Site
from fuzzy_agents.domain import Domain
from fuzzy_agents.errors import InputError
from fuzzy_mpc.config_file import read_model_file
from fuzzy_mpc.plants.layout import BaseLayout
from fuzzy_mpc.plants.traffic import require_known, traffic_domain
from fuzzy_mpc.settings import FUZZY_CONTROLLERS, SUMO_CONTROLLERS, Settings
from fuzzy_mpc.storage.files import write_text
from signal_control.junction import Junction


class FieldLayout(BaseLayout):
    """It holds no secrets, and no leave to control: only `fuzzy-mpc field` reaches a controller."""

    KIND = "field"

    site: Site

    @property
    def name(self) -> str:
        """The site's name."""
        return self.site.name

    @property
    def junctions(self) -> tuple[Junction, ...]:
        """One for each controller."""
        return junctions(self.site)

    def adapt(self, settings: Settings) -> Settings:
        """The settings, if they name a controller that has agents, and no unknown signal."""
        if settings.controller in SUMO_CONTROLLERS:
            raise InputError(
                f"controller: {settings.controller!r} is one of SUMO's logics: "
                f"choose from {', '.join(FUZZY_CONTROLLERS)}, max-pressure and max-wave"
            )
        given = settings.traffic.people.signals
        require_known("traffic.people.signals", given, self.name, "signal", self.names(settings))
        return settings

    def names(self, settings: Settings) -> tuple[str, ...]:
        """The controllers' ids."""
        return tuple(controller.id for controller in self.site.controllers)

    def make_domain(self, settings: Settings) -> Domain:
        """The same traffic domain as in simulation."""
        return traffic_domain(self.junctions, settings)


def read_site(path: Path | str) -> Site:
    """A checked site, or InputError."""
    return read_model_file(Path(path), Site, FORMAT_VERSION)


def write_site(path: Path | str, site: Site, heading: str = "") -> None:
    """Write the values that were set, below `heading` as a comment."""
    values = {
        "format_version": site.format_version,
        **site.model_dump(mode="json", exclude_unset=True, exclude_none=True),
    }
    text = yaml.safe_dump(
        values, sort_keys=False, allow_unicode=True, default_flow_style=None, width=120
    )
    write_text(Path(path), "".join(f"# {line}\n" for line in heading.splitlines()) + text)
