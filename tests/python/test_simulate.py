"""`simulate` on each kind of plant, against SciPy's own simulations, and its plot."""

import numpy as np
import pytest
from scipy import signal

import peddpc
from support import SMALL, assert_same_bits, assert_same_runs, drive, equilibrium, plant, small


def single(**changes):
    return peddpc.Controller(**SMALL | dict(inputs=1, outputs=1, form="incremental") | changes)


@pytest.mark.parametrize("system", [
    signal.dlti([0.5, 0.2], [1, -0.6], dt=0.1),
    signal.dlti([], [0.5, 0.7], 0.2, dt=0.1),
    signal.StateSpace(0.9, 0.2, 1, 0, dt=0.1),
], ids=["feedthrough", "zeros and poles", "state space"])
def test_a_discrete_system(system):
    run = peddpc.simulate(single(), system, 90, output_setpoint=0.4)
    time, outputs = signal.dlsim(system, run.inputs)[:2]
    np.testing.assert_allclose(run.time, time)
    np.testing.assert_allclose(run.outputs, outputs, atol=1e-12)
    assert run.outputs[-1] == pytest.approx(0.4, abs=0.03)


def test_a_continuous_system_has_its_input_held_over_a_tick():
    system = signal.lti([2], [1, 1.2, 1])
    run = peddpc.simulate(single(), system, 70, output_setpoint=0.4, dt=0.5)
    outputs = signal.lsim(system, run.inputs, run.time, interp=False)[1]
    np.testing.assert_allclose(run.outputs[:, 0], outputs, atol=1e-10)


def test_a_function_with_its_own_state_may_reuse_and_change_its_arrays():
    x, y = np.zeros(2), np.zeros(2)

    def apply_and_measure(u):
        y[:] = x
        x[:] = plant(x, u)[0]
        u[:] = 99
        return y

    assert_same_runs(peddpc.simulate(small(), apply_and_measure, 60), drive(small(), 60))


def test_two_runs_make_one():
    controller = small()
    first = drive(controller, 40)
    second = drive(controller, 30, first.state)
    assert_same_bits(np.vstack([first.inputs, second.inputs]), drive(small(), 70).inputs)


def test_a_setpoint_for_each_tick():
    points = [equilibrium([0.2, -0.1])] * 60 + [equilibrium([-0.2, 0.3])] * 20
    outputs = [point["output"] for point in points]
    run = drive(small(), 80, input_setpoint=[point["input"] for point in points],
                output_setpoint=outputs)
    assert_same_bits(run.setpoint, outputs)
    np.testing.assert_allclose(run.outputs[[59, 79]], run.setpoint[[59, 79]], atol=0.02)


def test_noise_is_bounded_and_seeded_and_spares_disturbances():
    def run(seed):
        return peddpc.simulate(single(disturbances=1), lambda u: [0, 7], 40, noise=0.5, seed=seed)

    assert 0.4 < abs(run(1).outputs).max() <= 0.5
    assert np.all(run(1).disturbances == 7) and np.isnan(run(1).setpoint).all()
    assert np.array_equal(run(1).outputs, run(1).outputs)
    assert not np.array_equal(run(1).outputs, run(2).outputs)


@pytest.mark.parametrize("arguments, message", [
    (dict(plant=signal.lti([1], [1, 1])), "dt is needed"),
    (dict(plant=signal.dlti([1], [1, 0], dt=2), dt=1), "the plant's own is 2"),
    (dict(plant=signal.dlti(1, [[1, 1]], 1, [[0, 0]])), "the plant has 2 inputs"),
    (dict(plant=signal.dlti([1], [1, 0]), x0=[1, 2]), "x0 must have shape"),
    (dict(plant=lambda u: [0, 0]), "the plant has 2 outputs, but the controller measures 1"),
    (dict(plant=lambda u: None), "the plant's output must be a real number"),
    (dict(plant=lambda x, u: x, x0=[0, 0]), r"must be a tuple \(next x, y\)"),
    (dict(plant="tank"), "plant must be a function or a SciPy system"),
    (dict(steps=0), "steps must be at least 1"),
    (dict(dt=-1), "dt must be positive"),
    (dict(noise=-1), "noise must be finite and not negative"),
    (dict(output_setpoint=[1, 2, 3]), r"output_setpoint must have shape \(1,\), or \(5, 1\)"),
    (dict(input_setpoint=1), "input_setpoint needs an output_setpoint"),
])
def test_a_mistake_names_the_cause(arguments, message):
    with pytest.raises(ValueError, match=message):
        peddpc.simulate(single(), **dict(plant=lambda u: u, steps=5) | arguments)


@pytest.mark.slow
def test_the_plot_shows_each_signal_with_its_setpoint_and_near_bounds():
    run = drive(small(output_max=1000), 70)
    assert peddpc.simulate(single(), lambda u: 300 + u, 9).plot().axes[0].get_ylim()[0] > 298
    panels = run.plot().axes
    assert [axes.get_ylabel() for axes in panels] == ["output y1", "output y2", "input u1",
                                                      "input u2"]
    assert_same_bits([line.get_ydata() for line in panels[1].lines],
                     [run.outputs[:, 1], run.setpoint[:, 1]])
    assert_same_bits(panels[2].lines[0].get_ydata(), run.inputs[:, 0])
    assert [line.get_ydata()[0] for line in panels[2].lines[1:]] == [-1, 1]
