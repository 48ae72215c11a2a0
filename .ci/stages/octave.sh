# shellcheck shell=bash
# The MEX file and its class in Octave, and the manual's examples for them.
./run --version >/dev/null
./run octave --norc --eval \
  "[passed, all] = test('tests/octave/package.tst', 'quiet', stdout), exit(passed < max(all, 1))"
