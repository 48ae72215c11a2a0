# shellcheck shell=bash
project_files -name '*.[ch]pp' -o -name '*.[ch]' | xargs -d '\n' clang-format --dry-run --Werror
