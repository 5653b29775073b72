"""A site as the layout of a run, from which the usual agent and coordinator nodes start."""

from typing import ClassVar

from field_bridge.junctions import junctions
from field_bridge.site import Site
from fuzzy_agents.domain import Domain
from fuzzy_agents.errors import InputError
from fuzzy_mpc.plants.layout import BaseLayout
from fuzzy_mpc.plants.traffic import traffic_domain
from fuzzy_mpc.settings import FUZZY_CONTROLLERS, SUMO_CONTROLLERS, Settings
from signal_control.junction import Junction


class FieldLayout(BaseLayout):
    """It holds no secrets, and no leave to control: only `fuzzy-mpc field` reaches a controller."""

    KIND: ClassVar[str] = "field"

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
        """The settings, if they name a controller that has agents."""
        if settings.controller in SUMO_CONTROLLERS:
            raise InputError(
                f"controller: {settings.controller!r} is one of SUMO's logics: "
                f"choose from {', '.join(FUZZY_CONTROLLERS)} and max-pressure"
            )
        return settings

    def names(self, settings: Settings) -> tuple[str, ...]:
        """The controllers' ids."""
        return tuple(controller.id for controller in self.site.controllers)

    def make_domain(self, settings: Settings) -> Domain:
        """The same traffic domain as in simulation."""
        return traffic_domain(self.junctions, settings)
