#!/usr/bin/env bash
# Runs the example batch script on a real Slurm of one node, on loopback. One task is cancelled and submitted
# again, and the merged shards must equal a straight run; then the same for a comparison.
# It needs root, Debian's slurmctld, slurmd, slurm-client
# and munge, and minifield on the PATH.
set -euo pipefail
script=$(cd "$(dirname "$0")/.." && pwd)/docs/minifield.sbatch
work=$(mktemp -d)
chmod 755 "$work"
cd "$work"
daemons=()

clean_up() {
    local status=$?
    [[ $status == 0 ]] || tail -n 20 ./*.log >&2 || true
    timeout 10 scancel --user=root 2>/dev/null || true
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -rf "$work"
}
trap clean_up EXIT

wait_for() {
    for _ in $(seq 1200); do
        "$@" >/dev/null 2>&1 && return
        sleep 0.1
    done
    echo "gave up waiting for: $*" >&2
    return 1
}

export SLURM_CONF=$work/slurm.conf
mkdir state spool
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
SlurmUser=root
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthType=auth/munge
AuthInfo=socket=$work/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
NodeName=node NodeAddr=127.0.0.1 NodeHostname=$(hostname -s) CPUs=3
PartitionName=all Nodes=node Default=YES State=UP
CONF

(umask 077 && head -c 128 /dev/urandom >munge.key)
munged --foreground --force --socket="$work/munge.socket" --key-file="$work/munge.key" \
    --pid-file="$work/munge.pid" --seed-file="$work/munge.seed" >munge.log 2>&1 &
daemons+=($!)
wait_for test -S munge.socket
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D -N node >slurmd.log 2>&1 &
daemons+=($!)
is_idle() { [[ $(sinfo --noheader --format=%T) == idle ]]; }
wait_for is_idle

answer() { minifield query --db "$1" --format csv "$2" | tail -n +2; }
has_rows() { [[ $(answer shards/2.db "SELECT count(*) > 0 FROM $1") == 1 ]]; }

# Runs a command as three tasks. The second is cancelled once it has `rows`, and is submitted again.
with_a_cancelled_task() {
    local register=$1 rows=$2 array
    shift 2
    sbatch --wait --array=1-3 "$script" "$@" &
    array=$!
    wait_for has_rows "$rows"
    scancel "$(squeue --noheader --format=%F | head -n 1)_2"
    wait "$array" || true
    has_rows "$register WHERE status = 'unfinished'"
    sbatch --wait --array=2 "$script" "$@"
}

expect_the_straight_rows() {
    local order=$1 table db
    shift
    for table; do
        for db in merged straight; do
            answer $db.db "SELECT * FROM $table ORDER BY $order" >$db.csv
        done
        [[ -s merged.csv ]]
        cmp merged.csv straight.csv
    done
}

run=(run --weights scale-free:2.5 --nodes 2^14 --ensemble simple --ensemble multi --chains 3 --sweeps 6000 --seed 7)
with_a_cancelled_task runs sweeps "${run[@]}"
[[ $(answer shards/2.db 'SELECT count(*) FROM chains') == 2 ]]
minifield merge shards/3.db shards/1.db shards/2.db --db merged.db
minifield "${run[@]}" --db straight.db >/dev/null
expect_the_straight_rows "1, 2, 3, 4" runs chains sweeps blocks degree_blocks snapshots checkpoints

minifield generate --weights power:2.5,min=2 --nodes 2^12 --seed 1 --out network.txt
compare=(compare network.txt --null "degrees,joint" --samples 4000 --seed 7)
rm -r shards
with_a_cancelled_task comparisons null_values "${compare[@]}"
minifield merge shards/*.db --db merged.db
minifield "${compare[@]}" --db straight.db >/dev/null
expect_the_straight_rows "1, 2, 3" comparisons null_blocks null_samples null_curves findings
echo "slurm: 2 passed, 0 failed"
