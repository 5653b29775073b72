from pathlib import Path
from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fuzzy_agents.errors import InputError
from fuzzy_agents.settings import Membership
from fuzzy_mpc import arguments
from fuzzy_mpc.config_file import load_settings
from fuzzy_mpc.settings import ControllerName, Settings, Transport
from fuzzy_mpc.settings_docs import generated_files
from signal_control.settings import Timing

ROOT = Path(__file__).parents[2]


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


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_ids_stay_text(tmp_path, encoding):
    ids = ["007", "1_000", "1.50", "no", "12:30", "2020-01-01", "Köln"]
    text = f"signals:\r\n  controlled: [{', '.join(ids)}]\r\n  overrides:\r\n"
    text += "".join(f"    {name}: {{order: fixed}}\r\n" for name in ids)
    signals = load(tmp_path, text.encode(encoding)).signals
    assert list(signals.controlled) == list(signals.overrides) == ids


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
        ("seed: true", "seed: 'true' is not allowed: give a whole number"),
        ("seed:", "seed: an empty value is not allowed"),
        ("controller: smart", "'coordinated'"),
        ("agent: 3", "agent: '3' is not allowed: give a section"),
        ("signals: {controlled: L}", "signals.controlled: 'L' is not allowed: give a list"),
        ("format_version: 2\nnew_key: 1", "format_version: 2 is newer"),
        ("- seed", "holds no settings"),
        ("agent:\n\testimator: false", "line 2: is not valid YAML"),
        ("agent: &a {x: *a}", "nested without end"),
        ("seed: 1\n# Köln".encode("cp1252"), "line 2: is not UTF-8"),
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
        assert arguments._OPTIONS[flag]["choices"] == get_args(kind)
        assert load_settings(None, {flag: get_args(kind)[0]}) == Settings()
