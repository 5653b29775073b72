import pytest

from field_bridge.site import Site
from fuzzy_agents.errors import InputError
from fuzzy_mpc.plants.site import FieldLayout
from fuzzy_mpc.settings import Settings


def test_weights_at_a_signal_that_the_site_lacks_are_refused():
    site = Site(name="Main", controllers=[{"id": "first", "snmp": {"host": "127.0.0.1"}}])
    known, unknown = (
        Settings(traffic={"people": {"signals": {name: {}}}}) for name in ("first", "First")
    )
    assert FieldLayout(site=site).adapt(known) == known
    with pytest.raises(InputError, match=r"Main has no signal 'First'.* such as 'first'"):
        FieldLayout(site=site).adapt(unknown)
