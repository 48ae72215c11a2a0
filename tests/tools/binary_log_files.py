"""Writes the MATLAB files and workbooks that SciPy and openpyxl cannot."""

import zipfile
from pathlib import Path
from typing import Any

import h5py
import numpy as np


def mark_as_mat_73(path: Path) -> None:
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


def write_mat_73(path: Path, variables: dict[str, Any]) -> None:
    """Version 7.3 is HDF5 after a header, with the dimensions in reverse."""
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, values in variables.items():
            data = np.reshape(values, (len(values), -1)).T
            dataset = file.create_dataset(name, data=data, compression="gzip")
            dataset.attrs["MATLAB_class"] = np.bytes_("double")
    mark_as_mat_73(path)


def workbook_parts(rows: str) -> dict[str, str]:
    """One sheet with this XML. Style 1 is a date, and strings 0 to 2 are "at", "u" and "y"."""
    files = {"worksheet": "worksheets/sheet1", "styles": "styles", "sharedStrings": "sharedStrings"}
    links = "".join(f'<Relationship Id="{kind}" Type="/{kind}" Target="{file}.xml"/>'
                    for kind, file in files.items())
    return {
        "xl/_rels/workbook.xml.rels": f"<Relationships>{links}</Relationships>",
        "xl/workbook.xml": '<x:workbook><x:sheet name="Log" r:id="worksheet"/></x:workbook>',
        "xl/styles.xml": '<styleSheet><numFmt numFmtId="164" formatCode="[$-409]d/m/yy h:mm"/>'
                         '<cellXfs><xf/><xf numFmtId="164"/></cellXfs></styleSheet>',
        "xl/sharedStrings.xml": "<sst><si><r><t>a</t></r><r><t>t</t></r></si><si><t>u</t>"
                                "<rPh><t>yu</t></rPh></si><si><t>y</t></si></sst>",
        "xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
    }


def write_zip(path: Path, parts: dict[str, str], method: int = zipfile.ZIP_STORED) -> None:
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
