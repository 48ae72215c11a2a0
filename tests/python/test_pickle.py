"""A copy or a pickle goes on exactly as its original does."""

import copy
import pickle
import pickletools
from pathlib import Path

import numpy as np
import pytest

import peddpc
from support import assert_same_runs, drive, equilibrium, plant, small


def round_trip(controller):
    return pickle.loads(pickle.dumps(controller))


def ramp(controller):
    points = [equilibrium([0.05 * k, -0.1]) for k in range(8)]
    controller.set_reference(inputs=[point["input"] for point in points],
                             outputs=[point["output"] for point in points])


CHANGES = {
    "nothing": lambda c: None,
    "setpoint": lambda c: c.set_setpoint(**equilibrium([-0.3, 0.3])),
    "reference": ramp,
    "retune": lambda c: c.retune(output_weight=[[3, 1], [1, 2]], epsilon=0.05),
    # Outside the priming range, so no controller could start with them.
    "input bounds": lambda c: c.set_input_bounds([0.15, -1], 0.5),
    "output bounds": lambda c: c.set_output_bounds(-0.2, 0.3),
    "pause": lambda c: c.set_learning(False),
    "manual": lambda c: c.set_manual(True),
    "lost sample": lambda c: c.step(c.input, [np.nan, 0]),
    "skipped ticks": lambda c: (ramp(c), c.skip(c.input, 2)),
    "trip": lambda c: (c.retune(trip_max=3, safe_input=0.1), c.step(c.input, [4, 0])),
}


@pytest.mark.parametrize("precision", ["double", "float"])
@pytest.mark.parametrize("form", ["absolute", "incremental"])
@pytest.mark.parametrize("change", CHANGES)
def test_a_run_goes_on_bit_for_bit(change, form, precision):
    original = small(form=form, precision=precision, output_max=5, input_rate_max=0.9,
                     priming_max=[0.1, 1], seed=5)
    x = drive(original, 60, noise=0.01).state
    CHANGES[change](original)
    x = drive(original, 3, x).state
    twins = [round_trip(original), copy.deepcopy(original), copy.copy(original)]
    expected = drive(original, 20, x, noise=0.01)
    for twin in twins:
        assert twin.keywords == original.keywords
        run = drive(twin, 20, x, noise=0.01)
        assert_same_runs(run, expected)
        np.testing.assert_array_equal(run.setpoint, expected.setpoint)


def test_a_pickle_on_every_tick_from_the_start():
    original, twin, x = small(seed=9), small(seed=9), [0, 0]
    for k in range(75):
        if k == 55:
            ramp(original)
            ramp(twin)
        twin = round_trip(twin)
        expected = drive(original, 1, x)
        assert_same_runs(drive(twin, 1, x), expected)
        x = expected.state


def test_a_twin_holds_the_same_numbers_as_its_original():
    """Any other number could tip a tolerance of the solver, if only once in thousands of ticks."""
    original = small()
    x = drive(original, 60).state
    twin = round_trip(original)
    for controller in (original, twin):
        drive(controller, 1, x)
    assert twin.save() == original.save()


def test_a_twin_limits_its_rate_from_the_input_last_applied():
    original = small(input_rate_max=1)
    last = drive(original, 20).inputs[-1]
    for controller in (round_trip(original), original):
        controller.retune(input_rate_max=0.05)
        assert abs(controller.input - last).max() == pytest.approx(0.05)


def test_a_pickle_in_a_long_spell_of_manual_mode():
    """The controller counts the ticks for which the operator has left the input alone."""
    original = small()
    x = drive(original, 60).state
    original.set_manual(True)
    x = drive(original, 60, x).state
    twin = round_trip(original)
    runs = []
    for controller in (original, twin):
        state = drive(controller, 10, x).state
        controller.set_manual(False)
        runs.append(drive(controller, 10, state))
    assert_same_runs(*runs)


def test_a_feature_outlasts_its_setting():
    original = small(input_rate_max=0.5)
    original.retune(input_rate_max=None)
    twin = round_trip(original)
    twin.retune(input_rate_max=0.1)
    assert abs(np.diff(drive(twin, 20).inputs, axis=0)).max() == pytest.approx(0.1)


class Labelled(peddpc.Controller):
    pass


def test_a_subclass_keeps_its_attributes():
    original = Labelled(**small().keywords)
    original.label = "tank 3"
    twin = round_trip(original)
    assert (type(twin), twin.label) == (Labelled, "tank 3")


def test_a_pickle_names_nothing_but_the_public_class():
    operations = pickletools.genops(pickle.dumps(small(input_max=np.ones(2)), protocol=3))
    assert [name for code, name, _ in operations if code.name == "GLOBAL"] == ["peddpc Controller"]


def test_steps_and_runs_pickle_too():
    run = drive(small(), 5)
    assert_same_runs(round_trip(run), run)
    assert round_trip(small().step([0, 0], [0, 0])).status == "priming"


def test_a_stored_pickle_of_version_1_still_controls():
    """It is `small(epsilon=0)` after 60 ticks, with `set_input_bounds(-0.5, 0.5)`."""
    controller = pickle.loads((Path(__file__).parent / "controller_v1.pickle").read_bytes())
    assert controller.keywords["input_max"] == 0.5
    wanted = equilibrium([0.2, -0.1])["output"]
    run = peddpc.simulate(controller, plant, 10, x0=wanted)
    assert set(run.status) == {"optimal"}
    np.testing.assert_allclose(run.outputs[-1], wanted, atol=2e-3)


@pytest.mark.parametrize("damage, message", [
    (dict(version=2), "from a later release"),
    (dict(snapshot=b"PDPC"), "snapshot"),
    (dict(settings={"novelty": 1}), "unknown keyword 'novelty'"),
    (dict(shape=None), "damaged"),
])
def test_a_state_that_cannot_be_used_is_refused(damage, message):
    with pytest.raises(ValueError, match=message):
        peddpc.Controller.__new__(peddpc.Controller).__setstate__(small().__getstate__() | damage)
