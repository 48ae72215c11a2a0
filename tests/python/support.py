"""What the tests share: a small plant with its controller, and runs of the peddpc program."""

import csv
import json
import os
import subprocess
from pathlib import Path

import numpy as np

import peddpc

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"

A = np.array([[0.8, 0.1], [0.0, 0.7]])
B = np.array([[0.3, 0.05], [0.1, 0.4]])
SMALL = dict(inputs=2, outputs=2, order=2, horizon=8, window=50, input_min=-1, input_max=1,
             lambda_alpha=1e-3, epsilon=0.01)


def equilibrium(u):
    return dict(input=u, output=np.linalg.solve(np.eye(2) - A, B @ u))


def plant(x, u):
    return A @ x + B @ u, x


def small(**changes):
    controller = peddpc.Controller(**SMALL | changes)
    controller.set_setpoint(**equilibrium([0.2, -0.1]))
    return controller


def drive(controller, steps, x0=(0, 0), **options):
    return peddpc.simulate(controller, plant, steps, x0=x0, **options)


def recording(ticks, seed=0):
    """Random inputs, the outputs measured with them, and the state after them."""
    inputs = np.random.default_rng(seed).uniform(-1, 1, (ticks, 2))
    x, outputs = np.zeros(2), []
    for u in inputs:
        x, y = plant(x, u)
        outputs.append(y)
    return inputs, np.array(outputs), x


def assert_same_bits(actual, expected):
    np.testing.assert_array_equal(np.asarray(actual, float).view(np.uint64),
                                  np.asarray(expected, float).view(np.uint64))


def assert_same_runs(first, second):
    assert list(first.status) == list(second.status)
    assert_same_bits(first.inputs, second.inputs)
    words = {"activity", "trip", "health"}
    for name in words:
        assert list(first.report[name]) == list(second.report[name])
    for name in first.report.keys() - words:
        assert_same_bits(first.report[name], second.report[name])


def program(*arguments):
    path = os.environ.get("PEDDPC_PROGRAM", ROOT / "build/bin/peddpc")
    return subprocess.run([path, *map(str, arguments)], check=True, stdout=subprocess.PIPE,
                          text=True).stdout


class ProgramRun:
    """The summary and the run file of `peddpc simulate`."""

    def __init__(self, folder, scenario, *options):
        path = folder / "run.csv"
        self.summary = json.loads(program("simulate", scenario, "--json", "--csv", path, *options))
        with open(path, newline="") as file:
            self.rows = list(csv.DictReader(file))

    def channels(self, prefix):
        names = [name for name in self.rows[0] if name.rstrip("0123456789") == prefix]
        return np.array([[float(row[name]) for name in names] for row in self.rows])
