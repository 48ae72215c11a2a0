"""The auto method from Python."""

import pickle

import numpy as np
import pytest

import peddpc
from support import assert_same_runs, drive, recording


def auto(**changes):
    keywords = dict(method="auto", inputs=2, outputs=2, order=4, input_min=-1, input_max=1)
    controller = peddpc.Controller(**keywords | changes)
    controller.set_setpoint(output=[0.3, -0.2])
    return controller


def test_it_tracks_and_reports_with_only_the_bounds():
    controller = auto(order=None)
    run = drive(controller, 500, noise=0.002)
    np.testing.assert_allclose(run.outputs[-1], [0.3, -0.2], atol=0.01)
    np.testing.assert_array_equal(run.report["ready"], run.status == "optimal")
    assert {"probing", "learning"} <= set(run.report["activity"])
    assert [plan.shape for plan in controller.predict()] == [(12, 2), (12, 2)]


@pytest.mark.parametrize("method, name, default", [
    ("auto", "epsilon", 0), ("auto", "form", "absolute"), ("auto", "window", 100),
    ("window", "stride", 1), ("window", "start_input", 0)])
def test_the_other_methods_keyword_is_refused_even_at_its_default(method, name, default):
    sizes = dict(horizon=8, window=50) if method == "window" else {}
    with pytest.raises(ValueError, match=f"^{name} is for the (auto|window) method"):
        auto(method=method, **sizes | {name: default})


def test_a_plant_that_does_not_answer_gets_advice():
    controller = auto()
    peddpc.simulate(controller, lambda u: [0, 0], 8160)
    step = controller.step(controller.input, [0, 0])
    assert (step.status, step.ready) == ("no_response", False)
    assert "wiring" in step.advice


def test_a_log_may_have_gaps():
    inputs, outputs, state = recording(300)
    outputs[100:120] = np.nan
    controller = auto()
    controller.load(inputs, outputs, "just_now")
    run = drive(controller, 40, state)
    assert set(run.status) == {"optimal"}
    np.testing.assert_allclose(run.outputs[-1], [0.3, -0.2], atol=1e-6)


@pytest.mark.parametrize("precision", ["double", "float"])
@pytest.mark.parametrize("stride", [1, 3])
def test_a_pickle_on_every_tick_goes_on_bit_for_bit(stride, precision):
    original, twin = (auto(stride=stride, precision=precision, input_rate_max=0.5) for _ in "ab")
    ramp = np.linspace([0, 0], [0.4, 0.1], 12 * stride)
    changes = {100 * stride + 1: lambda c: c.set_reference(outputs=ramp),
               120 * stride: lambda c: c.retune(input_max=0.7, move_weight=0.5),
               130 * stride + 2: lambda c: c.set_manual(True),
               135 * stride: lambda c: c.set_manual(False)}
    x = [0, 0]
    for k in range(150 * stride):
        for controller in (original, twin):
            changes.get(k, lambda c: None)(controller)
        twin = pickle.loads(pickle.dumps(twin))
        expected = drive(original, 1, x, noise=0.002, seed=k)
        assert_same_runs(drive(twin, 1, x, noise=0.002, seed=k), expected)
        x = expected.state
    assert expected.status[0] == "optimal"


def test_a_short_file_is_a_single_loop(tmp_path):
    path = tmp_path / "controller.toml"
    path.write_text('[controller]\nmethod = "auto"\ninput_min = 10\ninput_max = 100\n')
    assert peddpc.Controller.from_file(path).input == [10]


def test_a_transfer_functions_paths_give_the_sizes(tmp_path):
    path = tmp_path / "scenario.toml"
    path.write_text("""
        [plant]
        kind = "transfer_z"
        paths = [{input = 3, output = 1, numerator = 1, denominator = [1, 0]},
                 {input = 1, output = 2, numerator = 1, denominator = [1, 0]}]
        [controller]
        method = "auto"
        input_scale = 1
        """)
    keywords = peddpc.Controller.from_file(path).keywords
    assert (keywords["inputs"], keywords["outputs"]) == (3, 2)


@pytest.mark.parametrize("seed", range(12))
def test_a_soft_limit_hundreds_of_scales_from_zero_is_never_infeasible_in_float(seed):
    random = np.random.default_rng(seed)
    setpoint, lags = random.uniform(400, 700), random.uniform(10, 60, 2)
    controller = peddpc.Controller(method="auto", inputs=1, outputs=1, input_min=0, input_max=100,
                                   output_scale=1.5, output_max=setpoint, precision="float")
    controller.set_setpoint(output=setpoint)
    power, element, oven, statuses = 0.0, 20.0, 20.0, set()
    for _ in range(1000):
        element += (20 + 10 * power - element) / lags[0]
        oven += (element - oven) / lags[1]
        step = controller.step(power, oven + random.normal(0, 0.05))
        power = step.input[0]
        statuses.add(step.status)
    assert not statuses & {"infeasible", "numerical_failure"}
    assert abs(oven - setpoint) < 1
