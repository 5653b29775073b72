"""Detection on the built-in network, against SUMO's own accounts."""

from contextlib import closing
from itertools import pairwise

import libsumo
import numpy as np
import pytest

from signal_control.safety.settings import SignalSettings
from signal_control.sensing.detection import DetectionLayout
from sim_bridge.network.network import read_network
from sim_bridge.scenarios.scenario import open_scenario
from sim_bridge.settings import SimulationSettings
from sim_bridge.sumo.plant import SumoPlant


@pytest.fixture(scope="module")
def built_in(tmp_path_factory):
    scenario = open_scenario("balanced", tmp_path_factory.mktemp("balanced"))
    simulation = SimulationSettings(duration_s=300)
    return scenario, read_network(scenario, SignalSettings(), simulation), simulation


def test_approaches_and_couplings_match_the_drawing(built_in):
    left = {lane.edge: lane for lane in built_in[1].junctions[0].lanes}
    assert {edge: lane.length_m for edge, lane in left.items()} == pytest.approx(
        {"1L": 150, "2L": 150, "3L": 150, "7L": 200}
    )
    assert left["1L"].storage_veh == pytest.approx(20)
    assert not left["1L"].feeds
    assert [(feed.signal, feed.share) for feed in left["7L"].feeds] == [("R", 1.0)] * 3
    assert [feed.travel_s for feed in left["7L"].feeds] == pytest.approx([300 / 13.89] * 3, abs=2)


def test_counts_agree_with_sumos_own(built_in, tmp_path):
    junction, seen = built_in[1].junctions[0], {}
    sides = [k for k, lane in enumerate(junction.lanes) if lane.edge != "7L"]
    with closing(SumoPlant(*built_in, logic="fixed", seed=1, out_dir=tmp_path)) as plant:
        while not plant.finished:
            plant.advance({})
            reading = plant.measure()[0]
            detection = DetectionLayout(len(junction.lanes), len(junction.movements)).unpack(
                reading.disturbance
            )
            for k in sides:
                lane = junction.lanes[k].id
                assert detection.present[k] == libsumo.lane.getLastStepVehicleNumber(lane)
                assert reading.state[k] + detection.arriving[:, k].sum() <= detection.present[k]
            for vehicle in libsumo.vehicle.getIDList():
                # Inside a junction, a vehicle has passed the stop line toward its next edge.
                inside = libsumo.vehicle.getRoadID(vehicle).startswith(":")
                driven = libsumo.vehicle.getRouteIndex(vehicle) + 1 + inside
                seen[vehicle] = libsumo.vehicle.getRoute(vehicle)[:driven]
    turns = [pair for route in seen.values() for pair in pairwise(route)]
    expected = [
        turns.count((junction.lanes[lane].edge, move.exit_lane.rsplit("_", 1)[0]))
        for lane, move in junction.movements
    ]
    assert np.sum(expected) > 60
    # Before its first vehicle, a lane has a little assumed traffic.
    assert detection.departed.round().tolist() == expected
