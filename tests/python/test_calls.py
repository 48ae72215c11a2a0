"""Each call of a controller does what the manual says."""

import zlib

import numpy as np
import pytest

import peddpc
from support import (A, B, SMALL, assert_same_bits, assert_same_runs, drive, equilibrium, plant,
                     recording, small)


def test_it_primes_for_a_window_and_then_reaches_the_setpoint():
    run = drive(small(epsilon=0), 80)
    assert list(run.status) == ["priming"] * 49 + ["optimal"] * 31
    np.testing.assert_allclose(run.outputs[-1], equilibrium([0.2, -0.1])["output"], atol=2e-3)


def test_a_plan_has_a_row_a_tick_and_follows_the_plant():
    controller = small(epsilon=0)
    with pytest.raises(ValueError, match="made no plan"):
        controller.predict()
    x = drive(controller, 50).state
    inputs, outputs = controller.predict()
    assert inputs.shape == outputs.shape == (8, 2)
    np.testing.assert_allclose(inputs[0], controller.input, atol=1e-9)
    for u, y in zip(inputs, outputs):
        np.testing.assert_allclose(y, x, atol=2e-3)
        x = A @ x + B @ u


def test_a_recording_skips_priming():
    inputs, outputs, x = recording(70)
    now, earlier = small(), small()
    now.load(inputs, outputs, when="just_now")
    earlier.load(inputs, outputs)
    assert list(drive(now, 2, x).status) == ["optimal", "optimal"]
    assert list(drive(earlier, 2).status) == ["holding", "optimal"]


def test_a_single_channel_takes_numbers_and_vectors():
    inputs = np.random.default_rng(0).uniform(-1, 1, 50)
    controller = peddpc.Controller(**SMALL | dict(inputs=1, outputs=1, terminal="none", epsilon=0))
    controller.load(inputs, np.r_[0, 2 * inputs[:-1]], "just_now")  # y is twice the last u.
    controller.set_reference(outputs=[0, 0.2, 0.4, 0.6])
    assert controller.step(0, 2 * inputs[-1]).input == pytest.approx([0.1], abs=1e-3)
    np.testing.assert_allclose(controller.predict()[1][:5, 0], [0, 0.2, 0.4, 0.6, 0.6], atol=1e-3)


def test_messages_speak_of_a_row_a_tick():
    inputs, outputs, _ = recording(70)
    with pytest.raises(ValueError, match="a column an input and at least window rows"):
        small().load(inputs.T, outputs.T)
    with pytest.raises(ValueError, match="reference must have 1 to horizon . stride rows"):
        small().set_reference(inputs=np.zeros((9, 2)), outputs=np.zeros((9, 2)))


def test_moved_bounds_hold_and_outlast_a_retune():
    controller = small()
    controller.set_input_bounds(-0.3, [0.3, 0.4])
    controller.retune(lambda_sigma=500)
    inputs = drive(controller, 49).inputs
    assert np.all((inputs >= -0.3) & (inputs <= [0.3, 0.4]))
    assert controller.keywords == SMALL | dict(input_min=-0.3, input_max=[0.3, 0.4],
                                               lambda_sigma=500)


def test_moved_output_bounds_hold():
    controller = small(output_max=10, terminal="none", epsilon=0)
    controller.set_setpoint(output=0.5)
    controller.set_output_bounds(-np.inf, [0.3, 10])
    np.testing.assert_allclose(drive(controller, 70).outputs[-1], [0.3, 0.5], atol=5e-3)


def test_a_missing_feature_says_how_to_get_it():
    with pytest.raises(ValueError, match="OutputBounds: give it a finite value when you make"):
        small().set_output_bounds(-5, 5)
    with pytest.raises(ValueError, match="RateLimits: give it a finite value when you make"):
        small().retune(input_rate_max=1)


def test_none_returns_a_setting_to_its_default():
    controller = small(output_weight=9)
    controller.retune(output_weight=None)
    assert_same_runs(drive(controller, 60), drive(small(), 60))


def test_manual_mode_hands_the_input_back_and_a_pause_stops_learning():
    controller = small()
    x = drive(controller, 60).state
    controller.set_manual(True)
    step = controller.step([0.3, 0.4], x)
    assert (step.status, list(step.input)) == ("manual", [0.3, 0.4])
    controller.set_manual(False)
    learning = drive(controller, 5, plant(x, [0.3, 0.4])[0])
    controller.set_learning(np.False_)
    paused = drive(controller, 5, learning.state)
    assert learning.report["innovation"].all() and not paused.report["innovation"].any()


def test_configure_starts_afresh():
    controller = small()
    drive(controller, 60)
    controller.set_manual(True)
    controller.configure(seed=3, window=40)
    assert_same_runs(drive(controller, 45),
                     drive(peddpc.Controller(**SMALL | dict(seed=3, window=40)), 45))


@pytest.mark.parametrize("kind, tolerance", [("exact", 0), ("compact", 1e-6)])
def test_a_snapshot_has_the_documented_format_and_continues_a_run(kind, tolerance):
    first, second = small(), small()
    x = drive(first, 60).state
    snapshot = first.save(kind)
    assert snapshot[:4] == b"PDPC" and len(snapshot) == first.snapshot_bytes(kind)
    assert zlib.crc32(snapshot[:-4]).to_bytes(4, "little") == snapshot[-4:]
    second.restore(bytearray(snapshot), "just_now")
    np.testing.assert_allclose(drive(second, 9, x).inputs, drive(first, 9, x).inputs, rtol=0,
                               atol=tolerance)


@pytest.mark.parametrize("call, message", [
    (lambda c: c.step([0], [0, 0]), "applied_input needs a number for each channel, .* 2, not 1"),
    (lambda c: c.step([0, 0], np.zeros(3)), "measured needs a number for each channel"),
    (lambda c: c.set_setpoint(output=[0, 0]), "input_setpoint is needed"),
    (lambda c: c.set_setpoint(input=5, output=0), "input_setpoint must lie within"),
    (lambda c: c.set_input_bounds(1, -1), "input_min must be below input_max"),
    (lambda c: c.set_manual("off"), "on must be True or False"),
    (lambda c: c.retune(epsilon=-1), "epsilon must be finite and not negative"),
    (lambda c: c.retune(horizon=9), "horizon cannot change"),
    (lambda c: c.retune(input_scale=2), "must keep their scales"),
    (lambda c: c.configure(order=99), "horizon must be greater than order"),
    (lambda c: c.load(np.ones((50, 2)), np.ones((50, 2))), "must be persistently exciting"),
    (lambda c: c.load(*recording(50)[:2], "now"), "when must be 'earlier' or 'just_now'"),
    (lambda c: c.restore(c.save()[:-1]), "snapshot is damaged"),
    (lambda c: c.restore("snapshot.bin"), "snapshot must be bytes"),
    (lambda c: c.restore(small(precision="float").save()), "another precision"),
])
def test_a_refused_call_changes_nothing(call, message):
    controller = small()
    drive(controller, 55)
    before = controller.__getstate__()
    with pytest.raises(ValueError, match=message):
        call(controller)
    assert controller.__getstate__() == before


def test_returned_arrays_are_the_callers():
    controller = small()
    drive(controller, 55)
    step = controller.step([0, 0], [0, 0])
    arrays = [step.input, step.plane_normal, controller.input, *controller.predict()]
    copies = [array.copy() for array in arrays]
    controller.input[:] = 9
    assert_same_bits(controller.input, step.input)
    drive(controller, 5)
    del controller
    for array, copy in zip(arrays, copies):
        assert array.flags.owndata and array.flags.writeable
        assert_same_bits(array, copy)


def test_a_trip_applies_the_safe_input_and_says_why_until_it_is_reset():
    controller = small(blind_limit=2, safe_input=[0.1, -0.2])
    x = drive(controller, 60).state
    steps = [controller.step(controller.input, [np.nan, 0]) for _ in range(3)]
    assert [step.trip for step in steps] == ["none", "none", "blind"]
    assert "blind_limit" in steps[-1].advice
    run = drive(controller, 10, x)
    assert set(run.status) == {"tripped"}
    np.testing.assert_array_equal(run.inputs, [[0.1, -0.2]] * 10)
    controller.reset_trip()
    assert drive(controller, 1, run.state).status[0] == "optimal"


@pytest.mark.parametrize("applied, ticks", [([0], 1), ([0, 0], -1), ([0, 0], 2**40), ([0, 0], 1.5)])
def test_skip_refuses_what_makes_no_sense(applied, ticks):
    with pytest.raises(ValueError, match="applied_input|ticks"):
        small().skip(applied, ticks)


@pytest.mark.parametrize("keywords", [
    dict(method="auto"),
    dict(order=2, horizon=12, window=80, form="incremental", terminal="none", move_weight=0.1,
         epsilon=0.02)])
def test_a_large_output_does_not_loosen_a_plans_limits_in_float(keywords):
    controller = peddpc.Controller(inputs=1, outputs=1, input_min=0, input_max=1, output_max=3070,
                                   input_rate_max=0.1, precision="float", **keywords)
    level, plans = 0, []
    for k in range(600):
        controller.set_setpoint(output=(3030, 3100, 2900)[k // 200])
        u = controller.input[0]
        if controller.step(u, 3000 + 100 * level + 0.1 * np.sin(k * k)).status == "optimal":
            plans.append(controller.predict()[0][:, 0])
        level += (u - level) / 5
    assert len(plans) > 400
    assert -2e-3 < np.min(plans) and np.max(plans) < 1 + 2e-3
    assert np.abs(np.diff(plans)).max() < 0.1 + 2e-3
