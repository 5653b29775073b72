"""What heading for each rival stage does to each lane, in the order that the stages must keep."""

from itertools import permutations

import numpy as np

from fuzzy_agents.arrays import Array
from signal_control.adaptive.law import EFFECT, WEIGHTS
from signal_control.adaptive.order import Order
from signal_control.control_settings import Switching
from signal_control.junction import Junction
from signal_control.sensing.detection import PREVIEW_S
from signal_control.service import SERVED_SHARE, YIELDING, Service


def _ring_flows(junction: Junction, service: Service) -> Array:
    """By lane: how much its flow counts for holding a ring's green.

    A phase's lanes count as their mean, or stray arrivals on a wide road would hold it as a queue
    does on a narrow one. The controller times the walks itself, so a hold lets nobody cross.
    """
    is_road = np.array([not lane.crossing for lane in junction.lanes])
    stages = (service.going @ service.members > 0.0).T
    beside = (stages[:, None] == stages).all(-1) & is_road
    return np.asarray(is_road / np.maximum(beside.sum(1), 1))


class Effects:
    """The switching law's tables for one junction. They are by present stage, then rival."""

    def __init__(self, junction: Junction, service: Service, settings: Switching) -> None:
        staging, going, members = junction.staging, service.going, service.members
        self._service, self._settings = service, settings
        self.weights = np.array(
            [tuple(getattr(settings, k) for k in WEIGHTS.names or ())], WEIGHTS
        )[0]
        stages, change_s = np.arange(len(going)), np.array(staging.change_s)
        self.order = order = Order(staging)
        self.rivals = [np.array(each, dtype=int) for each in order.successors]
        """By stage: those that may directly follow it."""
        self._ways = [[order.way(a, b) for b in stages.tolist()] for a in stages.tolist()]
        self.opens = (going > going[:, None]) @ members > 0.0
        """And by lane: whether the rival itself lets some movement go better."""
        self.going = np.array([[going[way].max(0) for way in row] for row in self._ways])
        """And by movement: how well the best stage on the way lets it go."""
        kept = np.array(
            [[np.isin(service.link_of_move, links) for links in row] for row in staging.kept_links]
        )
        self._interrupts = (~kept & (going[:, None] > 0.0)) @ members > 0.0
        self.table = table = np.zeros(self._interrupts.shape, EFFECT)
        table["betters"] = (self.going > going[:, None]) @ members > 0.0
        opens_s = np.broadcast_to(change_s[..., None], table.shape).copy()
        table["lost_s"] = 0.5 * (change_s + change_s.T)[..., None]
        for pair in permutations(range(len(stages)), 2) if order.binds else ():
            opens_s[pair], table["lost_s"][pair] = self._round(junction, *pair)
        table["ahead_s"] = np.minimum(opens_s + settings.due_within_s, PREVIEW_S - 1)
        # While another ring keeps its green, the later stages may have to wait for that one.
        is_one_ring = order.has_rings & kept.any(-1, keepdims=True)
        self._hastens = np.where(is_one_ring & ~self.opens, settings.later_weight, 1.0)
        self._hastens[stages, stages] = 1.0
        self._flows = _ring_flows(junction, service) if order.has_rings else 1.0
        self.set_turns(service.usual_turns)

    def _round(self, junction: Junction, stage: int, rival: int) -> tuple[Array, Array]:
        """By lane, if all stages follow at their shortest: when it goes better, and `lost_s`.

        A lane that is stopped also waits out the stages that the order makes it pass through.
        """
        service, staging = self._service, junction.staging
        way = np.append(stage, self._ways[stage][rival])
        changes_s = np.array(staging.change_s)[way, np.roll(way, -1)]
        greens_s = np.array(staging.min_green_s)[way]
        starts_s = np.cumsum(changes_s + np.append(0.0, greens_s[1:]))
        gain = (service.going[np.roll(way, -1)] - service.going[stage]) @ service.members
        closed_s = np.maximum(starts_s[(gain >= 0.0).argmax(0)] - greens_s[1], changes_s[0])
        return starts_s[(gain > 0.0).argmax(0)], 0.5 * closed_s

    def set_turns(self, turns: Array) -> None:
        """Rebuild what depends on each movement's share of its lane."""
        service, own, table = self._service, self._settings, self.table
        shares = service.flow_shares(turns)
        open_share = (turns * (service.going > 0.0)) @ service.members
        pace = (turns * service.going) @ service.members / np.maximum(open_share, 1e-9)
        run_veh = open_share / np.maximum(1.0 - open_share, 1e-3)
        best = np.array([[way[shares[way].argmax(0)] for way in row] for row in self._ways])
        lanes = np.arange(shares.shape[1])
        table["pace"], table["run_veh"] = self._hastens * pace[best, lanes], run_veh[best, lanes]
        lost = 1.0 - shares / np.maximum(shares[:, None], 1e-9)
        stops = np.maximum(lost, own.interrupted_share * self._interrupts)
        table["stops"] = stops * (pace[:, None] > 0.0) * self._flows
        # With no protected stage, a turner who blocks a lane gets away only in the yellow.
        yielding = ((service.going == YIELDING) * turns) @ service.members
        blockable = yielding * ~table["betters"].any(1) > 0.02
        table["unblocks"] = own.unblocked_share * blockable[:, None] * (shares < SERVED_SHARE)
