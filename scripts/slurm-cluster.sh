#!/bin/sh
# A one-node Slurm cluster on the loopback interface, for trying and testing --executor slurm.
# It keeps its configuration, key, sockets and logs in its own folder, and touches no other Slurm on the machine.
#
#   eval "$(scripts/slurm-cluster.sh start [FOLDER])"
#   scripts/slurm-cluster.sh stop [FOLDER]
set -eu
PATH=$PATH:/usr/sbin

folder=${2:-${TMPDIR:-/tmp}/cofire-slurm-$(id -u)}
case $folder in /*) ;; *) folder=$PWD/$folder ;; esac
export SLURM_CONF="$folder/slurm.conf"

fail() {
  echo "$1" >&2
  exit 3
}

free_ports() {
  node -e '
    const listen = () => new Promise((done) => {
      const server = require("node:net").createServer().listen(0, "127.0.0.1", () => done(server));
    });
    Promise.all([listen(), listen()]).then((servers) => {
      console.log(servers.map((server) => server.address().port).join(" "));
      for (const server of servers) server.close();
    });'
}

configure() {
  set -- $(free_ports)
  cat >"$SLURM_CONF" <<EOF
ClusterName=cofire
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$1
SlurmdPort=$2
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
AuthInfo=socket=$folder/munge.socket
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
SlurmctldLogFile=$folder/slurmctld.log
SlurmdLogFile=$folder/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
KillWait=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=$(awk '/^MemTotal/ { print int($2 / 1280) }' /proc/meminfo)
PartitionName=main Nodes=localhost Default=YES State=UP
EOF
}

# The process must name this folder, or its number has passed to something else since.
is_running() {
  [ -s "$folder/$1.pid" ] && grep -qF "$folder" "/proc/$(cat "$folder/$1.pid")/cmdline" 2>/dev/null
}

# Waits up to 30 s for a command to succeed.
await() {
  for _ in $(seq 300); do
    if "$@"; then return 0; fi
    sleep 0.1
  done
  return 1
}

has_ended() { ! is_running "$1"; }
node_is_up() { sinfo --noheader --format=%T 2>/dev/null | grep -qxE 'idle|mixed|allocated'; }
queue_is_empty() { [ -z "$(squeue --noheader 2>/dev/null)" ]; }

launch() {
  mungekey --create --keyfile="$folder/munge.key" &&
    munged --key-file="$folder/munge.key" --socket="$folder/munge.socket" --pid-file="$folder/munged.pid" \
      --log-file="$folder/munged.log" --seed-file="$folder/munged.seed" &&
    slurmctld -f "$SLURM_CONF" &&
    slurmd -f "$SLURM_CONF" -N localhost &&
    await node_is_up
}

start() {
  for program in munged slurmctld slurmd sbatch; do
    command -v $program >/dev/null ||
      fail "$program is missing. Run: sudo apt-get install --no-install-recommends slurmctld slurmd slurm-client munge"
  done
  if ! is_running slurmctld; then
    stop
    mkdir -p "$folder"
    [ -z "$(ls -A "$folder")" ] || fail "$folder is not empty. Name a new folder."
    chmod 755 "$folder"
    mkdir "$folder/state" "$folder/spool"
    configure
    if ! launch >&2; then
      tail -n 5 "$folder"/*.log >&2 || true
      stop
      fail 'The cluster did not start.'
    fi
  fi
  echo "export SLURM_CONF='$SLURM_CONF'"
}

stop() {
  grep -qsx 'ClusterName=cofire' "$SLURM_CONF" || return 0
  if is_running slurmctld; then
    scancel --partition=main || true
    await queue_is_empty || true
  fi
  for daemon in slurmd slurmctld munged; do
    if is_running $daemon; then
      kill "$(cat "$folder/$daemon.pid")"
      await has_ended $daemon || kill -KILL "$(cat "$folder/$daemon.pid")"
    fi
  done
  rm -r "$folder"
}

case ${1:-} in
  start) start ;;
  stop) stop ;;
  *) echo "Usage: $0 start|stop [FOLDER]" >&2 && exit 2 ;;
esac
