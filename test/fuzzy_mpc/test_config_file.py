from pathlib import Path
from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from field_bridge.site import Site
from fuzzy_agents.errors import InputError
from fuzzy_agents.settings import Membership
from fuzzy_mpc import commands
from fuzzy_mpc.config_file import changed_settings, load_settings, on_top, read_model_file
from fuzzy_mpc.deployment.hosts import Hosts
from fuzzy_mpc.settings import ControllerName, Settings, Transport
from fuzzy_mpc.settings_docs import generated_files
from signal_control.settings import Timing

ROOT = Path(__file__).parents[2]
FAULT = "simulation:\n detector_faults:\n  a: {kind: stuck, from_s: %d, until_s: %d}"


def load(folder, content, **flags):
    path = folder / "mine.yaml"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return load_settings(path, flags)


def test_flags_override_the_file_and_the_file_the_defaults(tmp_path):
    text = "seed: 3\nloss:\xa01e-1\nagent: {estimator: off, membership: type1}"
    loaded = load(tmp_path, text, seed="0", membership="fuzzy-fuzzy", delay=None)
    assert (loaded.seed, loaded.loss, loaded.delay_s) == (0, 0.1, 0)
    assert (loaded.agent.membership, loaded.agent.estimator) == ("fuzzy-fuzzy", False)


@pytest.mark.parametrize("text", ["", "# nothing\n", "---\n", "signals:\n  overrides:\nagent:\n"])
def test_an_empty_file_or_section_gives_the_defaults(tmp_path, text):
    assert load(tmp_path, text) == Settings()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
def test_ids_stay_text(tmp_path, encoding):
    ids = ["007", "1_000", "1.50", "no", "12:30", "2020-01-01", "Köln"]
    text = f"signals:\r\n  controlled: [{', '.join(ids)}]\r\n  overrides:\r\n"
    text += "".join(f"    {name}: {{order: fixed}}\r\n" for name in ids)
    signals = load(tmp_path, text.encode(encoding)).signals
    assert list(signals.controlled) == list(signals.overrides) == ids


def test_each_line_may_have_its_own_encoding(tmp_path):
    lines = [
        "# 交差点、信号".encode("shift_jis"),
        "signals:\n controlled:\n - Straße".encode(),
        " - „Fuß“ €".encode("cp1252"),
    ]
    loaded = load(tmp_path, b"\xef\xbb\xbf" + b"\n".join(lines))
    assert loaded.signals.controlled == ("Straße", "„Fuß“ €")


def test_site_and_hosts_files_may_be_in_windows_1252(tmp_path):
    path = tmp_path / "mine.yaml"
    path.write_text("controllers: [{id: Süd, snmp: {host: 127.0.0.1}}]", encoding="cp1252")
    assert read_model_file(path, Site, 1).controllers[0].id == "Süd"
    path.write_text("site: Süd\nhosts: {a: {address: 127.0.0.1, bridge: true}}", encoding="cp1252")
    assert read_model_file(path, Hosts, 1).site == "Süd"


@pytest.mark.parametrize(("model", "limit_mib"), [(Settings, 2), (Hosts, 2), (Site, 10)])
def test_a_file_over_the_limit_is_refused_unparsed(tmp_path, model, limit_mib):
    path = tmp_path / "mine.yaml"
    path.write_bytes(b"]" * (limit_mib * 2**20))
    with pytest.raises(InputError, match="is not valid YAML"):
        read_model_file(path, model, 1)
    path.write_bytes(b"]" * (limit_mib * 2**20 + 1))
    with pytest.raises(InputError, match=f"mine.yaml: is larger than {limit_mib} MiB"):
        read_model_file(path, model, 1)


def test_changes_are_refused_for_the_empty_range_that_they_end_with():
    shortest, longest = "simulation.peers.min_green_s", "simulation.peers.max_green_s"
    with pytest.raises(InputError, match=r"mine: simulation.peers: min_green_s \(60\)"):
        changed_settings(Settings(), {shortest: 60}, "mine")
    changed = changed_settings(Settings(), {shortest: 60, longest: 60}, "mine")
    assert changed.simulation.peers.max_green_s == 60
    assert changed_settings(Settings().changed({shortest: 60}), {"seed": 2}, "mine").seed == 2


def test_stored_settings_with_empty_ranges_open_with_a_warning(capsys):
    stored = ROOT / "test/released/specimens/empty-ranges-run/settings-used.yaml"
    assert load_settings(stored).simulation.detector_faults["WC_0"].until_s == 100
    assert capsys.readouterr().err.count("fuzzy-mpc: warning:") == 2


@pytest.mark.parametrize("key", ["never_seen_share", "dropout_s", "ghost_s"])
def test_the_shape_of_errors_that_do_not_occur_gets_a_warning(tmp_path, capsys, key):
    noisy = load(tmp_path, f"simulation: {{noise: {{{key}: 1}}}}", noise="typical")
    on_top(noisy, tmp_path / "mine.yaml")
    assert capsys.readouterr().err == ""
    load_settings(tmp_path / "mine.yaml")
    on_top(Settings(), tmp_path / "mine.yaml")
    assert capsys.readouterr().err.count(f"mine.yaml: simulation.noise.{key} has no effect") == 2


def test_anchors_and_merges_work(tmp_path):
    text = (
        "signals:\n overrides:\n  a: &a {order: skip, min_green_s: 6}\n  b: {<<: *a, order: fixed}"
    )
    merged = load(tmp_path, text).signals.overrides["b"]
    assert (merged.order, merged.min_green_s) == ("fixed", 6)


def test_the_agents_file_is_found_beside_the_settings(tmp_path):
    assert load(tmp_path, "agents_file: a.json").agents_file == str(tmp_path / "a.json")


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("seed: 1\nsed: 2", "line 2: sed: unknown key: did you mean `seed`?"),
        ("coordinator:\n  horizn: 4", "coordinator.horizn: unknown key: did you mean `horizon`?"),
        ("timing: split", "did you mean `timing`, under `traffic:`?"),
        ("agent: {seed: 1}", "did you mean `seed`, at the top level?"),
        ("signals: {overrides: {L: {ordr: free}}}", "did you mean `order`?"),
        ("zzz: 1", "remove it, or use one of"),
        ("seed: 1\nloss: 0\nseed: 2", "line 1: seed: is given again on line 3"),
        ("signals: {overrides: {7: {}, '7': {}}}", "signals.overrides.7: is given again"),
        ("loss: 1.5", "loss: '1.5' is not allowed: give a value less than or equal to 1"),
        ("coordinator: {horizon: 2}", "coordinator.horizon: '2' is not allowed"),
        ("delay_s: .nan", "delay_s: '.nan' is not allowed: give a number"),
        ("delay_s: NaN", "delay_s: 'NaN' is not allowed: give a finite number"),
        ("loss: 0,2", "with a decimal point"),
        ("traffic: {people: {occupancy: {car: 1,2}}}", "line 1: 1,2: write it with a decimal"),
        ("simulation: {sensors:loops}", "'sensors:loops' has no value: put a space after"),
        ("seed: true", "seed: 'true' is not allowed: give a whole number"),
        ("seed:", "seed: an empty value is not allowed"),
        ("controller: smart", "'coordinated'"),
        ("agent: 3", "agent: '3' is not allowed: give a section"),
        ("signals: {controlled: L}", "signals.controlled: 'L' is not allowed: give a list"),
        ("format_version: 2\nnew_key: 1", "format_version: 2 is newer"),
        ("- seed", "holds no settings"),
        ("agent:\n\testimator: false", "line 2: is not valid YAML"),
        ("agent: &a {x: *a}", "nested without end"),
        (FAULT % (200, 100), "line 3: simulation.detector_faults.a.until_s: 100 is not after"),
        (FAULT % (5, 5), "5 is not after from_s (5)"),
        ("simulation:\n peers: {min_green_s: 51}", "line 2: simulation.peers: min_green_s (51)"),
        ("seed: 1".encode("utf-16-le"), "is not UTF-8"),
    ],
)
def test_a_mistake_gets_its_file_key_and_mend(tmp_path, content, expected):
    with pytest.raises(InputError) as raised:
        load(tmp_path, content)
    assert str(raised.value).startswith(str(tmp_path / "mine.yaml"))
    assert expected in str(raised.value)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.lists(
        st.sampled_from(
            [*Settings.model_fields, *"[]{},-?\n\t'~1²", ": ", "  ", "&a ", "*a", "<<", "!!set "]
        ),
        max_size=12,
    )
)
def test_any_text_gives_settings_or_one_line(tmp_path_factory, pieces):
    try:
        assert isinstance(load(tmp_path_factory.getbasetemp(), "".join(pieces)), Settings)
    except InputError as error:
        assert "\n" not in str(error)


def test_the_generated_files_are_current():
    for path, text in generated_files(ROOT).items():
        assert path.read_text(encoding="utf-8") == text, "run python -m fuzzy_mpc.settings_docs"
    assert load_settings(ROOT / "config" / "default.yaml") == Settings()


def test_the_flags_offer_the_models_choices_with_the_default_first():
    kinds = {
        "controller": ControllerName,
        "timing": Timing,
        "membership": Membership,
        "transport": Transport,
    }
    for flag, kind in kinds.items():
        assert commands._OPTIONS[flag]["choices"] == get_args(kind)
        assert load_settings(None, {flag: get_args(kind)[0]}) == Settings()
