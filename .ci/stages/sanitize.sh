# shellcheck shell=bash
# The tests again under AddressSanitizer and UBSan, but for those labelled slow. -O1 builds and runs
# them in the least time overall.
cmake -S . -B build-sanitize --log-level=WARNING -DPEDDPC_SANITIZE=ON -DCMAKE_UNITY_BUILD=ON \
  -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS='-O1 -g1 -D_GLIBCXX_ASSERTIONS'
cmake --build build-sanitize --parallel "$(nproc)"
ctest --test-dir build-sanitize --parallel "$(nproc)" --output-on-failure --no-tests=error \
  --label-exclude slow
