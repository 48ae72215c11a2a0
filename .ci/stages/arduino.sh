# shellcheck shell=bash
# The packed library, built by arduino-builder and run in QEMU.
./run --version >/dev/null
./run python -c ''

core=tests/arduino/hardware/peddpc/qemu/cores/qemu
tidy() {
  clang-tidy --quiet tests/arduino/checks.ino bindings/arduino/examples/*/*.ino $core/core.cpp -- \
    -xc++ -std=c++17 -isystem$core -Ibindings/arduino/src -I{solver,core}/include 2>&1 |
    sed '/ warnings\? generated\.$/d'
}
sketches() { ./run python -B tests/arduino/test_sketches.py "$1"; }

sketches UsualCore &
first=$!
status=0
sketches OtherCores || status=1
tidy || status=1
wait $first && ((status == 0))
