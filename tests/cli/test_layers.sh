# shellcheck shell=bash
# The order of the folders, as docs/architecture.md draws it.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

# includes_only_earlier TOP INDENT: its folders are the words at that indent in the picture, from the bottom up.
includes_only_earlier() {
    local layers allowed=''
    layers=$(sed -n '/^bench\/ /,/^```/p' "$root/docs/architecture.md" | sed -nE "s/^.{$(($2 - 2))}  ([a-z]+) .*/\1/p" | tac)
    same "$(sort <<<"$layers")" "$(find "$root/$1" -mindepth 1 -maxdepth 1 -type d ! -name adapters ! -name external ! -name measurements -printf '%f\n' | sort)"
    for layer in $layers; do
        allowed+="|$layer"
        same "$(grep -r '^#include "' "$root/$1/$layer" | grep -Ev "#include \"(${allowed#|})/" || true)" ''
    done
}

test_the_library_is_layered() {
    includes_only_earlier src 53
}

test_the_harness_is_layered() {
    includes_only_earlier bench 2
}

run_tests
