import random

import pytest

from fuzzy_agents.ros.names import ros_name

HARD = ["", "_", "7", "id_7", "id", "a_b", "a-b", "a#b", "a.b", "a__b", "_a", "a_", "a[0]", "a/b"]
HARD += ["a\n", "Köln", "Koln", "交差点", "路口", "٣", "x" * 5000, "x" * 5001, "-7", "A", "a"]


def some_ids():
    draw = random.Random(1)
    ids = {*HARD, *("".join(draw.choices("aid_-#07é", k=draw.randint(1, 5))) for _ in range(3000))}
    # An id may itself look like the name of another.
    return ids | {ros_name(each) for each in ids}


def test_plain_ids_stay_readable():
    assert [ros_name(each) for each in ("L", "gneJ143", "cluster_12_3", "247379907")] == [
        "L",
        "gneJ143",
        "cluster_12_3",
        "id_247379907",
    ]


def test_names_are_the_same_in_every_process_and_release():
    # From `printf a-b | sha256sum`.
    assert ros_name("a-b") == "a_b_d44362d67d92"


def test_no_two_ids_share_a_name():
    ids = some_ids()
    assert len({ros_name(each) for each in ids}) == len(ids)


def test_ros_itself_accepts_every_name():
    namespaces = pytest.importorskip("rclpy.validate_namespace")
    topics = pytest.importorskip("rclpy.validate_full_topic_name")
    for each in some_ids():
        name = ros_name(each)
        assert namespaces.validate_namespace(f"/{name}")
        assert topics.validate_full_topic_name(f"/{name}/measurement")
        assert "__" not in name and not name.startswith("_")
