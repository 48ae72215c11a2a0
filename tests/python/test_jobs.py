"""Profiles, relays, and heating with cooling, each beside a PID on the same plant."""

import pickle

import numpy as np
import pytest

import peddpc
from support import ROOT


def auto(**settings):
    """A function from the setpoint, the applied input and the reading to the next input."""
    controller = peddpc.Controller(**dict(method="auto", inputs=1, outputs=1, input_min=0,
                                          input_max=100) | settings)

    def control(setpoint, applied, reading):
        controller.set_setpoint(output=setpoint)
        return controller.step(applied, reading).input
    return control


def pid(gain, reset, rate=0, low=0):
    """Its times are in samples. With arrays for them, it is as many PIDs side by side."""
    integral, smooth = 0.0, None

    def control(setpoint, _, reading):
        nonlocal integral, smooth
        smooth = reading if smooth is None else smooth
        slope = (reading - smooth) / (1 + rate / 5)
        smooth = smooth + slope
        error = setpoint - reading
        power = integral + gain * (error - rate * slope)
        winds_up = ((power >= 100) & (error > 0)) | ((power <= low) & (error < 0))
        integral = integral + np.where(winds_up, 0, gain * error / reset)
        return np.clip(np.atleast_1d(power), low, 100)
    return control


def fire(control, profile, gain, lags, noise):
    """The temperatures of an oven with three lags, a row a sample."""
    power, states, rows = np.zeros(1), [0.0, 0.0, 0.0], []
    for setpoint, error in zip(profile, np.random.default_rng(0).normal(0, noise, len(profile))):
        for i, source in enumerate([gain * power, *states[:2]]):
            states[i] = states[i] + (source - states[i]) / lags[i]
        rows.append(profile[0] + states[2])
        power = control(setpoint, power, rows[-1] + error)
    return np.array(np.broadcast_arrays(*rows))


def rms(errors):
    return np.sqrt(np.mean(np.square(errors), axis=0))


def reflow(seed, **settings):
    """On a random oven: the RMS error, that of the best of 1,000 PIDs, and the peak."""
    random = np.random.default_rng(seed)
    period = random.choice([0.25, 0.5, 1])
    element, oven, sensor = random.uniform([8, 150, 2], [25, 400, 6]) / period
    plant = dict(gain=random.uniform(2.2, 3.2) * oven * period / 100, lags=[element, oven, sensor],
                 noise=random.uniform(0.05, 0.3))
    profile = np.interp(np.arange(0, 260, period), [0, 90, 180, 235], [25, 150, 180, 235])
    usual = np.array([oven / plant["gain"] / element, 4 * element, element / 3])
    tunings = usual[:, None] * np.exp(random.uniform(-1.5, 1.5, (3, 1000)))
    best = rms(fire(pid(*tunings), profile, **plant) - profile[:, None]).min()
    scale = random.choice([50, 100, 200])
    ours = fire(auto(output_scale=scale, **settings), profile, **plant)[:, 0]
    return rms(ours - profile), best, ours.max()


@pytest.mark.slow
@pytest.mark.parametrize("settings", [{}, dict(input_step=100, input_hold=2)], ids=["pwm", "relay"])
def test_a_reflow_oven_follows_its_profile_on_its_first_boot(settings):
    ours, best, peaks = np.transpose([reflow(seed, **settings) for seed in range(12)])
    assert (ours <= 3 * best + 8).all()
    assert peaks.min() >= 235
    assert np.median(ours / best) < 2


@pytest.mark.slow
def test_a_kiln_follows_its_schedule_after_the_first_hour_even_with_its_range_for_a_scale():
    profile = np.interp(np.arange(10800) / 1800, [0, 1, 1.5, 4, 4.5, 5.5],
                        [20, 120, 120, 620, 620, 770])
    ours, theirs = (fire(control, profile, 16.7, [19, 5200, 5], 0.05)[1800:, 0] - profile[1800:]
                    for control in (auto(output_scale=1000), pid(8, 150, 10)))
    assert rms(ours) <= 2 * rms(theirs) + 2
    assert abs(ours).max() <= 2 * abs(theirs).max() + 2


def heat_room(control):
    """The RMS error and the boiler's starts, over all days but the first of five."""
    noise, on, radiator, room, rows = np.random.default_rng(0), 0.0, 0.0, 17.0, []
    for minute in range(5 * 1440):
        radiator += (on - radiator) / 20
        room += (6 + 4 * np.sin(minute / 229) + 30 * radiator - room) / 400
        on = control(minute, on, round(room + noise.normal(0, 0.02), 1))
        rows.append((room - 21, on))
    errors, states = np.transpose(rows[1440:])
    assert set(states) == {0, 1} and np.diff(np.flatnonzero(np.diff(states))).min() >= 10
    return np.array([rms(errors), (np.diff(states) > 0).sum()])


def test_a_boiler_does_as_well_as_under_a_pi_with_a_half_hour_cycle():
    ours = auto(input_max=1, output_scale=3, input_step=1, input_hold=10)
    pi, minutes_on = pid(50, 8), 0

    def cycle(minute, _, reading):
        nonlocal minutes_on
        if minute % 30 == 0:
            duty = pi(21, None, reading)[0] / 100
            whole = abs(duty - 0.5) > 1 / 3
            minutes_on = 30 * round(duty) if whole else np.clip(round(30 * duty), 10, 20)
        return float(minute % 30 < minutes_on)
    figures = heat_room(lambda _, on, reading: ours(21, on, reading)[0])
    assert (figures <= 1.2 * heat_room(cycle)).all()


def run_chamber(control):
    """The energy, and the RMS error over the second half of each step."""
    noise, inputs, flows, celsius = np.random.default_rng(0), np.zeros(2), np.zeros(2), 22.0
    energy, errors = 0.0, []
    for setpoint in np.repeat([35, 12, 30, 18], 1440):
        flows += (inputs * [5, -4] - flows) / [6, 9]
        celsius += (flows.sum() - 10 * (celsius - 22)) / 1600
        energy += inputs @ [5, 4]
        inputs = control(setpoint, inputs, celsius + noise.normal(0, 0.03))
        errors.append(celsius - setpoint)
    return energy, rms(np.reshape(errors, (4, 2, -1))[:, 1].ravel())


def test_a_chamber_takes_no_more_energy_than_under_a_split_range_pi():
    pi = pid(20, 40, low=-100)
    energy, error = run_chamber(auto(inputs=2, output_scale=10))
    their_energy, their_error = run_chamber(lambda *sample: np.maximum(pi(*sample) * [1, -1], 0))
    assert energy <= 1.1 * their_energy
    assert error <= 2 * their_error + 0.02


@pytest.mark.parametrize("settings", [{}, dict(input_step=25, input_hold=3)],
                         ids=["plain", "stepped"])
@pytest.mark.parametrize("ahead, every", [(1, 1), (1, 7), (12, 1), (12, 10)])
def test_a_pickle_goes_on_from_any_moment_of_a_ramp(settings, ahead, every):
    controller = peddpc.Controller(method="auto", inputs=1, outputs=1, input_min=0, input_max=100,
                                   output_scale=30, stride=6, **settings)
    power = temperature = 0.0
    for k in range(900):
        if k % every == 0:
            controller.set_reference(outputs=20 + np.arange(k, k + ahead)[:, None] / 30)
        twin = pickle.loads(pickle.dumps(controller))
        temperature += (power - temperature) / 200
        step = controller.step(power, temperature)
        assert twin.step(power, temperature).input == step.input
        power = step.input[0]
    assert temperature == pytest.approx(50, abs=1)


def test_a_controller_file_takes_a_step_and_a_hold():
    controller = peddpc.Controller.from_file(ROOT / "tests/firmware/auto_jobs.toml")
    inputs = [controller.step(controller.input, 0).input.tolist() for _ in range(2)]
    assert inputs == [[0, 0], [1, 0]]
