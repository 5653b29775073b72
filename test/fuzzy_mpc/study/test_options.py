from fuzzy_mpc.config_file import load_settings
from fuzzy_mpc.plants.traffic import survey
from fuzzy_mpc.settings import Settings
from fuzzy_mpc.study.options import compared_options, moot_constraints, unequal_constraints


def test_a_variant_changes_only_the_keys_that_it_gives(tmp_path):
    (tmp_path / "base.yaml").write_text(
        "seed: 4\nsimulation: {duration_s: 99}\nsignals: {overrides: {a.b: {max_wait_s: 50}}}"
    )
    (tmp_path / "v.yaml").write_text(
        "seed: 9\nrules: free\nsimulation: {sensors: loops}\n"
        "signals: {overrides: {a.b: {min_green_s: 8}}}"
    )
    (tmp_path / "empty.yaml").write_text("")
    base = load_settings(tmp_path / "base.yaml", {"rules": "agency"})
    variants = [("v", tmp_path / "v.yaml"), ("same", tmp_path / "empty.yaml")]
    options = compared_options(base, variants, ["fixed"])
    assert list(options) == ["v", "same", "fixed"] and options["same"] == base
    variant = options["v"]
    assert (variant.seed, variant.simulation.duration_s) == (4, 99)
    assert (variant.simulation.sensors, variant.signals.order) == ("loops", "free")
    limits = variant.signals.limits("a.b")
    assert (limits.max_wait_s, limits.min_green_s) == (50, 8)


def test_constraints_differ_where_they_bind_and_not_in_sensors_or_weights():
    def warning(**changes):
        agency = Settings(rules="agency")
        return unequal_constraints(
            {"a": agency} | {k: agency.changed(v) for k, v in changes.items()}
        )

    alike = {"simulation.sensors": "loops", "traffic.people.weight.bus": 3}
    assert warning(b=alike, c={"controller": "fixed"}, d={"controller": "retimed"}) == ""
    assert warning(b={"rules": "free"}, c={"controller": "fixed"}).endswith(
        "stages: as programmed for a and c; any for b. Shortest green: 7 s for a; 5 s for b"
    )
    assert "Longest green: 90 s for a; 50 s for b" in warning(b={"controller": "actuated"})
    assert "bus 30.0" in warning(b={"traffic.people.occupancy.bus": 5})
    assert "all without L for b" in warning(b={"signals.overrides": {"L": {"controlled": False}}})


def test_the_default_rules_are_warned_of_with_their_mend_unless_timing_keeps_the_order():
    def warning(changes):
        base = Settings().changed(changes)
        return unequal_constraints(compared_options(base, [], ["coordinated", "fixed"]))

    assert warning({}).endswith(
        "Order of stages: any for coordinated; as programmed for the own plan. "
        "With --rules agency, all keep the programmed order"
    )
    assert warning({"rules": "agency"}) == warning({"traffic.timing": "split"}) == ""
    assert "--rules" not in warning({"signals.order": "skip"})


def test_the_order_counts_only_with_more_than_two_stages_and_walks_with_crossings(tmp_path):
    district, corridor = (
        moot_constraints(survey(name, Settings(), tmp_path / name).junctions)
        for name in ("district", "nema-corridor")
    )
    assert (district, corridor) == (["order of stages"], [])
