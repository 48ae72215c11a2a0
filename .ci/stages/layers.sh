# shellcheck shell=bash
# Includes point one way: solver <- core <- platform <- tools <- the rest. Eigen stays out of the
# compiled library, and the examples use the public API alone.
mapfile -t files < <(project_files -name '*.[ch]' -o -name '*.[ch]pp')
awk '
  function folder(path) { return substr(path, 1, index(path, "/") - 1) }
  function rank(path) { return folder(path) in ranks ? ranks[folder(path)] : 5 }
  function refuse(reason) {
    print FILENAME ":" FNR ": must not include " header ": " reason
    failed = 1
  }

  BEGIN {
    ranks["solver"] = 1; ranks["core"] = 2; ranks["platform"] = 3; ranks["tools"] = 4
    # For each way to name a file, the lowest layer that has one of that name.
    for (i = 1; i < ARGC; ++i) {
      name = ARGV[i]
      do {
        if (!(name in lowest) || rank(ARGV[i]) < lowest[name]) lowest[name] = rank(ARGV[i])
      } while (sub(/^[^\/]*\//, "", name))
    }
  }

  /^ *# *include/ {
    split($0, parts, /["<>]/)
    header = name = parts[2]
    gsub(/\.\.\//, "", name)
    if (name in lowest && lowest[name] > rank(FILENAME)) refuse("it is in a higher layer")
    if (name ~ /^Eigen\// && rank(FILENAME) <= 2 && FILENAME != "core/include/peddpc/controller.hpp")
      refuse("the library is compiled without Eigen")
    if (folder(FILENAME) == "examples" && header ~ /detail\/|\.\.\//) refuse("it is not public")
  }

  END { exit failed }' "${files[@]}"
