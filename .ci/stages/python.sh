# shellcheck shell=bash
# Debian's packages serve /usr/bin/python3, which need not be the first python3 on the PATH.
mapfile -t files < <(project_files -name '*.py')
/usr/bin/python3 -m flake8 --max-line-length 100 "${files[@]}"
/usr/bin/python3 -m mypy --config-file .ci/mypy.ini "${files[@]}"
