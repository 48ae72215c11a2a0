"""MATLAB files and workbooks, written by SciPy, h5py and openpyxl and read by the program.

    PEDDPC_PROGRAM=build/bin/peddpc /usr/bin/python3 tests/tools/test_binary_logs.py Mat Xlsx
"""

import datetime
import json
import os
import struct
import subprocess
import tempfile
import unittest
import zlib
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import openpyxl
import scipy.io
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

from binary_log_files import mark_as_mat_73, workbook_parts, write_mat_73, write_zip

# Too short to be analysed, which keeps these tests quick. It is still read and summed up.
U = np.array([1.0, 3, 2, 7, 4, 5, 9, 6])
Y = np.array([2.125, 3.375, 2.625, 4.875, 5.125, 4.375, 6.625, 7.875])
T = 0.25 * np.arange(8)


class LogTest(unittest.TestCase):
    name = "log"

    def setUp(self) -> None:
        self.path = Path(self.enterContext(tempfile.TemporaryDirectory())) / self.name

    def check(self, *options: str) -> Any:
        words = [os.environ["PEDDPC_PROGRAM"], "check", str(self.path), "--json", *options]
        return json.loads(subprocess.run(words, capture_output=True, check=False).stdout)

    def expect(self, u: str, y: str, sample_time: float | None, *options: str) -> Any:
        result = self.check("--inputs", u, "--outputs", y, *options)
        self.assertEqual(result.get("samples"), len(U), result)
        self.assertEqual(result["sample_time"], sample_time)
        for channel, values in (result["inputs"][0], U), (result["outputs"][0], Y):
            self.assertEqual((channel["min"], channel["max"]), (values.min(), values.max()))
            self.assertAlmostEqual(channel["mean"], values.mean())
        return result


class Mat(LogTest):
    name = "log.mat"

    def test_vectors_in_every_version(self) -> None:
        variables = {"note": "run 1", "y": Y.astype(np.float32), "u": U.astype(np.int16), "tout": T}
        for options in {"format": "4"}, {"oned_as": "column"}, {"do_compression": True}:
            with self.subTest(options):
                scipy.io.savemat(self.path, variables, **options)
                self.expect("u", "y", 0.25)
        write_mat_73(self.path, {"u": U, "data": np.column_stack([Y, Y]), "time": T})
        self.expect("u", "data.2", 0.25)

    def test_a_matrix_either_way_up(self) -> None:
        for matrix in np.column_stack([T, U, Y]), np.vstack([T, U, Y]):
            scipy.io.savemat(self.path, {"gain": 3, "data": matrix})
            self.expect("2", "3", 0.25)

    def test_structures_cells_and_a_stated_sample_time(self) -> None:
        cells = np.array([U, "text"], dtype=object)
        run = {"signals": {"values": Y.reshape(1, 1, -1)}, "Ts": 0.1}
        for packed in False, True:
            scipy.io.savemat(self.path, {"c": cells, "run": run}, do_compression=packed)
            self.expect("c{1}", "run.signals.values", 0.1)

    def test_vectors_of_other_lengths(self) -> None:
        scipy.io.savemat(self.path, {"t": np.arange(20), "u": U, "y": Y, "z": 1j * Y})
        self.expect("u", "y", None)
        self.assertIn('"u" has 8 values, but "t" has 20',
                      self.check("--inputs", "u", "--outputs", "t")["error"])
        self.assertIn("Not read: z", self.check("--inputs", "u", "--outputs", "z")["error"])
        listed = [(column["name"], column["values"]) for column in self.check()["columns"]]
        self.assertEqual(listed, [("t", 20), ("u", 8), ("y", 8)])

    def test_vectors_with_times_of_their_own(self) -> None:
        twice = {"t_u": np.arange(16) / 8, "u": np.repeat(U, 2)}
        scipy.io.savemat(self.path, {**twice, "t_y": T, "y": Y})
        self.expect("u", "y", 0.25)

    def test_damage_is_refused(self) -> None:
        scipy.io.savemat(self.path, {"u": U, "y": Y}, format="4")
        version_4 = self.path.read_bytes()
        scipy.io.savemat(self.path, {"u": U, "y": Y}, do_compression=True)
        whole = self.path.read_bytes()
        for damaged in version_4[:-9], whole[:-9], whole[:-1] + bytes([whole[-1] ^ 1]), whole[:50]:
            self.path.write_bytes(damaged)
            self.assertIn("damaged or incomplete", self.check()["error"])

    def test_limits_hold_for_compressed_content(self) -> None:
        packer = zlib.compressobj()
        first, next_megabyte = (packer.compress(bytes(10**6)) + packer.flush(zlib.Z_FULL_FLUSH)
                                for _ in range(2))
        packed = first + 500 * next_megabyte
        head = b"MATLAB 5.0 MAT-file".ljust(124) + b"\x00\x01IM"
        self.path.write_bytes(head + struct.pack("<II", 15, len(packed)) + packed)
        self.assertIn("limit of 400 MB when unpacked", self.check()["error"])
        with h5py.File(self.path, "w", userblock_size=512) as file:
            data = file.create_dataset("u", (1, 10**10), "f8", compression="gzip")
            data.attrs["MATLAB_class"] = np.bytes_("double")
        mark_as_mat_73(self.path)
        self.assertIn("limit of 50000000 numbers", self.check()["error"])


class Xlsx(LogTest):
    name = "log.xlsx"

    def save(self, sheets: dict[str, list[list[Any]]]) -> None:
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
            for cell in sheet["C"]:
                cell.number_format = '#,##0.0 "deg"'
        book.save(self.path)

    def test_a_table_below_a_title(self) -> None:
        rows = [[None, u, y, t] for t, u, y in zip(T, U, Y)]
        head: list[list[Any]] = [["Step test"], [], [None, "u", "y\n(<&>)", "time"]]
        self.save({"Log": head + rows})
        result = self.expect("u", "y", 0.25)
        self.assertEqual(result["outputs"][0]["name"], "y (<&>)")
        self.assertNotIn("line", " ".join(result["warnings"]))
        self.expect("2", "3", 0.25)

    def test_dates_times_and_durations(self) -> None:
        steps = [datetime.timedelta(seconds=86395 + 1.5 * k) for k in range(8)]
        dates = [datetime.datetime(2024, 2, 28) + step for step in steps]
        forms: list[list[Any]] = [dates, [date.time() for date in dates], steps]
        for times in forms:
            self.save({"Log": [["at", "u", "y"], *map(list, zip(times, U, Y))]})
            self.assertNotIn("split", " ".join(self.expect("u", "y", 1.5)["warnings"]))

    def test_dates_from_1904_meet_those_of_another_file(self) -> None:
        dates = [datetime.datetime(2024, 2, 28, 12, minute) for minute in range(8)]
        other = self.path.with_name("inputs.csv")
        other.write_text("at,u\n" + "".join(f"{at},{u}\n" for at, u in zip(dates, U)))
        for epoch in CALENDAR_WINDOWS_1900, CALENDAR_MAC_1904:
            book = openpyxl.Workbook()
            book.epoch = epoch
            for row in [("at", "y"), *zip(dates, Y)]:
                book.active.append(row)
            book.save(self.path)
            self.expect("u", "y", 60, str(other))

    def test_dates_in_the_formats_of_east_asia(self) -> None:
        head = "<row>" + "".join(f'<c t="s"><v>{i}</v></c>' for i in range(3)) + "</row>"
        rows = "".join(f'<row><c s="1"><v>{45000 + k / 1440}</v></c><c><v>{u}</v></c>'
                       f"<c><v>{y}</v></c></row>" for k, (u, y) in enumerate(zip(U, Y)))
        for number in 31, 55, 58:
            parts = workbook_parts(head + rows)
            parts["xl/styles.xml"] = f'<s><cellXfs><xf/><xf numFmtId="{number}"/></cellXfs></s>'
            write_zip(self.path, parts)
            self.expect("u", "y", 60)

    def test_the_choice_of_a_sheet(self) -> None:
        rows = [[u, y] for u, y in zip(U, Y)]
        self.save({"Notes": [["by Kim"]], "Old": [["a", "b"], [1, 2]], "New": [["u", "y"], *rows]})
        self.assertIn('read the sheet "New"', " ".join(self.expect("u", "y", None)["warnings"]))
        self.expect("1", "2", None, "--sheet", "new")
        self.assertEqual(self.check()["columns"][0]["name"], "a")
        self.assertIn('"Notes", "Old", "New"', self.check("--sheet", "4")["error"])

    def test_text_pasted_into_one_column(self) -> None:
        self.save({"Log": [["u,y"], *([f"{u},{y}"] for u, y in zip(U, Y))]})
        self.expect("u", "y", None)

    def test_the_xml_of_other_writers(self) -> None:
        head = "".join(f'<c t="s"><v>{i}</v></c>' for i in range(3))
        rows = (f'<c s="1"><v>{45000 + k / 24}</v></c><c><f>A1</f><v>{U[k]}</v></c>'
                f'<c t="inlineStr"><is><t>{Y[k]} V</t></is></c>' for k in range(8))
        write_zip(self.path, workbook_parts("".join(f"<row>{row}</row>" for row in [head, *rows])))
        self.expect("u", "y", 3600)

    def test_damage_and_excess_are_refused(self) -> None:
        write_zip(self.path, workbook_parts("<row><c><v>1</v></c><c><v>2</v></c></row>"))
        whole = self.path.read_bytes()
        size = whole.rindex(b"PK\x01\x02") + 24
        for content, message in [
            (whole[:-30], "damaged"),
            (whole.replace(b"<v>2", b"<v>3"), "damaged"),
            (whole[:size] + struct.pack("<I", 20) + whole[size + 4:], "damaged"),
            (whole[:size] + struct.pack("<I", 2**31) + whole[size + 4:], "400 MB when unpacked"),
        ]:
            self.path.write_bytes(content)
            self.assertIn(message, self.check()["error"])
        write_zip(self.path, {"log.csv": "1,2"})
        self.assertIn("not an .xlsx workbook", self.check()["error"])


class WithoutMat(LogTest):
    def test_it_says_what_to_install(self) -> None:
        scipy.io.savemat(self.path, {"u": U}, appendmat=False)
        self.assertIn("install libmatio-dev", self.check()["error"])


class WithoutXlsx(LogTest):
    def test_it_says_what_to_install(self) -> None:
        openpyxl.Workbook().save(self.path)
        self.assertIn("install libzip-dev", self.check()["error"])


if __name__ == "__main__":
    unittest.main()
