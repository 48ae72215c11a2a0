"""Pickles of the auto method that release 0.2.0 wrote. Every later release must go on from them,
so never write them again.

For each entry of SAMPLES, that release ran `made(sample)` on a `Plant` at rest with a seed of 1 for
`ticks` samples, and pickled it as auto_v1_NAME.pickle. It then seeded the noise with 2, and went
on. auto_v1_NAME.json holds the plant's state at the pickle. For a running controller it also holds
the input then due, and the next 30.
"""

import json
import pickle
import pickletools
import random
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

import peddpc

SETPOINT = [0.5, -0.2]


class Sample(NamedTuple):
    running: bool
    ticks: int
    changes: dict

    @property
    def keywords(self):
        return dict(method="auto", inputs=1, outputs=1, input_min=-1, input_max=1) | self.changes


# Those with a stride were pickled in the middle of one.
SAMPLES = {
    "probing": Sample(False, 10, dict(order=6)),
    "probing_stride": Sample(False, 31, dict(order=6, stride=3)),
    "running": Sample(True, 400, {}),
    "running_float": Sample(True, 400, dict(order=6, precision="float")),
    "two_loops_stride": Sample(True, 901, dict(order=6, stride=3, inputs=2, outputs=2)),
}


class Plant:
    """A lag of 20 samples a channel, with noise of up to 0.002. Of two channels, each also feels
    the other's input."""

    def __init__(self, state, seed):
        self.state = np.array(state, dtype=float)
        # Python keeps a seed's `random()` the same in every version, which NumPy does not promise.
        self.noise = random.Random(seed)

    def tick(self, controller):
        u = controller.input
        measured = [x + 0.002 * (2 * self.noise.random() - 1) for x in self.state]
        coupled = 0.3 * u[::-1] if len(u) == 2 else 0
        self.state = self.state + (u + coupled - self.state) / 20
        return controller.step(u, measured)


def made(sample):
    controller = peddpc.Controller(**sample.keywords)
    controller.set_setpoint(output=SETPOINT[:sample.keywords["outputs"]])
    return controller


def stored(name, ending):
    return (Path(__file__).parent / f"auto_v1_{name}.{ending}").read_bytes()


def resumed(name, how):
    """The unpickled controller, or a new one that has restored the snapshot within the pickle."""
    data = stored(name, "pickle")
    if how == "unpickled":
        return pickle.loads(data)
    controller = made(SAMPLES[name])
    controller.restore(stored_snapshot(data), how)
    return controller


def stored_snapshot(data):
    """As the release wrote it. Saving the unpickled controller would give today's format."""
    snapshot, = (value for _, value, _ in pickletools.genops(data) if isinstance(value, bytes))
    return snapshot


def reach_and_hold(controller, plant, setpoint, ready):
    """Once it is ready, it must stay so."""
    for _ in range(800):
        step = plant.tick(controller)
        assert step.ready or not ready
        ready = step.ready
    for _ in range(200):
        step = plant.tick(controller)
        assert step.ready and step.status == "optimal"
        assert abs(plant.state - setpoint).max() < 0.01


@pytest.mark.parametrize("name", SAMPLES)
def test_it_keeps_its_keywords(name):
    assert resumed(name, "unpickled").keywords == SAMPLES[name].keywords


@pytest.mark.parametrize("how", ["unpickled", "just_now", "earlier"])
@pytest.mark.parametrize("name", SAMPLES)
def test_it_goes_on(name, how):
    controller = resumed(name, how)
    plant = Plant(json.loads(stored(name, "json"))["state"], seed=2)
    channels = len(plant.state)
    reach_and_hold(controller, plant, SETPOINT[:channels], SAMPLES[name].running)
    # A controller that only held its input would have kept a running plant where it was.
    moved = [-0.3, 0.3][:channels]
    controller.set_setpoint(output=moved)
    reach_and_hold(controller, plant, moved, ready=True)


@pytest.mark.parametrize("how", ["unpickled", "just_now"])
@pytest.mark.parametrize("name", [name for name, sample in SAMPLES.items() if sample.running])
def test_a_running_one_gives_the_inputs_of_the_release(name, how):
    controller = resumed(name, how)
    record = json.loads(stored(name, "json"))
    plant = Plant(record["state"], seed=2)
    inputs = [controller.input] + [plant.tick(controller).input for _ in range(30)]
    # Later ones differ only by what is learned from here on, which is less than the sensor's noise.
    for count, tolerance in (1, 1e-9), (2, 1e-4), (31, 2e-3):
        np.testing.assert_allclose(inputs[:count], record["inputs"][:count], rtol=0, atol=tolerance)
