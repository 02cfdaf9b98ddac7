#!/usr/bin/env bash
# The paper's experiment as a SLURM job array. An example: it has not been run on a real SLURM.
#
#   mmbp generate --out instances
#   sbatch scripts/slurm-array.sh
#   mmbp report mmbp-results/shard-*
#
# Submit it again to resume. A shard holds 16 of the 432 runs, so 4 at a time take at most 8 hours.
#
#SBATCH --job-name=mmbp
#SBATCH --array=1-27
#SBATCH --cpus-per-task=4
#SBATCH --mem=34G
#SBATCH --time=08:30:00
set -euo pipefail

# Not SLURM_ARRAY_TASK_COUNT, which changes when only some shards are submitted again.
shards=27

# With exec, SLURM's SIGTERM reaches the runner, which stores the best of each run under way.
exec mmbp run instances --solver enum --solver highs \
    --time-limit 2h --memory-limit 8G --jobs "$SLURM_CPUS_PER_TASK" \
    --shard "$SLURM_ARRAY_TASK_ID/$shards" --results "mmbp-results/shard-$SLURM_ARRAY_TASK_ID"
