# shellcheck shell=bash
# The order of the folders, as docs/development.md gives it.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/common.sh"

# includes_only_earlier TOP: the folders are the words in back quotes after the colon in its row of the manual.
includes_only_earlier() {
    local layers allowed=''
    layers=$(grep "^| \`$1/\`" "$root/docs/development.md" | sed 's/[^:]*://; s/\..*//' | grep -o '[a-z]\+')
    same "$(sort <<<"$layers")" "$(find "$root/$1" -mindepth 1 -maxdepth 1 -type d ! -name adapters ! -name measurements -printf '%f\n' | sort)"
    for layer in $layers; do
        allowed+="|$layer"
        same "$(grep -r '^#include "' "$root/$1/$layer" | grep -Ev "#include \"(${allowed#|})/" || true)" ''
    done
}

test_the_library_is_layered() {
    includes_only_earlier src
}

test_the_harness_is_layered() {
    includes_only_earlier bench
}

run_tests
