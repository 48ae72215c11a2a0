# shellcheck shell=bash
# Debian's packages serve /usr/bin/python3, which need not be the first python3 on the PATH.
project_files -name '*.py' -o -name '*.pyi' | xargs -d '\n' /usr/bin/python3 -m flake8 --max-line-length 100
# The package's tests pass it the wrong types on purpose, and the others are tests that import it.
project_files -name '*.py' ! -path './tests/python/*' ! -path './tests/gauntlet/*' \
  ! -path './tests/arduino/*' |
  xargs -d '\n' /usr/bin/python3 -m mypy --config-file .ci/mypy.ini
