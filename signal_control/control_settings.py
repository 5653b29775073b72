"""Every weight, window and threshold of the control rules. One set serves all networks.

The rules' initial conclusions stand in their own tables, and `--agents` replaces those.
"""

from typing import Any, Literal

from pydantic import Field

from fuzzy_agents.settings import Strict
from signal_control.sensing.detection import PREVIEW_S


def _amount(default: float, meaning: str) -> Any:
    return Field(default, gt=0, le=1000, description=meaning)


def _weight(default: float, meaning: str) -> Any:
    return Field(default, ge=0, le=1000, description=meaning)


def _share(default: float, meaning: str) -> Any:
    return Field(default, ge=0, le=1, description=meaning)


def _preview(default: int, meaning: str) -> Any:
    return Field(default, ge=1, lt=PREVIEW_S, description=meaning)


class Switching(Strict):
    """Adaptive timing's choice of the next stage."""

    due_within_s: int = _preview(5, "A change frees the vehicles due this soon after it.")
    extension_s: int = _preview(6, "The longest extension of a green whose flow is weighed.")
    density_window_s: int = _preview(10, "Vehicles due this soon make a lane dense.")
    weight_per_waited_s: float = _weight(0.02, "What a second of waiting adds to a queue's worth.")
    full_exit_worth: float = _share(0.3, "Worth of a lane with a full exit, which may yet move.")
    interrupted_share: float = _share(0.3, "Flow lost by a lane that closes and opens again.")
    unblocked_share: float = _share(0.6, "Of a queue, freed when its turner leaves in the yellow.")
    stopped_weight: float = _share(0.2, "How far the flow stopped counts in choosing the rival.")
    later_weight: float = _share(0.15, "Worth of later stages while another ring keeps its green.")


class FirstVehicle(Strict):
    """What is made of a green that a lane's first vehicle leaves unused."""

    start_up_s: float = _amount(3.0, "Green after which a driver at the line should have left.")
    longest_pause_s: float = _amount(8.0, "A longer standstill is more than waiting for a gap.")
    dwell_s: float = _amount(30.0, "A vehicle at a stop is offered green again after this long.")


class Filter(Strict):
    """What is made of detection that errs."""

    use: Literal["auto", "always", "never"] = Field(
        "auto", description="Auto filters where the sensors are said to err, as under `--noise`."
    )
    longest_dropout_s: float = _weight(10.0, "A vehicle that vanishes is kept for this long.")
    longest_ghost_s: float = _weight(8.0, "One that has been seen for longer is no ghost.")
    doubted_share: float = _share(
        0.7, "Until then it is doubted, where more than this were ghosts."
    )
    ghost_memory: float = _share(0.85, "What a road's share of ghosts keeps at each new vehicle.")
    recall_s: float = _amount(150.0, "After so long a red, an empty lane is taken to hold one.")
    memory_s: float = _amount(900.0, "How long the identified error is remembered.")


class Duties(Strict):
    """What overrules adaptive timing's rules."""

    headway_s: float = _amount(2.2, "Green reserved for each vehicle of an overdue queue.")
    longest_turn_s: float = _amount(40.0, "Most green reserved for one such queue.")
    margin_s: float = _weight(5.0, "How long before `max_wait_s` it is to get its green.")
    watched_wait_share: float = _share(0.4, "Of `max_wait_s`: from here on, turns are reserved.")
    long_wait_share: float = _share(0.75, "Of `max_wait_s`: a queue that waited so long may clear.")
    walkers_wait_share: float = _amount(1.0, "Of the own plan's: pedestrians' allowed mean wait.")
    crowd_veh: float = _amount(3.0, "So many turners in the junction go before cross traffic.")
    locked_s: float = _amount(30.0, "A turner who has stood in the junction this long goes next.")
    locking_link_m: float = _weight(40.0, "Turners can lock a shorter link between two signals.")
    turn_out_s: float = _weight(10.0, "How long their protected stage waits for them to leave.")
    turner_near_s: int = _preview(3, "A turner who is due this soon would have to wait there.")
    rare_veh_per_h: float = _weight(120.0, "With fewer, one who comes ends the oncoming green.")


class Priority(Strict):
    """Adaptive timing's answer to buses, trams and emergency vehicles that announce themselves."""

    lead_s: float = _weight(4.0, "Green before a bus or tram passes, so that it need not brake.")
    emergency_lead_s: float = _weight(10.0, "And before an emergency vehicle does.")
    headway_s: float = _amount(2.2, "What each vehicle ahead of it adds to that.")
    stay_s: float = _weight(5.0, "A stage in between is taken to outlast its minimum by this.")


class Links(Strict):
    """How much more a queue counts on a link from another signal."""

    filling_weight: float = Field(
        3.0, ge=0, le=6, description="Initial extra weight of a link that is filling."
    )
    short_weight: float = _weight(12.0, "Extra weight of a short link that is half full.")
    short_m: float = _amount(40.0, "A link is short up to this length, and not at all from twice.")


class Model(Strict):
    """The traffic model, and the MPC's cost."""

    full_exit_share: float = _share(0.4, "Prior: the discharge into a full exit.")
    blocked_share: float = _share(0.6, "Prior: the discharge late in a green shared with turners.")
    usual_turns_veh: float = _amount(4.0, "Counted vehicles that the prior turning shares equal.")
    turn_memory: float = _share(0.9, "Weight of turning counts one period old.")
    forecast_memory: float = _share(0.7, "Weight of arrivals and greens one period old.")
    full_share: float = _share(0.75, "Of its storage: a lane this full hides further arrivals.")
    hidden_share: float = _weight(0.3, "How much more its arrivals count meanwhile.")
    overfill_share: float = _share(0.7, "Mean occupancy from which a queue reaches upstream.")
    overfill_weight: float = _weight(0.1, "Cost of the squared vehicles above that.")
    change_weight: float = _weight(0.002, "Cost of a green's squared change, in seconds.")
    costly_share: float = _weight(0.6, "Of all storage: a higher cost asks for tuning at once.")


class Retuning(Strict):
    """The top layer's lasting tunings of adaptive timing."""

    futures: int = Field(48, ge=0, le=1000, description="Futures of each trial; 0 tries nothing.")
    congested_veh: float = _weight(10.0, "The MPC's plan counts where a lane has held more.")
    congestion_span_veh: float = _amount(2.0, "And in full from this many more.")
    least_patience: float = Field(0.3, gt=0, le=1, description="Lowest multiple, for short queues.")
    most_patience: float = Field(3.0, ge=1, le=10, description="Highest multiple of the initial.")
    unused_link_veh: float = _amount(0.5, "Flow a period that keeps an idle link's first weight.")
    lasts_periods: int = Field(
        5, ge=1, description="Without a coordinator, tunings last this long."
    )
    fading: float = _share(0.8, "Then this much of them outlasts each period.")


class Offsets(Strict):
    """The top layer's common cycles in split timing."""

    farthest_s: float = _weight(60.0, "Platoons disperse over a longer drive between signals.")
    start_up_s: float = _weight(3.0, "What leaving a queue adds to the drive at the speed limit.")
    memory: float = _share(0.7, "Weight of the round before, since each move upsets traffic.")
    free_cycle_gain: float = _share(0.03, "What a cycle saves by following its own vehicles.")
    crowded_share: float = _share(0.5, "A signal with a lane this full keeps its own cycle.")
    lasts_periods: float = _amount(10.0, "Without news, a signal runs free again after this.")
    most_shrink: float = _share(0.2, "Of a cycle: the most that it shrinks to reach its offset.")
    most_stretch: float = _share(0.3, "And the most that it stretches.")


class Platoons(Strict):
    """The coordinator's coupling of ring controllers in adaptive timing."""

    weight: float = _weight(0.6, "Urge for each vehicle of a platoon, at most; 0 gives no advice.")
    sent_weight: float = _share(0.3, "Worth of the platoons that a junction sends.")
    pace: float = Field(0.87, ge=0.1, le=2, description="A platoon's share of the speed limit.")
    round_memory: float = _share(0.75, "Weight of the greens of the round before.")
    flow_memory_s: float = _amount(300.0, "How long measured flows are remembered.")


class LookAhead(Strict):
    """The coordinator's roll-outs of adaptive timing, second by second."""

    futures: int = Field(
        48, ge=0, le=1000, description="Most futures a decision; 0 gives no advice."
    )
    lane_seconds: float = Field(
        30000.0, gt=0, description="Most that are rolled out for each signal and second."
    )
    most_signals: int = Field(100, ge=1, description="Most that look ahead at a time.")
    horizon_s: int = Field(55, ge=20, le=120, description="How far each future runs at least.")
    beyond_cycle_s: float = _weight(45.0, "In a fixed order: how far beyond the shortest cycle.")
    fade_s: float = _amount(20.0, "Costs fade to nothing over its last seconds.")
    marginal_weight: float = _weight(1.0, "Weight of the MPC's cost of the queues left at the end.")
    longest_queue_veh: float = _amount(7.0, "Advice never works against a queue this long.")
    standing_queue_veh: float = _amount(5.0, "With a mean queue this long, there is no advice.")
    neighbours: int = Field(4, ge=0, le=24, description="Most signals rolled out with each one.")
    least_errors: float = _weight(1.0, "Standard errors by which an option must win.")
    offset_veh: float = _weight(1000.0, "What advice adds to a rival's urge, or takes from it.")
    trusted_error: float = Field(
        0.8, gt=0, lt=1, description="Of no change's: a model error that is fully trusted."
    )
    memory_s: float = _amount(400.0, "How long measured flows and model errors are remembered.")
    stop_s_per_mps: float = _weight(0.29, "Delay of a stop, per metre a second of the speed limit.")
    braking_s: float = _amount(4.0, "A driver slows for a red that ends less than this before.")
    restart_s: int = Field(3, ge=0, le=20, description="What leaving a queue adds to a drive.")
    gap_s: int = _preview(4, "The gap in oncoming traffic that a turner needs.")
    yielding_pace: float = _share(0.8, "Of the saturation flow: that of turners who meet nobody.")
    lateness_s: float = _weight(1.0, "The most by which a vehicle comes after its earliest time,")
    lateness_share: float = _weight(0.2, "plus this share of that time.")
    full_exit_s: float = _weight(5.0, "How long a full exit is taken to stay full.")


class ControlSettings(Strict):
    """The constants of the control rules."""

    switching: Switching = Switching()
    first_vehicle: FirstVehicle = FirstVehicle()
    filter: Filter = Filter()
    duties: Duties = Duties()
    priority: Priority = Priority()
    links: Links = Links()
    model: Model = Model()
    retuning: Retuning = Retuning()
    offsets: Offsets = Offsets()
    look_ahead: LookAhead = LookAhead()
    platoons: Platoons = Platoons()
