"""The tanks, under the name that stored runs and bags record."""

from ode_plants.tanks import PLANT

__all__ = ["PLANT"]
