# shellcheck shell=bash
# The benchmark builds, and its own checks pass on a tiny case of each method. No time is judged.
./run bench --benchmark_filter='tiny|peak'
./run bench python --repeats 1
