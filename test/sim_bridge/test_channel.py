import numpy as np
import pytest

from fuzzy_agents.messages import NO_SAMPLE, Measurement
from sim_bridge.channel import Channel


def transmit(channel, steps):
    state = np.zeros(1)  # One array, reused as a plant may.
    arrived = []
    for step in range(steps):
        state[0] = step
        fresh = [Measurement(name, step, step, state, -state, np.array([step])) for name in "ab"]
        arrived.append(channel.transmit(fresh))
    return arrived


def losses(seed, delay=0):
    arrived = transmit(Channel(delay, 0.2, seed), 3000 + delay)[delay:]
    return np.array([[each.sampled_step == NO_SAMPLE for each in tick] for tick in arrived])


@pytest.mark.parametrize(("delay", "loss"), [(1, 0), (5, 0), (3, 0.5), (0, 0.5), (2, 1)])
def test_samples_are_late_by_the_delay_and_the_actuator_never(delay, loss):
    for step, tick in enumerate(transmit(Channel(delay, loss, seed=1), 40)):
        assert [each.subsystem for each in tick] == ["a", "b"]
        for each in tick:
            assert (each.step, each.actuator.tolist()) == (step, [step])
            if each.sampled_step == NO_SAMPLE:
                assert step < delay or loss
                assert each.state.size == each.disturbance.size == 0
            else:
                assert loss < 1
                assert each.sampled_step == each.state[0] == -each.disturbance[0] == step - delay


def test_losses_have_their_rate_and_are_independent_between_subsystems():
    lost = losses(seed=1)
    assert lost.mean(axis=0) == pytest.approx([0.2, 0.2], abs=0.025)
    assert lost.all(axis=1).mean() == pytest.approx(0.04, abs=0.012)


def test_the_seed_alone_decides_which_samples_are_lost():
    assert (losses(seed=1) == losses(seed=1, delay=4)).all()
    assert (losses(seed=1) != losses(seed=2)).any()
