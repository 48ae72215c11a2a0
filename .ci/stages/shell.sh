# shellcheck shell=bash
project_files -name '*.sh' -o -name run | xargs -d '\n' shellcheck --external-sources
