"""The package computes the bits of the peddpc program, from the same files."""

import tomllib

import numpy as np
import pytest
from scipy import signal

import peddpc
from support import EXAMPLES, ProgramRun, assert_same_bits, program

pytestmark = pytest.mark.slow
PLANT_EVENTS = {"at", "ticks", "B", "load", "disturbance", "manual_input", "sensor_error",
                "stuck_sensor", "stuck_actuator", "input_load", "input_gain"}


def test_the_version_is_the_programs():
    assert peddpc.__version__ in program("--version").split()


@pytest.mark.parametrize("precision", ["double", "float"])
def test_the_papers_closed_loop(tmp_path, precision):
    path = EXAMPLES / "four_tank.toml"
    expected = ProgramRun(tmp_path, path, "--set", f"controller.precision={precision}")
    plant = tomllib.loads(path.read_text())["plant"]
    system = signal.dlti(plant["A"], plant["B"], plant["C"], np.zeros((2, 2)))
    controller = peddpc.Controller(
        inputs=2, outputs=2, order=4, horizon=75, window=300, output_weight=50, input_weight=1e-5,
        input_min=-1, input_max=1.5, priming_min=0, priming_max=1, epsilon=0.0698,
        precision=precision)
    controller.set_setpoint(input=[1.04, 0.99], output=[0.65, 0.77])

    run = peddpc.simulate(controller, system, 1000, x0=plant["x0"])

    assert_same_bits(run.inputs, expected.channels("u"))
    assert_same_bits(run.outputs, expected.channels("y"))
    assert controller.memory_bytes == expected.summary["memory_bytes"]
    # The program's row k describes the step that took sample k - 1.
    rows = expected.rows[1:]
    assert list(run.status[:-1]) == [row["status"] for row in rows]
    assert_same_bits(run.report["plane_normal"][:-1], expected.channels("a")[1:])
    assert_same_bits(run.report["plane_offset"][:-1], [float(row["c"]) for row in rows])
    for name in ("constrained", "branch", "iterations", "cost", "innovation", "sample_rejected",
                 "prediction_error", "condition"):
        assert_same_bits(run.report[name][:-1], [float(row[name]) for row in rows])


def apply_event(controller, event, setpoint):
    changes = {key: value for key, value in event.items() if key not in PLANT_EVENTS}
    moved = {part: changes.pop(f"{part}_setpoint") for part in ("input", "output")
             if f"{part}_setpoint" in changes}
    modes = {mode: changes.pop(mode) for mode in ("learning", "manual") if mode in changes}
    if set(changes) - {"input_min", "input_max"}:
        controller.retune(**changes)
    elif changes:
        bounds = controller.keywords | changes
        controller.set_input_bounds(bounds["input_min"], bounds["input_max"])
    for mode, on in modes.items():
        getattr(controller, f"set_{mode}")(on)
    if moved:
        setpoint |= moved
        controller.set_setpoint(**setpoint)


def preview(controller, events, k, setpoint):
    rows = np.tile(np.array(setpoint["output"], float), (controller.keywords["horizon"], 1))
    for event in events:
        if "output_setpoint" in event and event["at"] > k:
            rows[event["at"] - k:] = event["output_setpoint"]
    controller.set_reference(outputs=rows)


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_each_example_with_its_events(tmp_path, path):
    expected = ProgramRun(tmp_path, path)
    scenario = tomllib.loads(path.read_text())
    events = sorted(scenario.get("events", []), key=lambda event: event["at"])
    setpoint = scenario["setpoint"]
    previewed = setpoint.pop("preview", False)
    controller = peddpc.Controller.from_file(path)
    applied = expected.channels("u")
    disturbances = expected.channels("d")[:, :controller.keywords.get("disturbances", 0)]
    measured = np.hstack([expected.channels("y"), disturbances])

    requested = []
    for k in range(len(applied)):
        for event in events:
            if event["at"] == k:
                apply_event(controller, event, setpoint)
        if previewed:
            preview(controller, events, k, setpoint)
        requested.append(controller.step(applied[k - 1], measured[k - 1]).input if k > 0
                         else controller.input)

    assert_same_bits(requested, expected.channels("requested_u"))


def test_matrices_features_and_the_seed(tmp_path):
    path = tmp_path / "scenario.toml"
    path.write_text("""
        [plant]
        A = [[0.8, 0.1], [0, 0.7]]
        B = [[0.3, 0.05], [0.1, 0.4]]
        C = [[1, 0], [0, 1]]
        [controller]
        order = 2
        horizon = 8
        window = 50.0
        form = "affine"
        terminal = "steady"
        output_weight = [[2, 0.5], [0.5, 1]]
        move_weight = [0.01, 0.02]
        input_min = -1
        input_max = [1, 0.9]
        input_polytope = [[1, 0.3], [-0.2, 1], [0.5, 0.9]]
        input_polytope_max = [0.6, 0.7, 0.5]
        output_polytope = [[1, 0.4]]
        output_polytope_max = 1.1
        output_max = [1, inf]
        input_rate_max = 0.8
        [setpoint]
        output = 0.9
        [run]
        steps = 120
        seed = 4294967295
        """)
    expected = ProgramRun(tmp_path, path)
    plant = tomllib.loads(path.read_text())["plant"]
    controller = peddpc.Controller.from_file(path)
    run = peddpc.simulate(
        controller, signal.dlti(plant["A"], plant["B"], plant["C"], np.zeros((2, 2))), 120)
    assert run.status[-1] == "optimal"
    assert_same_bits(run.inputs, expected.channels("u"))
    assert controller.memory_bytes == expected.summary["memory_bytes"]
