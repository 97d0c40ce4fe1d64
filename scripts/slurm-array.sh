#!/usr/bin/env bash
# Runs one shard for each task of a Slurm job array, in a folder that all nodes can reach:
#
#   sbatch --array=1-8 scripts/slurm-array.sh 8 shards paper
#   slpbench merge shards/* -o results
#
# The first argument is the number of shards. It is not read off the array, so that `--array=3,5`
# redoes just those two; a task that is requeued or resubmitted resumes. The arguments after the
# folder go to `slpbench run`. Set SLPBENCH if the program is not on the PATH.
#
# Each task asks for the default memory_mb of 4096 and a little more. For another limit, or for
# --jobs, give sbatch a --mem of your own.
#
#SBATCH --job-name=slpbench
#SBATCH --ntasks=1
#SBATCH --mem=4608M
#SBATCH --requeue
set -euo pipefail

if (($# < 3)) || [[ -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
    echo "Usage: sbatch --array=1-N slurm-array.sh N FOLDER CONFIG... [FLAG...]" >&2
    exit 2
fi
exec "${SLPBENCH:-slpbench}" run "${@:3}" --shard "$SLURM_ARRAY_TASK_ID/$1" -o "$2/shard-$SLURM_ARRAY_TASK_ID"
