#!/usr/bin/env bash
# Runs scripts/slurm-array.sh on a private one-node Slurm, which it starts and stops:
#
#   tests/slurm/run.sh BUILD_DIR
#
# It needs Debian's slurmctld, slurmd, slurm-client and munge, and two free local ports.
# shellcheck source=tests/cli/common.sh
source "$(dirname "$0")/../cli/common.sh"
PATH=$PATH:/usr/sbin

write_configuration() {
    local host
    host=$(hostname -s)
    cat >slurm.conf <<END
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=${SLURM_TEST_PORT:-26817}
SlurmdPort=$((${SLURM_TEST_PORT:-26817} + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$PWD/munge.socket
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool
SlurmctldPidFile=$PWD/slurmctld.pid
SlurmdPidFile=$PWD/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=10000
PartitionName=test Nodes=ALL Default=YES State=UP
END
    export SLURM_CONF=$PWD/slurm.conf
}

node_is_idle() {
    [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]
}

start_slurm() {
    write_configuration
    mkdir state spool
    (umask 077 && head -c 1024 /dev/urandom >munge.key)
    trap 'kill $(jobs -p) 2>/dev/null; wait' EXIT
    # munged wants every folder above its socket to be searchable.
    chmod go+x ..
    munged --foreground --key-file="$PWD/munge.key" --socket="$PWD/munge.socket" --pid-file="$PWD/munge.pid" \
        --seed-file="$PWD/munge.seed" --log-file="$PWD/munge.log" >munged.out 2>&1 &
    eventually test -S munge.socket || fail "$(cat munged.out)"
    slurmctld -D >slurmctld.out 2>&1 &
    slurmd -D >slurmd.out 2>&1 &
    eventually node_is_idle || fail "$(tail slurmctld.out slurmd.out)"
}

test_a_job_array_and_its_resubmitted_gap_merge_to_the_whole() {
    start_slurm
    small_config
    slpbench run small.json -o whole >/dev/null
    exits 0 timeout 120 sbatch --wait --array=1,2,4 "$root/scripts/slurm-array.sh" 4 shards small.json
    exits 1 slpbench merge shards/* -o early
    has err 'shard 3/4 is missing'
    exits 0 timeout 120 sbatch --wait --array=3 "$root/scripts/slurm-array.sh" 4 shards small.json
    exits 0 slpbench merge shards/* -o merged
    same "$(exact_rows merged)" "$(exact_rows whole)"
}

run_tests
