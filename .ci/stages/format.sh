# shellcheck shell=bash
project_files -name '*.[ch]pp' -o -name '*.[ch]' -o -name '*.ino' | xargs -d '\n' clang-format --dry-run --Werror
