#!/bin/bash
# One shard per array task. The script's arguments are minifield's:
#
#   sbatch --array=0-7 minifield.sbatch reproduce --preset beyond
#   sbatch --array=0-7 minifield.sbatch run --weights scale-free:2.5 --nodes 2^16..2^20 --seed 1
#   sbatch --array=0-7 minifield.sbatch compare subjects/*.csv --weighted --samples 10000 --seed 1
#
#SBATCH --job-name=minifield
#SBATCH --cpus-per-task=1
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output=minifield-%a.log
# Two minutes before the time limit, ask minifield to save and stop.
#SBATCH --signal=B:TERM@120
set -euo pipefail

mkdir -p shards
exec minifield "$@" --shard slurm --db "shards/$SLURM_ARRAY_TASK_ID.db" --threads "${SLURM_CPUS_PER_TASK:-1}"
