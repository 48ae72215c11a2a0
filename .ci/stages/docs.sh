# shellcheck shell=bash
# Compiles each block of the manual that is fenced as c or cpp.
blocks=$(mktemp -d)
trap 'rm -rf "$blocks"' EXIT

project_files -name '*.md' | while read -r page; do
  awk -v stem="$blocks/${page//\//_}" '
    /^```/ && file { close(file); file = ""; next }
    /^```(c|cpp)$/ {
      file = stem "_" FNR "." substr($0, 4)
      printf "#line %d \"%s\"\n", FNR + 1, FILENAME >file
      next
    }
    file { print >file }' "$page"
done

options=(-fsyntax-only -Wall -Wextra -Wpedantic -Werror -isystem/usr/include/eigen3
  -I{solver,core,platform,platform/linux}/include)
cc -std=c99 "${options[@]}" "$blocks"/*.c
printf '%s\0' "$blocks"/*.cpp | xargs -0 -n 1 -P "$(nproc)" c++ -std=c++17 "${options[@]}"
