#!/usr/bin/env bash
# Runs N shards under GNU parallel, and merges them into FOLDER/merged:
#
#   scripts/parallel-shards.sh N FOLDER CONFIG... [FLAG of slpbench run...]
#
# GNU parallel takes its own options from $PARALLEL: "--jobs 2", say, or "--sshlogin a,b --workdir ."
# for machines that share the folder. Set SLPBENCH if the program is not on the PATH.
set -euo pipefail

if (($# < 3)); then
    echo "Usage: parallel-shards.sh N FOLDER CONFIG... [FLAG...]" >&2
    exit 2
fi
slpbench=${SLPBENCH:-slpbench}
count=$1
folder=$2
status=0
# Each job is a whole quoted command, so parallel finds no pattern of its own in a path.
for ((shard = 1; shard <= count; shard++)); do
    printf '%q ' "$slpbench" run "${@:3}" --shard "$shard/$count" -o "$folder/shard-$shard"
    printf '\0'
done | PARALLEL_SHELL=$BASH parallel --null || status=1
"$slpbench" merge "$folder"/shard-* -o "$folder/merged"
exit "$status"
