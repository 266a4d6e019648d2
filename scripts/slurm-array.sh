#!/bin/bash
# A Slurm array job that runs one shard of `plait bench` in each task.
#
#   sbatch --array=1-N [SBATCH OPTIONS] scripts/slurm-array.sh RESULTS_DIR [BENCH OPTIONS] PATH...
#   plait report RESULTS_DIR/*.jsonl --html report.html
#
# Submitting the same command again resumes every shard. To repeat only some, give the total as well:
# `PLAIT_SHARDS=N sbatch --array=3,7 ...`. PLAIT names the executable if it is not on the PATH.
# Each task makes as many runs at a time as it has CPUs, unless PLAIT_JOBS says otherwise.
#
#SBATCH --job-name=plait-bench
#SBATCH --ntasks=1
#SBATCH --requeue

set -euo pipefail

if [[ $# -lt 2 || -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
    echo "usage: sbatch --array=1-N $0 RESULTS_DIR [BENCH OPTIONS] PATH..." >&2
    exit 2
fi
if [[ -z ${PLAIT_SHARDS:-} && ${SLURM_ARRAY_TASK_MIN:-}-$SLURM_ARRAY_TASK_MAX != "1-$SLURM_ARRAY_TASK_COUNT" ]]; then
    echo "the array is not 1-N: set PLAIT_SHARDS to the number of shards in the whole run" >&2
    exit 2
fi

results=$1
shift
shard=$SLURM_ARRAY_TASK_ID
shards=${PLAIT_SHARDS:-$SLURM_ARRAY_TASK_COUNT}

mkdir -p -- "$results"
exec "${PLAIT:-plait}" bench \
    --shard "$shard/$shards" \
    --output "$results/results-$shard-of-$shards.jsonl" \
    --jobs "${PLAIT_JOBS:-${SLURM_CPUS_PER_TASK:-1}}" \
    "$@"
