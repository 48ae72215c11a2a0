# shellcheck shell=bash
# The benchmark builds, and its own checks pass on a tiny case of each method. No time is judged.
./run bench --benchmark_filter='tiny|peak'
# Instructions are, against their budgets.
./run bench cost --budgets
./run bench python --repeats 1
