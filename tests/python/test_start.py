"""A cold start with several channels, beside controllers that are tuned for the plant."""

import itertools
import pickle

import numpy as np
import pytest

import peddpc

ROOM = 23


def heaters_error(control, setpoints, coupling):
    """The RMS error of two heaters on one board over their first 15 minutes, a sample a second."""
    noise = np.random.default_rng(1).normal(0, 0.1, (900, 2))
    heaters, sensors, power, errors = np.full(2, 1.0 * ROOM), np.full(2, 1.0 * ROOM), [0, 0], []
    for k in range(900):
        heaters += ([0.01, 0.0075] * np.array(power) - 0.016 * (heaters - ROOM)
                    + coupling * (heaters[::-1] - heaters)) / 2
        sensors += (heaters - sensors) / 20
        power = control(power, np.round((sensors + noise[k]) * 3) / 3)
        errors.append(sensors - setpoints)
    return np.sqrt(np.mean(np.square(errors)))


def two_pis(setpoints, gain, reset):
    integral = np.zeros(2)

    def control(_, readings):
        error = setpoints - readings
        power = integral + gain * error
        integral[:] += np.where((0 < power) & (power < 100), gain * error / reset, 0)
        return power.clip(0, 100)
    return control


@pytest.mark.slow
@pytest.mark.parametrize("setpoints", [[50, 40], [35, 45]])
@pytest.mark.parametrize("coupling", [0.004, 0.012])
def test_two_coupled_heaters_have_at_most_twice_the_error_of_tuned_pis(setpoints, coupling):
    best = min(heaters_error(two_pis(setpoints, gain, reset), setpoints, coupling)
               for gain, reset in itertools.product([10, 20, 40], [50, 150]))
    controller = peddpc.Controller(method="auto", inputs=2, outputs=2, input_min=0, input_max=100,
                                   output_scale=20)
    controller.set_setpoint(output=setpoints)
    ratio = heaters_error(lambda u, y: controller.step(u, y).input, setpoints, coupling) / best
    print(f"ratio {ratio:.2f}")
    assert ratio < 2


def test_a_cascade_has_a_second_sensor_that_needs_no_setpoint():
    controller = peddpc.Controller(method="auto", inputs=1, outputs=2, input_min=0, input_max=100,
                                   output_scale=30, output_weight=[1, 0])
    controller.set_setpoint(output=[40, 0])

    def vessel_in_a_jacket(x, u):
        return x + [(x[1] - x[0]) / 400, (u[0] - x[1]) / 40], x

    run = peddpc.simulate(controller, vessel_in_a_jacket, 2500, x0=np.zeros(2), noise=0.1)
    np.testing.assert_allclose(run.outputs[-500:, 0], 40, atol=0.4)
    assert run.report["stride"][-1] > 1


def test_a_pickle_goes_on_from_any_moment_of_a_start():
    controller = peddpc.Controller(method="auto", inputs=1, outputs=1, input_min=0, input_max=100,
                                   output_scale=30)
    controller.set_setpoint(output=40)
    power, temperature = 0.0, 0.0
    for _ in range(400):
        twin = pickle.loads(pickle.dumps(controller))
        temperature += (power - temperature) / 500
        step = controller.step(power, temperature)
        assert twin.step(power, temperature).input == step.input
        power = step.input[0]
    assert step.stride > 1
