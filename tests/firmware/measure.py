"""Measures the controller on Cortex-M, and holds it to its budgets and to docs/firmware.md.

Each run must also give the host's run file, byte for byte. Build first with `.ci/run firmware`.
"""

import argparse
import math
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from harness import BUILD, MACHINES, ROOT, image, on_target

MANUAL = ROOT / "docs" / "firmware.md"
HEADER = ("| Core | Type | Inputs × outputs, n, N, T | RAM | Flash | Stack "
          "| Median instructions | Worst instructions | Flash, every call |\n"
          "|---|---|---|--:|--:|--:|--:|--:|--:|\n")
FIGURES = ("RAM", "flash", "stack", "median instructions", "worst instructions",
           "flash with every call")
FLASH_BUDGET = 40_000
STACK_BUDGET = 2_000
TOLERANCE = 0.02


@dataclass(frozen=True)
class Shape:
    name: str
    scenario: Path
    settings: tuple[str, ...]
    ram_budget: int
    median_budget: float


FOUR_TANK = ROOT / "examples" / "four_tank.toml"
SMALL = Shape("1×1, 3, 15, 60", Path(__file__).with_name("single_loop.toml"), (), 32_000, 100_000)
MEDIUM = Shape("2×2, 3, 15, 100", Path(__file__).with_name("two_loops.toml"), (), 128_000, 300_000)
# What input bounds that bind on most ticks cost. The median's budget is not for such a run.
SATURATED = Shape("2×2, 3, 15, 100, saturated", FOUR_TANK,
                  ("controller.order=3", "controller.horizon=15", "controller.window=100",
                   "run.steps=300"), 128_000, math.inf)
PAPER = Shape("2×2, 4, 75, 300", FOUR_TANK, (), 1_000_000, 3_000_000)


@dataclass(frozen=True)
class Row:
    core: str
    scalar: str
    shape: Shape

    def label(self) -> str:
        return f"| {self.core} | {self.scalar} | {self.shape.name} |"

    def measure(self) -> list[int]:
        run = on_target(self.shape.scenario, ["--qemu", self.core], *self.shape.settings,
                        f"controller.precision={self.scalar}")
        text, data, bss = self.sections("loop")
        return [run["memory_bytes"] + data + bss, text + data, run["stack_bytes"],
                run["instructions"]["median"], run["instructions"]["max"],
                sum(self.sections("all")[:2])]

    def sections(self, use: str) -> list[int]:
        sizes = subprocess.check_output(
            ["arm-none-eabi-size", image(self.core, f"{use}_{self.scalar}")], text=True)
        return [int(size) for size in sizes.splitlines()[1].split()[:3]]

    def over_budget(self, figures: list[int]) -> list[str]:
        median_budget = self.shape.median_budget if self.core == "cortex-m7" else math.inf
        budgets = (self.shape.ram_budget, FLASH_BUDGET, STACK_BUDGET, median_budget)
        return [f"{self.label()} {name} is {figure:,}, over the budget of {budget:,}"
                for name, figure, budget in zip(FIGURES, figures, budgets) if figure > budget]

    def moved(self, figures: list[int], manual: str) -> list[str]:
        """A gain counts too, since a stale figure would hide the next regression."""
        cells = manual.partition(self.label())[2].partition("\n")[0]
        recorded = [int(cell.replace(",", "")) for cell in re.findall(r"[\d,]+", cells)]
        recorded += [0] * (len(FIGURES) - len(recorded))
        return [f"{self.label()} {name} is {new:,}, but the manual says {old:,}; "
                "if that is intended, run tests/firmware/measure.py --update"
                for name, new, old in zip(FIGURES, figures, recorded)
                if abs(new - old) > TOLERANCE * old]


ROWS = [Row("cortex-m7", "double", SMALL), Row("cortex-m7", "double", MEDIUM),
        Row("cortex-m7", "double", SATURATED), Row("cortex-m7", "double", PAPER),
        Row("cortex-m4", "float", SMALL), Row("cortex-m4", "float", MEDIUM)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--update", action="store_true", help="rewrite the manual's table")
    update = parser.parse_args().update

    for core in MACHINES:
        subprocess.run(["cmake", "--build", BUILD / core, "--target", "test_images"],
                       stdout=subprocess.DEVNULL, check=True)
    measured = {row: row.measure() for row in ROWS}
    table = HEADER + "".join(row.label() + "".join(f" {figure:,} |" for figure in figures) + "\n"
                             for row, figures in measured.items())
    print(table, end="")

    manual = MANUAL.read_text(encoding="utf-8")
    if update:
        manual = re.sub(re.escape(HEADER) + r"(\|.*\n)*", table, manual)
        MANUAL.write_text(manual, encoding="utf-8")
    faults = [fault for row, figures in measured.items()
              for fault in row.over_budget(figures) + row.moved(figures, manual)]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
