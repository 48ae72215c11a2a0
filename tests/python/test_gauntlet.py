"""A quick part of tests/gauntlet, and a dead actuator on each of its stable plants."""

import os
import sys

import numpy as np
import pytest

from support import ROOT

sys.path.insert(0, str(ROOT / "tests/gauntlet"))
import gauntlet  # noqa: E402
import promises  # noqa: E402
from plants import PLANTS  # noqa: E402
from trial import CONDITIONS, Trial  # noqa: E402

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("precision, seed", [("double", 0), ("float", 1)])
def test_each_plant_under_each_condition_meets_the_targets(precision, seed):
    rows = [gauntlet.measure(precision, name, condition, seed)
            for name in PLANTS for condition in CONDITIONS]
    found = gauntlet.figures(np.array([row for row in rows if row is not None]))
    assert {name: value for name, value in found.items() if value > gauntlet.TARGETS[name]} == {}


@pytest.mark.parametrize("name", PLANTS)
def test_tune_keeps_its_promise_on_the_true_plant(name):
    condition = "log" if len(name) % 2 else "rough"
    promised, true = promises.hold_errors(os.environ["PEDDPC_PROGRAM"], name, condition, 7)
    assert 1 / promises.LIMIT < true / promised < promises.LIMIT


@pytest.mark.parametrize("condition", ["log", "cold"])
def test_tracking_returns_after_an_actuator_was_dead_for_1000_ticks(condition):
    errors = {}
    for name, model in PLANTS.items():
        trial = Trial(name, model, CONDITIONS[condition], 0)
        if not trial.stable:
            continue
        controller = gauntlet.Product(trial)
        state, applied, misses = np.zeros(len(trial.a)), np.zeros(trial.inputs), []
        for k in range(3500):
            setpoint = trial.setpoints[1000 if k < 2750 else 1250]
            output = trial.c @ state
            state = trial.a @ state + trial.b @ applied * (not 1000 <= k < 2000)
            applied = controller.step(applied, output + trial.noise[k], setpoint)
            misses.append(output - setpoint)
        errors[name] = np.sqrt(np.mean(np.square(misses[-300:])))
    assert len(errors) == 11
    assert {name: error for name, error in errors.items() if error > 0.01} == {}
