#!/bin/bash
# Solves one job in an allocation: a master on the first node, and a worker on every node.
#
#   sbatch --nodes=4 --cpus-per-task=32 solve.sbatch dice-1994 --method de --islands 128
#
# The result goes to the folder turnpike-JOBID. If the allocation ends first, that is the best so far,
# and the same command, or a requeue, carries on from the folder turnpike-state-HASH.
# TURNPIKE names the command if it is not on the PATH, and TURNPIKE_PROGRAM=NAME=COMMAND offers an
# external program.
#SBATCH --job-name=turnpike
#SBATCH --ntasks-per-node=1
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@60
set -euo pipefail

cause=
trap 'cause="the time is nearly up"' USR1 USR2
trap 'cause="the job was told to stop"' TERM INT

export TURNPIKE=${TURNPIKE:-turnpike}
hash=$({ "$TURNPIKE" check --digest "$@" && echo "${TURNPIKE_PROGRAM:-}"; } | sha256sum)
state=turnpike-state-${hash:0:12}
out=turnpike-$SLURM_JOB_ID

# The token lives only in this allocation's environment.
TURNPIKE_TOKEN=$(od -An -N32 -tx1 /dev/urandom | tr -d ' \n')
export TURNPIKE_TOKEN
log=$(mktemp)
master='' waiter='' finished=''
is_alive() { kill -0 "$1" 2>/dev/null; }

# The master goes first, so that it never takes the end of a worker for the fault of a point.
leave() {
  if [ -n "$master" ]; then
    kill "$master" 2>/dev/null && { wait "$master" || true; }
  fi
  # shellcheck disable=SC2046 # These are process ids.
  kill $(jobs -p) 2>/dev/null || true
  rm -f "$log"
  [ -z "$finished" ] || rm -rf "$state"
}
trap leave EXIT

listen=127.0.0.1 host=127.0.0.1
if [ "$SLURM_JOB_NUM_NODES" != 1 ]; then
  # A node's name in Slurm need not be a host name.
  host=$(scontrol -o show node "$SLURMD_NODENAME" | sed -n 's/.* NodeAddr=\([^ ]*\).*/\1/p')
  listen=0.0.0.0 host=${host:-$(hostname)}
fi
"$TURNPIKE" master --host="$listen" --port=0 --data="$state" 2> >(trap '' TERM && tee "$log" >&2) &
master=$!
until port=$(sed -n 's/.*master is listening on [^ ]*:\([0-9]*\),.*/\1/p' "$log") && [ -n "$port" ]; do
  is_alive "$master"
  sleep 0.2
done
export TURNPIKE_MASTER=$host:$port

# shellcheck disable=SC2016 # Each node expands these, since nodes may be granted different CPUs.
srun --nodes="$SLURM_JOB_NUM_NODES" --ntasks-per-node=1 --whole --no-kill --export=ALL \
  sh -c 'exec "$TURNPIKE" worker --threads="$SLURM_CPUS_ON_NODE" --name="$SLURMD_NODENAME" --grace=25 \
    ${TURNPIKE_PROGRAM:+"--program=$TURNPIKE_PROGRAM"}' &
workers=$!

# With its key, the job is found again if the store has it. It is the store's only one.
"$TURNPIKE" submit "$@" --key=slurm >/dev/null
"$TURNPIKE" result 1 --wait --out="$out" &
waiter=$!
while [ -z "$cause" ] && is_alive "$waiter"; do
  is_alive "$workers" || cause="srun has ended, so there are no workers"
  is_alive "$master" || cause="the master has ended"
  sleep 0.3 || true
done

if [ -z "$cause" ]; then
  status=0
  wait "$waiter" || status=$?
  # Until the result is written, the store has the only copy.
  if grep -qE '^  "status": "(succeeded|infeasible|failed|cancelled)"' "$out/result.json"; then
    finished=yes
  fi
  exit "$status"
fi
kill -KILL "$waiter" 2>/dev/null || true
! is_alive "$master" || "$TURNPIKE" result 1 --so-far --out="$out" || true
echo "Stopped early: $cause. Submit the same job again from this folder, and it carries on from $state." >&2
exit 1
