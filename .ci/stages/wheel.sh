# shellcheck shell=bash
# Every way to pip-install the Python package, each outside the checkout and without the network.
# It compiles the library twice, side by side.
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CMAKE_BUILD_PARALLEL_LEVEL=1 PIP_NO_INDEX=1 PIP_CACHE_DIR=$work/cache

# Shows a command's output only if it fails, and keeps it in a file.
logged() {
  "${@:2}" >"$1" 2>&1 || { cat "$1" && echo "failed: ${*:2}" && false; } >&2
}

# install NAME WHAT puts it into a new environment, and closes a loop there.
install() {
  /usr/bin/python3 -m venv --system-site-packages --without-pip "$1"
  logged "$1.log" "$1/bin/python" -m pip install --verbose --no-build-isolation "$2"
  "$1/bin/python" -I "$root/tests/python/installed.py" >"$1.txt"
}

# Only the library and the module, from the log of a build.
built_little() {
  grep -oE 'CMakeFiles/[a-z_]+\.dir' "$1" | sort -u |
    diff - <(printf 'CMakeFiles/%s.dir\n' peddpc peddpc_python)
}

from_sdist() {
  logged sdist-build.log /usr/bin/python3 -m build --no-isolation --sdist --outdir dist source
  install sdist dist/peddpc-*.tar.gz
  built_little sdist.log
  # pip keeps the wheel that it built on the way.
  install wheel "$(find cache -name 'peddpc-*-cp311-abi3-*.whl')"
  MYPYPATH='' wheel/bin/python -m mypy.stubtest --mypy-config-file "$root/.ci/mypy.ini" peddpc._native
}

# With flags that must not reach the arithmetic.
from_git() {
  CXXFLAGS='-march=native -ffast-math' install git "git+file://$work/source"
  built_little git.log
}

# A repository of its own, since the checkout may be none, or may have changes.
project_files -true | tar -cT - | tar -x -C "$work" --one-top-level=source
cd "$work" || exit
git -C source init --quiet --initial-branch=main
git -C source add .
git -C source -c user.name=ci -c user.email= commit --quiet --message=Sources

from_git &
first=$!
from_sdist &
status=0
wait $! || status=1
wait $first && ((status == 0)) && diff sdist.txt wheel.txt && diff sdist.txt git.txt
