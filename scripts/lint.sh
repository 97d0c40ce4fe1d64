#!/usr/bin/env bash
# clang-format and clang-tidy on all C, shellcheck on all scripts, and flake8 and mypy on Python.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"
cd "$root"

require "${build_needs[@]}" "${test_needs[@]}" git:command:git "${lint_needs[@]}"

git ls-files -z '*.c' '*.h' '*.cpp' | xargs -0 clang-format --dry-run --Werror
git ls-files -z '*.sh' .ci/run | xargs -0 shellcheck --external-sources

# Those from before Python was checked are let be. Tests need no types.
unchecked='^(examples/entrant/(mine|uipoly)|scripts/(mutate|update-claims)|tests/cli/printers|.*bench/measurements/speed/tables)\.py$'
unchecked+='|adapters/(common|run_(form|giac|pari|singular|sympy))\.py$'
mapfile -t python < <(git ls-files '*.py' | grep -Ev "$unchecked")
for file in "${python[@]}"; do
    flake8 --max-line-length 130 "$file"
    [[ $file == tests/* ]] || mypy --strict --follow-imports silent --cache-dir build/mypy --no-error-summary "$file"
done

flags=(-std=c11 -D_GNU_SOURCE -Iinclude -Isrc -Ibench -Itests -DSLPI_HAVE_X86_PATHS -DHAVE_NTL
    '-DDATA_DIR="data"' '-DSOURCE_DIR="."')
# Huge pages save the analyser a tenth of its time.
export GLIBC_TUNABLES=glibc.malloc.hugetlb=1
tidy() {
    xargs -0 -P "$(nproc)" -I FILE clang-tidy --quiet FILE -- "${flags[@]}" "$@" 2>&1 |
        { grep -v ' generated\.$' || true; }
}
# fmpz_spoly's header is only in its author's own FLINT.
git ls-files -z '*.c' ':!bench/external/spoly.c' | tidy
if [[ $(uname -m) == x86_64 ]]; then
    git ls-files -z 'src/kernel/lanes/*.c' | tidy -DSLPI_PATH_AVX2 -mavx2 -mfma
    git ls-files -z 'src/kernel/lanes/*.c' | tidy -DSLPI_PATH_AVX512 -mavx512f -mavx512dq -mavx512ifma
fi
