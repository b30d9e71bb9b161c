#!/bin/bash
# Adds a pre-emptible worker to a standing master; with --array, many of them.
#
#   sbatch --array=1-20 --cpus-per-task=8 --partition=scavenger workers.sbatch HOST:7470
#
# Further arguments go to the worker. It finds its token in a shared home, or in TURNPIKE_TOKEN.
#SBATCH --job-name=turnpike-worker
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=TERM@30
set -euo pipefail

master=${1:?give the address of the master as HOST:PORT}
shift

# The worker drains on SIGTERM. At the start of a pre-emption's grace time, Slurm sends that only to steps.
exec srun --whole --export=ALL "${TURNPIKE:-turnpike}" worker --master="$master" --threads="$SLURM_CPUS_ON_NODE" \
  --name="$SLURMD_NODENAME/$SLURM_JOB_ID" --grace=25 "$@"
