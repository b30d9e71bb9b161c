#!/bin/bash
# Adds a pre-emptible worker to a standing master; with --array, many of them.
#
#   sbatch --array=1-20 --cpus-per-task=8 --partition=scavenger workers.sbatch HOST:7470
#
# Further arguments go to the worker. It finds the token in a shared home, or in TURNPIKE_TOKEN.
# Slurm sends SIGTERM before it takes the node back, on which the worker drains.
#SBATCH --job-name=turnpike-worker
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --requeue
#SBATCH --signal=B:TERM@30
set -euo pipefail

master=${1:?give the address of the master as HOST:PORT}
shift
exec "${TURNPIKE:-turnpike}" worker --master="$master" --threads="$SLURM_CPUS_ON_NODE" \
  --name="${SLURMD_NODENAME:-node}/$SLURM_JOB_ID" "$@"
