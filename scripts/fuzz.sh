#!/usr/bin/env bash
# Fuzzes the readers with libFuzzer under ASan and UBSan:
#
#   scripts/fuzz.sh [SECONDS [slp|config|csv...]]
#
# The corpus, and any input that fails, are kept in build/fuzz/.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/setup.sh"

seconds=${1:-600}
targets=("${@:2}")
((${#targets[@]} > 0)) || targets=(slp config csv)
require "${build_needs[@]}" clang:command:clang libclang-rt-dev:package:libclang-rt-dev
build build/fuzz fuzzers -DCMAKE_C_COMPILER=clang -DSLPI_FUZZ=ON -DCMAKE_BUILD_TYPE=RelWithDebInfo

declare -A seeds=([slp]="data/programs data/traces" [config]="configs" [csv]="data/baseline")
for target in "${targets[@]}"; do
    corpus=$root/build/fuzz/corpus-$target
    mkdir -p "$corpus"
    read -r -a folders <<<"${seeds[$target]}"
    "$root/build/fuzz/fuzz_$target" -max_total_time="$seconds" -max_len=2048 -timeout=25 -rss_limit_mb=4096 \
        -dict="$root/tests/fuzz/words.dict" -artifact_prefix="$root/build/fuzz/$target-" -print_final_stats=1 \
        "$corpus" "${folders[@]/#/$root/}"
done
