# shellcheck shell=bash
# The tests again under AddressSanitizer and UBSan, but for those labelled slow. Compiling takes most
# of the time, and -Og compiles about a third sooner than -O1.
cmake -S . -B build-sanitize --log-level=WARNING -DPEDDPC_SANITIZE=ON -DCMAKE_UNITY_BUILD=ON \
  -DCMAKE_UNITY_BUILD_BATCH_SIZE=24 -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS='-Og -g1 -D_GLIBCXX_ASSERTIONS'
cmake --build build-sanitize --parallel "$(nproc)"
ctest --test-dir build-sanitize --parallel "$(nproc)" --output-on-failure --no-tests=error \
  --label-exclude slow
