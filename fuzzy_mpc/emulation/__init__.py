"""NTCIP controllers in front of a SUMO scenario: the `emulate` command as an object."""

from fuzzy_mpc.emulation.emulation import Emulation
from fuzzy_mpc.emulation.settings import EmulatorSettings

__all__ = ["Emulation", "EmulatorSettings"]
