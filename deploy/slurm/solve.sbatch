#!/bin/bash
# Solves one job in an allocation: a master on the first node, and a worker on every node.
#
#   sbatch --nodes=4 --cpus-per-task=32 solve.sbatch dice-1994 --method de --islands 128
#
# The result goes to the folder turnpike-JOBID. TURNPIKE names the command if it is not on the PATH,
# and TURNPIKE_PROGRAM=NAME=COMMAND offers an external program.
#SBATCH --job-name=turnpike
#SBATCH --ntasks-per-node=1
set -euo pipefail

export TURNPIKE=${TURNPIKE:-turnpike}
"$TURNPIKE" check "$@" >/dev/null

# The token lives only in this allocation's environment, and the store on the node's own disk.
TURNPIKE_TOKEN=$(od -An -N32 -tx1 /dev/urandom | tr -d ' \n')
export TURNPIKE_TOKEN
scratch=$(mktemp -d)
trap 'kill $(jobs -p) 2>/dev/null || true; wait; rm -rf "$scratch"' EXIT

listen=0.0.0.0 host=${SLURMD_NODENAME:-$(hostname)}
if [ "$SLURM_JOB_NUM_NODES" = 1 ]; then
  listen=127.0.0.1 host=127.0.0.1
fi
touch "$scratch/log"
"$TURNPIKE" master --host="$listen" --port=0 --data="$scratch/data" 2> >(tee "$scratch/log" >&2) &
master=$!
until port=$(sed -n 's/.*master is listening on [^ ]*:\([0-9]*\),.*/\1/p' "$scratch/log") && [ -n "$port" ]; do
  kill -0 "$master"
  sleep 0.2
done
export TURNPIKE_MASTER=$host:$port

# shellcheck disable=SC2016 # Each node expands these, since nodes may be granted different CPUs.
srun --nodes="$SLURM_JOB_NUM_NODES" --ntasks-per-node=1 --whole --no-kill --export=ALL \
  sh -c 'exec "$TURNPIKE" worker --threads="$SLURM_CPUS_ON_NODE" ${TURNPIKE_PROGRAM:+"--program=$TURNPIKE_PROGRAM"}' &

"$TURNPIKE" submit "$@" --wait --out="turnpike-$SLURM_JOB_ID"
