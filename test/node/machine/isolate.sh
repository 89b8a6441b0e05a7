#!/bin/bash
# Runs a command in cgroups and namespaces of its own, with no route out, until it ends or stdin is closed.
# usage: isolate.sh COMMAND...
set -euo pipefail
controllers='cpu cpuacct cpuset memory devices freezer blkio pids'

if [ $$ != 1 ]; then
  groups=()
  remove_groups() {
    for group in "${groups[@]}"; do
      # A cgroup stays busy for a moment after its last process has ended.
      for _ in {1..150}; do
        find "$group" -depth -type d -exec rmdir {} + 2>/dev/null && continue 2
        sleep 0.2
      done
      echo "cannot remove $group" >&2
    done
  }
  trap remove_groups EXIT

  for controller in $controllers; do
    # Below the caller's own cgroup, so that its limits still hold.
    parent=/sys/fs/cgroup/$controller$(sed -n "s/^[0-9]*:$controller://p" /proc/self/cgroup)
    group=${parent%/}/capsule-node-$$
    mkdir "$group"
    groups+=("$group")
    if [ "$controller" = cpuset ]; then
      for file in cpuset.cpus cpuset.mems; do cat "$parent/$file" >"$group/$file"; done
    fi
  done
  (
    for group in "${groups[@]}"; do echo $BASHPID >"$group/cgroup.procs"; done
    exec unshare --cgroup --mount --net --pid --uts --ipc --propagation private --fork --kill-child --mount-proc \
      bash "$0" "$@"
  )
  exit
fi

# From here on this is process 1, whose end takes with it every process, mount and interface of the namespaces.

# Only these cgroups are visible.
umount --recursive /sys
mount -t sysfs -o ro sysfs /sys
mount -t tmpfs tmpfs /sys/fs/cgroup
for controller in $controllers; do
  mkdir "/sys/fs/cgroup/$controller"
  mount -t cgroup -o "$controller" cgroup "/sys/fs/cgroup/$controller"
done

# The kernel's settings are read-only, apart from those of this network.
mount --bind /proc/sys/net /proc/sys/net
mount --rbind /proc/sys /proc/sys
mount -o remount,bind,ro /proc/sys

# All state is kept in memory, so none can stay behind.
for folder in /run /var/lib /var/log /var/tmp; do mount -t tmpfs tmpfs $folder; done
mount --bind /dev/null /dev/kmsg

# The kubelet insists on these values, and plain files show them to it without changing the machine's.
for setting in vm/overcommit_memory=1 vm/panic_on_oom=0 kernel/panic=10 kernel/panic_on_oops=1 \
  kernel/keys/root_maxkeys=1000000 kernel/keys/root_maxbytes=25000000; do
  file=$(mktemp -p /run)
  echo "${setting#*=}" >"$file"
  mount --bind -o ro "$file" "/proc/sys/${setting%=*}"
done
mount --make-rshared /

# Stdin is closed when the caller ends, even by SIGKILL.
cat <&0 >/dev/null &
TMPDIR=/var/tmp HOME=/var/tmp "$@" </dev/null &
wait -n
