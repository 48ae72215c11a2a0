"""Builds the Python package's compiled module with CMake, which has the library's flags."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


def version() -> str:
    text = (ROOT / "CMakeLists.txt").read_text(encoding="utf-8")
    return str(re.findall(r"project\(peddpc\s+VERSION\s+([\d.]+)", text)[0])


class CMakeBuild(build_ext):
    def build_extension(self, extension: Extension) -> None:
        if shutil.which("cmake") is None:
            sys.exit("peddpc needs CMake 3.22 or later, and GCC or Clang, to build from source")
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        # A new folder each time, since a cache would remember another Python or compiler.
        with tempfile.TemporaryDirectory() as build:
            subprocess.run(["cmake", "-S", ROOT / "bindings/python/wheel", "-B", build,
                            "-DCMAKE_BUILD_TYPE=Release", f"-DPython3_EXECUTABLE={sys.executable}"],
                           check=True)
            subprocess.run(["cmake", "--build", build, "--config", "Release", "--parallel", jobs,
                            "--target", "peddpc_python"], check=True)
            shutil.copy(Path(build, "peddpc/python/peddpc/_native.abi3.so"), target)


setup(
    version=version(),
    packages=["peddpc"],
    package_dir={"": "bindings/python"},
    package_data={"peddpc": ["py.typed", "*.pyi"]},
    include_package_data=False,
    ext_modules=[Extension("peddpc._native", sources=[], py_limited_api=True)],
    cmdclass={"build_ext": CMakeBuild},
    # build/ is CMake's.
    options={"build": {"build_base": "build-wheel"}, "bdist_wheel": {"py_limited_api": "cp311"}},
)
