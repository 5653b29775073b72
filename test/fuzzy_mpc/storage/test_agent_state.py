import errno
import json
import os

import numpy as np
import pytest

from fuzzy_agents.agent import Agent
from fuzzy_agents.settings import AgentSettings
from fuzzy_mpc.storage.agent_state import StateFile

NAME = "../Köln #1"


@pytest.fixture
def agent(bucket):
    return Agent(bucket(NAME), AgentSettings())


@pytest.fixture
def saved(tmp_path, agent):
    file, rules = StateFile(tmp_path, NAME, "probabilistic"), agent.parameters()
    rules[0].consequents[:] = np.random.default_rng(1).uniform(-2, 2, 8)
    file.save(rules)
    file.flush()
    return file, rules


def test_the_numbers_come_back_bit_for_bit(tmp_path, agent, saved):
    assert [path.name for path in tmp_path.iterdir()] == [saved[0].path.name]
    assert StateFile(tmp_path, NAME, "probabilistic").load(agent.restore)
    assert agent.parameters()[0].consequents.tolist() == saved[1][0].consequents.tolist()


def changed(**values):
    return lambda text: json.dumps({**json.loads(text), **values})


def with_consequents(values):
    def damage(text):
        content = json.loads(text)
        content["rule_bases"][-1]["consequents"] = values
        return json.dumps(content)

    return damage


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: "",
        lambda text: text[:100],
        lambda text: "\0" * len(text),
        lambda text: "[" * 100_000,
        changed(format_version=2),
        changed(subsystem="other"),
        changed(membership="type1"),
        changed(rule_bases=[]),
        with_consequents([1.0]),
        with_consequents([float("nan")] * 80),
    ],
)
def test_an_unusable_file_is_named_and_kept_and_changes_nothing(agent, saved, damage, caplog):
    file, _ = saved
    text = damage(file.path.read_text())
    file.path.write_text(text)
    assert not file.load(agent.restore)
    assert not agent.parameters()[0].consequents.any()
    assert file.path.with_suffix(".unusable").read_text() == text
    assert str(file.path) in caplog.text and file.trouble


def test_a_full_disk_leaves_the_last_file_whole_and_is_reported_once(
    agent, saved, monkeypatch, caplog
):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    file, before = saved[0], saved[0].path.read_text()
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        for _ in range(2):
            file.save(agent.parameters())
            file.flush()
    assert list(file.path.parent.iterdir()) == [file.path] and file.path.read_text() == before
    assert "No space" in file.trouble and caplog.text.count("No space") == 1
    file.save(agent.parameters())
    file.flush()
    assert not file.trouble and file.path.read_text() != before
