"""Runs what `.ci/run windows` has built under Wine, and compares it with the Linux build."""

import json
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build/windows"
SYSTEMS: dict[str, list[str | Path]] = {"linux": [ROOT / "build/bin/peddpc"],
                                        "windows": ["wine", BUILD / "prefix/bin/peddpc.exe"]}
COLUMNS = ("--inputs", "u1,u2", "--outputs", "y1,y2")


def run(*command: str | Path, cwd: Path = ROOT) -> subprocess.CompletedProcess[bytes]:
    return subprocess.run(command, cwd=cwd, stdin=subprocess.DEVNULL, capture_output=True,
                          timeout=600, check=False)


class Library(unittest.TestCase):
    def test_c_and_cpp_programs_end_where_the_linux_one_does(self) -> None:
        expected = run(BUILD / "linux_loop").stdout
        self.assertIn(b"optimal", expected)
        for program in ("consumer/cpp_loop.exe", "consumer/c_loop.exe", "prefix/bin/dll_loop.exe"):
            done = run("wine", BUILD / program)
            self.assertEqual((done.returncode, done.stdout.split()), (0, expected.split()), program)


class Program(unittest.TestCase):
    def setUp(self) -> None:
        self.work = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for system in SYSTEMS:
            shutil.copytree(ROOT / "examples", self.work / system)

    def on(self, system: str, *words: str, status: int = 0) -> subprocess.CompletedProcess[bytes]:
        done = run(*SYSTEMS[system], *words, cwd=self.work / system)
        self.assertEqual(done.returncode, status, (system, words, done.stderr))
        return done

    def assert_same_file(self, name: str, *words: str) -> None:
        for system in SYSTEMS:
            self.on(system, *words, name)
        linux, windows = ((self.work / system / name).read_bytes() for system in SYSTEMS)
        self.assertTrue(linux and linux == windows, words)

    def test_every_example_gives_the_same_run_file(self) -> None:
        for scenario in sorted((ROOT / "examples").glob("*.toml")):
            self.assert_same_file("run.csv", "simulate", scenario.name, "--csv")
        for name in ("heater.toml", "auto_heater.toml"):
            self.assert_same_file("run.csv", "simulate", name, "--set",
                                  "controller.precision=float", "--csv")

    def test_a_sweep_on_threads(self) -> None:
        self.assert_same_file("bands.csv", "sweep", "auto_heater.toml", "--seeds", "4", "--csv")

    def test_from_a_log_to_a_sketch(self) -> None:
        tuned = [json.loads(self.on(system, "tune", "heater_log.csv", *COLUMNS, "--method", "auto",
                                    "--json", "--report", "t.html", "-o", "c.toml").stdout)
                 for system in SYSTEMS]
        self.assertAlmostEqual(tuned[0]["hold_error"] / tuned[1]["hold_error"], 1, delta=0.05)
        self.assert_same_file("replay.csv", "replay", "c.toml", "heater_log.csv", *COLUMNS, "--csv")
        for _ in range(2):  # The second reads the header back, and replaces it.
            self.on("windows", "generate", "c.toml", "--arduino", "-o", "Öl\\Heater")
        self.assertTrue((self.work / "windows/Öl/Heater/Heater.ino").exists())

    def test_logs_in_every_encoding_under_a_name_in_no_code_page(self) -> None:
        text = (ROOT / "examples/heater_log.csv").read_text().replace("y1", "Tür €")
        expected = None
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"):
            (self.work / "windows/温度 é.csv").write_text(text, encoding=encoding, newline="\r\n")
            listed = self.on("windows", "check", "温度 é.csv").stdout
            self.assertIn("Tür €".encode(), listed)
            self.assertEqual(listed, expected := expected or listed)
        self.on("windows", "check", "温度 é.csv", "--inputs", "u1,u2", "--outputs", "Tür €")
        self.assert_same_file("結果.csv", "simulate", "auto_heater.toml", "--csv")

    def test_a_device_is_written_to(self) -> None:
        self.on("windows", "simulate", "auto_heater.toml", "--csv", "NUL", "--report", "NUL")

    def test_refusals_name_their_cause(self) -> None:
        (self.work / "windows/log.mat").write_bytes(b"MATLAB 5.0 MAT-file".ljust(128))
        for words, cause in ((("simulate", "none.toml"), b"none.toml: cannot be read"),
                             (("simulate", "heater.toml", "--csv", "no/a"), b"cannot be written"),
                             (("check", "log.mat"), b"cannot read on Windows"),
                             (("hil", "heater.toml"), b"unknown command")):
            self.assertIn(cause, self.on("windows", *words, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
