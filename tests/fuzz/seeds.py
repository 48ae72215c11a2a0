"""Writes small MATLAB files or workbooks into a folder, for the fuzzer to start from.

    /usr/bin/python3 tests/fuzz/seeds.py mat|xlsx FOLDER
"""

import sys
import zipfile
from pathlib import Path

import numpy as np
import scipy.io

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tools"))
from binary_log_files import workbook_parts, write_mat_73, write_zip  # noqa: E402


def write_mat_seeds(folder: Path) -> None:
    ramp = np.arange(6.0)
    plain = {"t": ramp, "u": ramp.astype(np.int16), "y": ramp**2, "Ts": 0.5, "m": np.eye(3, 2)}
    nested = {"run": plain, "cells": np.array([ramp, "text"], dtype=object), "z": 1j * ramp}
    scipy.io.savemat(folder / "4.mat", plain, format="4")
    scipy.io.savemat(folder / "plain.mat", plain)
    scipy.io.savemat(folder / "nested.mat", nested)
    scipy.io.savemat(folder / "packed.mat", nested, do_compression=True)
    write_mat_73(folder / "73.mat", {"u": ramp, "y": ramp**2})


def write_xlsx_seeds(folder: Path) -> None:
    head = '<row r="2"><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="s"><v>2</v></c></row>'
    rows = "".join(
        f'<row><c s="1"><v>45000.{k}</v></c><c><v>{k}.125</v></c>'
        f'<c r="C{k + 3}" t="inlineStr"><is><t>{k} V</t></is></c></row>'
        for k in range(4)
    )
    parts = workbook_parts(head + rows)
    write_zip(folder / "packed.xlsx", parts, zipfile.ZIP_DEFLATED)
    # Its length chooses what the harness asks for.
    for padding in range(4):
        (folder / f"parts{padding}").write_text("\f".join(parts.values()) + " " * padding)


if __name__ == "__main__":
    {"mat": write_mat_seeds, "xlsx": write_xlsx_seeds}[sys.argv[1]](Path(sys.argv[2]))
