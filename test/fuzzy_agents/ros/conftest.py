import pytest

from fuzzy_agents.ros.network import DomainLease, loopback_environment


@pytest.fixture(scope="module")
def ros():
    """rclpy, started on loopback in a domain of its own."""
    rclpy = pytest.importorskip("rclpy")
    from fuzzy_mpc.ros.nodes import ros_context

    lease = DomainLease()
    with pytest.MonkeyPatch.context() as patch:
        for name, value in loopback_environment(lease.domain_id).items():
            patch.setenv(name, value)
        with ros_context([]):
            yield rclpy
    lease.release()
