"""The Cortex-M images in QEMU, and the library from other compilers. `.ci/run firmware` runs it."""

import json
import os
import platform
import re
import select
import signal
import subprocess
import time
import unittest
from pathlib import Path

from harness import BUILD, MACHINES, PATIENCE, PROGRAM, ROOT, image, on_target, peddpc, qemu
from measure import FOUR_TANK, SMALL, STACK_BUDGET

BOUNDED = ROOT / "examples" / "feedthrough_bounded.toml"
M7 = ["--qemu", "cortex-m7"]


def run_image(core: str, name: str, request: str = "") -> tuple[int, str]:
    done = subprocess.run(qemu(core, name), input=request, capture_output=True, text=True,
                          timeout=PATIENCE, check=False)
    return done.returncode, done.stdout


def figure(name: str, text: str) -> float:
    return float(re.findall(rf"^{name}\D*([\d.]+)", text, re.MULTILINE)[0])


class CortexM(unittest.TestCase):
    def probe(self, request: str, status: int, pattern: str) -> list[str]:
        outputs = []
        for core in MACHINES:
            result = run_image(core, "probe", request)
            self.assertEqual(result[0], status, result[1])
            self.assertRegex(result[1], pattern)
            outputs.append(result[1])
        return outputs

    def test_start_up_copies_data_and_runs_constructors(self) -> None:
        self.probe("s", 42, "^-25000000$")

    def test_systick_keeps_short_and_long_periods(self) -> None:
        for request, seconds in (("t", 3 * 0.001), ("T", 3 * 0.7)):
            for cycles in self.probe(request, 0, r"^\d+$"):
                self.assertAlmostEqual(int(cycles), 25e6 * seconds, delta=500)

    def test_a_fault_reports_where_it_happened(self) -> None:
        undefined_instruction = "cfsr=0x00010000"
        report = self.probe("u", 70, f"fault: .*{undefined_instruction}")[0]
        address = re.findall(r"pc=(\w+)", report)[0]
        function = subprocess.check_output(
            ["arm-none-eabi-addr2line", "-fe", image("cortex-m7", "probe"), address], text=True)
        self.assertEqual(function.split()[0], "main")

    def test_a_stack_overflow_and_an_assertion_report(self) -> None:
        self.probe("o", 70, "fault: .*stack overflow")
        self.probe("a", 70, r"assertion failed: request == 0 at .*probe.cpp:\d+")

    def test_an_image_that_allocates_does_not_link(self) -> None:
        done = subprocess.run(["cmake", "--build", BUILD / "cortex-m7", "--target", "uses_heap"],
                              capture_output=True, text=True, check=False)
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("undefined reference to `__wrap__Znwj'", done.stdout)

    def test_the_example_holds_its_setpoint(self) -> None:
        for core in MACHINES:
            status, report = run_image(core, "bare_metal")
            self.assertEqual((status, figure("steps", report), figure("misses", report)),
                             (0, 200, 0), report)
            self.assertAlmostEqual(figure("speed", report), 500, delta=10)


class Hil(unittest.TestCase):
    def test_output_bounds_and_each_precision_on_each_core(self) -> None:
        for core in MACHINES:
            for scalar in ("double", "float"):
                run = on_target(BOUNDED, ["--qemu", core], f"controller.precision={scalar}",
                                "run.steps=120")
                self.assertLessEqual(run["stack_bytes"], STACK_BUDGET)

    def test_the_most_channels_need_no_more_stack(self) -> None:
        def diagonal(value: float) -> str:
            return json.dumps([[value * (i == j) for j in range(16)] for i in range(16)])

        run = on_target(
            FOUR_TANK, M7, f"plant.A={diagonal(0.5)}", f"plant.B={diagonal(0.5)}",
            f"plant.C={diagonal(1)}", "plant.x0=0", "controller.order=1", "controller.horizon=2",
            "controller.window=80", f"controller.output_weight={diagonal(2)}",
            f"controller.input_weight={diagonal(0.1)}", "controller.input_min=-1",
            "controller.input_max=1", "controller.priming_min=-1", "controller.priming_max=1",
            "controller.output_max=0.5", "controller.excitation_level=inf", "setpoint.input=0.5",
            "setpoint.output=0.5", "run.steps=100")
        self.assertGreater(run["binding_ticks"], 0)
        self.assertLessEqual(run["stack_bytes"], STACK_BUDGET)

    def test_instruction_counts_repeat(self) -> None:
        first, second = (on_target(SMALL.scenario, M7, "run.steps=80") for _ in range(2))
        self.assertEqual(first["instructions"], second["instructions"])

    def test_a_controller_too_large_is_refused_with_both_sizes(self) -> None:
        done = peddpc("hil", FOUR_TANK, *M7, "--timeout", PATIENCE,
                      "--set", "controller.horizon=300", "--set", "controller.window=1000")
        self.assertEqual(done.returncode, 2)
        self.assertRegex(done.stderr, r"needs \d+ bytes .* has 41\d{5} bytes")

    def test_a_target_that_stops_is_quoted(self) -> None:
        done = peddpc("hil", FOUR_TANK, *M7, "--timeout", PATIENCE,
                      "--image", image("cortex-m7", "probe"))
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stderr, "the link closed.*assertion failed")

    def start_long_run(self, timeout: float) -> tuple[subprocess.Popen[str], int]:
        """Returns the program, and a descriptor that becomes readable when its QEMU ends."""
        program = self.enterContext(subprocess.Popen(
            [PROGRAM, "hil", FOUR_TANK, *M7, "--image", image("cortex-m7", "hil_image"),
             "--set", "run.steps=1000000", "--timeout", str(timeout)],
            stderr=subprocess.PIPE, text=True))
        self.addCleanup(program.kill)
        children = Path(f"/proc/{program.pid}/task/{program.pid}/children")
        while not (child := children.read_text()):
            self.assertIsNone(program.poll())
            time.sleep(0.01)
        emulator = os.pidfd_open(int(child))
        self.addCleanup(os.close, emulator)
        return program, emulator

    def test_a_frozen_target_times_out_and_is_ended(self) -> None:
        program, emulator = self.start_long_run(timeout=2)
        signal.pidfd_send_signal(emulator, signal.SIGSTOP)
        self.assertIn("timed out", program.communicate(timeout=PATIENCE)[1])
        self.assertEqual(program.returncode, 1)
        self.assertTrue(select.select([emulator], [], [], 0)[0])

    def test_killing_the_program_ends_qemu(self) -> None:
        program, emulator = self.start_long_run(timeout=PATIENCE)
        program.kill()
        self.assertTrue(select.select([emulator], [], [], PATIENCE)[0])


class OtherCompilers(unittest.TestCase):
    def assert_same_bits(self, *command: str | Path) -> None:
        master, slave = os.openpty()
        self.addCleanup(os.close, slave)
        target = self.enterContext(subprocess.Popen(command, stdin=master, stdout=master))
        self.addCleanup(target.kill)
        os.close(master)  # So that the link closes if the target dies.
        port = ["--port", os.ttyname(slave)]
        self.assertEqual(on_target(FOUR_TANK, port)["steps"], 1000)
        on_target(BOUNDED, port)
        on_target(SMALL.scenario, port, "controller.precision=float")

    def test_aarch64(self) -> None:
        self.assert_same_bits("qemu-aarch64", "-L", "/usr/aarch64-linux-gnu",
                              BUILD / "aarch64" / "bin" / "stdio_target")

    def test_clang(self) -> None:
        self.assert_same_bits(BUILD / "clang" / "bin" / "stdio_target")

    @unittest.skipUnless(platform.machine() == "x86_64", "the host is not x86-64")
    def test_a_processor_without_avx(self) -> None:
        self.assert_same_bits("qemu-x86_64", "-cpu", "Nehalem",
                              BUILD / "clang" / "bin" / "stdio_target")


class LinuxExample(unittest.TestCase):
    def run_loop(self, stop: signal.Signals | None) -> float:
        """Returns the ticks that went by."""
        with subprocess.Popen(BUILD / "bin" / "linux_loop", stdout=subprocess.PIPE,
                              text=True) as loop:
            assert loop.stdout
            self.assertIn("running", loop.stdout.readline())
            if stop:
                loop.send_signal(stop)
            report = loop.stdout.read()
        self.assertEqual(loop.returncode, 0)
        self.assertRegex(report, r"misses +\d+\n(.*\n)+jitter +median(.*\n)+pumps +0, 0\n")
        return figure("steps", report) + figure("skipped", report)

    def test_accounts_for_every_tick(self) -> None:
        self.assertEqual(self.run_loop(None), 10_000)

    def test_a_signal_stops_it_with_the_safe_input(self) -> None:
        for stop in (signal.SIGINT, signal.SIGTERM):
            self.assertLess(self.run_loop(stop), 10_000)


if __name__ == "__main__":
    unittest.main()
