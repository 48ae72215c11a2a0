"""What a step costs from Python, beside the same step in C++, on the paper's example.

Both sides take the samples of one closed loop, in turns. A tick's time is its least over the
repeats, and each figure is a median over the planned ticks. It fails if the two sides choose
different inputs, but not for a missed target.
"""

import argparse
import subprocess
import sys
import time
import tomllib
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

import peddpc

Floats = NDArray[np.float64]
Precision = Literal["double", "float"]

SCENARIO = Path(__file__).resolve().parents[2] / "examples/four_tank.toml"
STEPS = 800
TARGET_US = 3


def record(precision: Precision) -> peddpc.Run:
    plant = tomllib.loads(SCENARIO.read_text())["plant"]
    a, b, c = (np.array(plant[name]) for name in "ABC")
    return peddpc.simulate(peddpc.Controller.from_file(SCENARIO, precision=precision),
                           lambda x, u: (a @ x + b @ u, c @ x), STEPS, x0=plant["x0"])


def time_cpp(program: str, precision: Precision, run: peddpc.Run) -> Floats:
    done = subprocess.run([program, precision], check=True, stdout=subprocess.PIPE,
                          input=np.hstack([run.inputs, run.outputs]).tobytes())
    results = np.frombuffer(done.stdout).reshape(STEPS, 3)
    if not np.array_equal(results[:, :2], run.report["input"]):
        sys.exit(f"C++ and Python chose different inputs in {precision}")
    return results[:, 2]


def time_python(precision: Precision, samples: Iterable[tuple[Any, Any]],
                move_setpoint: bool = False) -> Floats:
    """The times include freeing each step, as a loop must."""
    controller = peddpc.Controller.from_file(SCENARIO, precision=precision)
    wanted = tomllib.loads(SCENARIO.read_text())["setpoint"]
    input_setpoint, output_setpoint = np.array(wanted["input"]), np.array(wanted["output"])
    clock = time.perf_counter_ns
    times = []
    for u, y in samples:
        start = clock()
        if move_setpoint:
            controller.set_setpoint(input=input_setpoint, output=output_setpoint)
        controller.step(u, y).input
        times.append(clock() - start)
    return np.array(times) / 1e3


def measure(program: str, precision: Precision, repeats: int) -> None:
    run = record(precision)
    sides: dict[str, Callable[[], Floats]] = {
        "C++": lambda: time_cpp(program, precision, run),
        "arrays": lambda: time_python(precision, zip(run.inputs, run.outputs)),
        "lists": lambda: time_python(precision, zip(run.inputs.tolist(), run.outputs.tolist())),
        "arrays, and set_setpoint": lambda: time_python(precision, zip(run.inputs, run.outputs),
                                                        move_setpoint=True),
    }
    least = {name: np.full(STEPS, np.inf) for name in sides}
    for _ in range(repeats):
        for name, side in sides.items():
            least[name] = np.minimum(least[name], side())

    planned = run.status == "optimal"
    cpp = least.pop("C++")[planned]
    for name, times in least.items():
        print(f"| {precision} | {name} | {np.median(cpp):.1f} | {np.median(times[planned]):.1f} "
              f"| {np.median(times[planned] - cpp):.1f} |")


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run bench python", description=__doc__)
    parser.add_argument("program", help=argparse.SUPPRESS)  # ./run passes the C++ side.
    parser.add_argument("--repeats", type=int, default=30, choices=range(1, 1001), metavar="N")
    arguments = parser.parse_args()
    print(f"\nA step from Python, in µs. The target is at most {TARGET_US} more than in C++.\n\n"
          "| Precision | Arguments | C++ | Python | More |\n|---|---|--:|--:|--:|")
    measure(arguments.program, "double", arguments.repeats)
    measure(arguments.program, "float", arguments.repeats)


if __name__ == "__main__":
    main()
