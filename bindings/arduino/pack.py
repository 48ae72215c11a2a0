"""Packs the library as a zip file for the Arduino IDE and PlatformIO. It needs only Python."""

import argparse
import posixpath
import re
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
LAYERS = ("solver", "core")
# Those that need Eigen or an x86 processor, and the C API.
LEFT_OUT = re.compile(r"peddpc/controller\.hpp|peddpc\.h|.*/(avx\w+|c_api\w*|c_calls)\.\w+")
KERNELS = "simd/baseline.cpp"
# Where the private files go. A board's builder has only the library's src on its include path.
PRIVATE = "peddpc/source/"
UNIT = """// Compiles a part of the library. Written by pack.py.
#include "peddpc/arduino/requirements.hpp"
#if defined(PEDDPC_BOARD_WILL_DO)
{options}#include "peddpc/arduino/arithmetic.hpp"
{includes}#endif
"""

# Texts, by their path.
Files = dict[str, str]


def files_under(*folders: Path) -> Files:
    return {path.relative_to(folder).as_posix(): path.read_text(encoding="utf-8")
            for folder in folders for path in sorted(folder.rglob("*.*"))
            if path.suffix in (".h", ".hpp", ".cpp", ".ino")}


def library_files(kind: str) -> Files:
    files = files_under(*(ROOT / layer / kind for layer in LAYERS))
    return {name: text for name, text in files.items() if not LEFT_OUT.fullmatch(name)}


def packed_name(name: str) -> str:
    """A builder compiles every .cpp that it finds, and these are compiled through the units."""
    return PRIVATE + re.sub(r"\.cpp$", ".ipp", name)


def with_packed_includes(name: str, private: Files) -> str:
    def resolve(include: re.Match[str]) -> str:
        beside = posixpath.normpath(posixpath.join(posixpath.dirname(name), include[1]))
        for candidate in (beside, include[1]):
            if candidate in private:
                return f'#include "{packed_name(candidate)}"'
        return include[0]

    return re.sub(r'^#include "(.*)"', resolve, private[name], flags=re.M)


def units(sources: list[str]) -> Files:
    """Few files compile several times sooner. Those that CMake keeps apart stay apart."""
    rules = (ROOT / "core/CMakeLists.txt").read_text(encoding="utf-8")
    apart = re.findall(r"src/(\S+)", rules[rules.index("set_source_files_properties"):])
    groups: dict[str, list[str]] = {}
    for name in sources:
        unit = name.replace("/", "_") if name in (*apart, KERNELS) else "library.cpp"
        groups.setdefault(unit, []).append(name)
    return {f"peddpc_{unit}": UNIT.format(
        options="#define PEDDPC_HOT\n" if KERNELS in names else "",
        includes="".join(f'#include "{packed_name(name)}"\n' for name in names))
        for unit, names in groups.items()}


def contents() -> Files:
    private = library_files("src")
    source = (files_under(HERE / "src") | library_files("include")
              | {packed_name(name): with_packed_includes(name, private) for name in private}
              | units([name for name in private if name.endswith(".cpp")]))
    version = re.findall(r"project\(peddpc VERSION (\S+)",
                         (ROOT / "CMakeLists.txt").read_text(encoding="utf-8"))[0]
    return ({f"src/{name}": text for name, text in source.items()}
            | {f"examples/{name}": text for name, text in files_under(HERE / "examples").items()}
            | {path.name: path.read_text(encoding="utf-8").replace("@VERSION@", version)
               for path in (HERE / "library.properties", HERE / "library.json", ROOT / "LICENSE")})


def main() -> None:
    parser = argparse.ArgumentParser(prog="run arduino", description=__doc__)
    parser.add_argument("zip", nargs="?", type=Path, default=ROOT / "build/peddpc-arduino.zip",
                        help="the file to write; by default build/peddpc-arduino.zip")
    path = parser.parse_args().zip
    files = contents()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with zipfile.ZipFile(path, "w") as archive:
            for name, text in files.items():
                entry = zipfile.ZipInfo(f"peddpc/{name}")  # Undated, so that the bytes repeat.
                entry.external_attr = 0o100644 << 16
                archive.writestr(entry, text, zipfile.ZIP_DEFLATED)
    except OSError as error:
        parser.error(f"{path} cannot be written ({error.strerror}); choose another path")
    print(path)


if __name__ == "__main__":
    main()
