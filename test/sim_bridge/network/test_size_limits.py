import gzip

import pytest

from fuzzy_agents.errors import InputError
from fuzzy_mpc.cli import main
from signal_control.safety.settings import SignalSettings
from sim_bridge.network import size_limits


def programs(count):
    lines = (f'<tlLogic programID="{k}" id="s{n}"/>' for n in range(count) for k in "ab")
    return f"<net>{''.join(lines)}</net>".encode()


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_the_limit_counts_the_signals_to_control(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(size_limits, "_CHUNK_BYTES", 5000)
    net = tmp_path / "city.net.xml"
    net.write_bytes(pack(programs(2000)))
    size_limits.check_size(net, SignalSettings())
    net.write_bytes(pack(programs(2001)))
    size_limits.check_size(net, SignalSettings(controlled=("s1", "s2")))
    with pytest.raises(InputError, match=r"city.net.xml: signals.controlled: .* over 2,000"):
        size_limits.check_size(net, SignalSettings())


def test_the_size_of_a_packed_network_is_that_of_its_xml(tmp_path, monkeypatch):
    monkeypatch.setattr(size_limits, "MOST_NET_MB", 1)
    net = tmp_path / "city.net.xml.gz"
    net.write_bytes(gzip.compress(b" " * 1_000_001))
    with pytest.raises(InputError, match="over 1 MB"):
        size_limits.check_size(net, SignalSettings())


def test_the_command_refuses_ten_thousand_signals(tmp_path, capsys):
    (tmp_path / "city.net.xml").write_bytes(programs(10_000))
    (tmp_path / "city.rou.xml").write_text("<routes/>")
    config = tmp_path / "city.sumocfg"
    config.write_text(
        '<configuration><net-file value="city.net.xml"/><route-files value="city.rou.xml"/>'
        "</configuration>"
    )
    assert main(["run", str(config), "--transport", "direct", "--out", str(tmp_path / "out")]) == 2
    assert "over 2,000 signals" in capsys.readouterr().err
