"""What the auto method learns does not make the loop worse. Each plant is a heater in a room of 20,
whose load step of 10 % alone would move it by 8."""

import os
import subprocess
from collections import deque

import numpy as np
import pytest

import peddpc

SETTINGS = dict(method="auto", inputs=1, outputs=1, input_min=0, input_max=100, output_scale=30)


class Heater:
    def __init__(self, lag, second_lag, dead_time, noise, seed=0, step=0):
        self.lags, self.noise, self.step = (lag, second_lag), noise, step
        self.random = np.random.default_rng(seed)
        self.pipe = deque([0.0] * dead_time)
        self.gain, self.load, self.inner, self.rise, self.power = 0.8, 0.0, 0.0, 0.0, 0.0

    def advance(self):
        """Returns the reading that goes with the present power."""
        reading = 20 + self.rise + self.noise * self.random.standard_normal()
        self.pipe.append(self.power)
        self.inner += (self.gain * (self.pipe.popleft() + self.load) - self.inner) / self.lags[0]
        self.rise += (self.inner - self.rise) / self.lags[1]
        return self.step * round(reading / self.step) if self.step else reading

    def run(self, controller, samples, setpoint=60, sensor=lambda reading: reading):
        """Returns the errors."""
        controller.set_setpoint(output=setpoint)
        errors = []
        for _ in range(samples):
            self.power = controller.step(self.power, sensor(self.advance())).input[0]
            errors.append(20 + self.rise - setpoint)
        return np.array(errors)

    def log(self, samples, hold):
        rows = []
        for k in range(samples):
            if k % hold == 0:
                self.power = self.random.uniform(20, 80)
            rows.append((self.power, self.advance()))
        return np.array(rows)

    def load_peak(self, controller, samples, **how):
        self.load = -10
        return abs(self.run(controller, samples, **how)).max()


@pytest.mark.parametrize("seed", range(20))
def test_the_first_load_moves_the_output_no_further_than_with_no_control(seed):
    random = np.random.default_rng(seed)
    lag = random.uniform(3, 30)
    heater = Heater(lag, 1 + lag / 5, random.integers(2, 20), random.choice([0, 0.02, 0.1]), seed,
                    step=random.choice([0, 0.25]))
    controller = peddpc.Controller(**SETTINGS)
    heater.run(controller, 1500)
    assert heater.load_peak(controller, 300) < 1.1 * 8


@pytest.mark.parametrize("tuned", [False, True])
@pytest.mark.parametrize("lag", [5, 40])
def test_so_does_one_behind_70_samples_of_dead_time_after_a_log(lag, tuned, tmp_path):
    heater = Heater(lag, 2, 70, 0.05)
    log = heater.log(4000, hold=110)
    controller = peddpc.Controller(**SETTINGS)
    if tuned:
        np.savetxt(tmp_path / "log.csv", log, delimiter=",", header="u,y", comments="")
        subprocess.run([os.environ["PEDDPC_PROGRAM"], "tune", "log.csv", "--method", "auto",
                        "--inputs", "u", "--outputs", "y", "--input-min", "0", "--input-max", "100",
                        "-o", "tuned.toml"], cwd=tmp_path, check=True, capture_output=True)
        controller = peddpc.Controller.from_file(tmp_path / "tuned.toml", inputs=1, outputs=1)
    controller.load(log[:, :1], log[:, 1:])
    heater.run(controller, 1500)
    assert heater.load_peak(controller, 1000) < 1.1 * 8


@pytest.mark.parametrize("logged", [False, True])
def test_measuring_a_disturbance_that_has_been_steady_does_no_harm(logged):
    def peak(measured):
        heater, meter = Heater(30, 6, 3, 0.1), np.random.default_rng(1)
        more = dict(disturbances=1, disturbance_scale=10) if measured else {}
        controller = peddpc.Controller(**SETTINGS, **more)

        def sensor(reading):
            return [reading, heater.load + 0.01 * meter.standard_normal()][:1 + measured]
        if logged:
            log = heater.log(2000, hold=25)
            controller.load(log[:, :1], [sensor(reading) for reading in log[:, 1]])
        heater.run(controller, 2000, sensor=sensor)
        return heater.load_peak(controller, 300, sensor=sensor)
    assert peak(True) < 1.2 * peak(False)


def test_loads_between_saves_and_restores_do_not_wear_the_model():
    def step_error(snapshot):
        controller = peddpc.Controller(**SETTINGS)
        controller.restore(snapshot)
        heater = Heater(40, 8, 3, 0.1, seed=len(errors))
        heater.run(controller, 300)
        errors.append(np.sqrt(np.mean(heater.run(controller, 200, setpoint=65) ** 2)))
        heater.load_peak(controller, 40, setpoint=65)
        return controller.save()

    first, errors = peddpc.Controller(**SETTINGS), []
    Heater(40, 8, 3, 0.1).run(first, 1000)
    snapshot = first.save()
    for _ in range(40):
        snapshot = step_error(snapshot)
    assert max(errors[20:]) < 1.05 * errors[0]


@pytest.mark.parametrize("seed", range(3))
def test_nor_does_a_load_that_comes_with_a_ramp(seed):
    def boot(snapshot, setpoints, load=0):
        controller, heater = peddpc.Controller(**SETTINGS), Heater(60, 12, 2, 0.05, seed)
        if snapshot:
            controller.restore(snapshot)
        errors = heater.run(controller, 400, setpoint=setpoints[0])
        heater.load = load
        for setpoint in setpoints[1:]:
            heater.run(controller, 1, setpoint)
        return controller.save(), np.sqrt(np.mean(errors[100:] ** 2))

    snapshot, errors = boot(None, np.repeat([50, 65], 200))[0], []
    for _ in range(20):
        snapshot, error = boot(snapshot, np.linspace(60, 50, 25), load=-150)
        errors.append(error)
    assert max(errors) < 1.2 * errors[0] + 0.1


def test_one_input_with_two_setpoints_settles_near_the_least_squared_error():
    controller = peddpc.Controller(**SETTINGS | dict(outputs=2))
    heater, other, powers = Heater(40, 8, 0, 0.1), Heater(20, 8, 0, 0.1, seed=1), []
    other.gain = 0.4
    controller.set_setpoint(output=[60, 60])
    for _ in range(8000):
        step = controller.step(heater.power, [heater.advance(), other.advance()])
        heater.power = other.power = step.input[0]
        powers.append(heater.power)
    means = np.reshape(powers[3000:], (-1, 100)).mean(1)
    # The least is at a power of 60, with errors of 8 and 16.
    assert ((0.8 * means - 40) ** 2 + (0.4 * means - 40) ** 2).max() < 1.15 * (8 ** 2 + 16 ** 2)


@pytest.mark.parametrize("seed", range(5))
def test_a_plant_whose_sign_changes_at_rest_is_not_left_at_full_power(seed):
    heater, controller = Heater(10 + 10 * seed, 3, 2, 0.05, seed), peddpc.Controller(**SETTINGS)
    heater.run(controller, 1500)
    heater.gain, heater.load = -0.8, -98
    assert abs(heater.run(controller, 3000)[-300:]).max() < 0.5


@pytest.mark.parametrize("seed", range(5))
def test_one_that_then_runs_to_the_safe_input_stays_there_and_says_so(seed):
    heater, controller = Heater(10 + 10 * seed, 3, 2, 0.05, seed), peddpc.Controller(**SETTINGS)
    heater.run(controller, 1500)
    heater.gain, heater.load = -0.8, -102
    heater.run(controller, 3000)
    step = controller.step(heater.power, heater.advance())
    assert (step.input[0], step.status, step.health) == (0, "optimal", "stalled")
    assert "configure again" in step.advice


def test_a_jump_like_one_that_stayed_is_believed_after_one_tick():
    heater, controller = Heater(20, 3, 1, 0.05), peddpc.Controller(**SETTINGS, stride=1)
    heater.run(controller, 1500)
    ignored = []
    for offset in 10, 0:
        ignored.append(0)
        for _ in range(200):
            step = controller.step(heater.power, heater.advance() + offset)
            heater.power = step.input[0]
            ignored[-1] += step.spike_ignored
    assert ignored == [8, 1]
