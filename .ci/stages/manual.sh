# shellcheck shell=bash
# The manual's commands and scenarios run and print what it shows, and its links lead somewhere.
./run --version >/dev/null
./run python -B tests/manual/run_examples.py
