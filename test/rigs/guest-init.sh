#!/bin/busybox sh
# shellcheck shell=dash
# The guest's first process. It sees the host's files read-only, and runs the jobs whose folders arrive on a serial port.
/bin/busybox --install -s /bin
mount -t devtmpfs devtmpfs /dev
mount -t sysfs sysfs /sys
for module in /modules/*; do insmod "$module"; done
shared=$(cat /shared-folder)

# Names for drm-bridge/, as the kernel numbers its cards in no fixed order.
ln -s "dri/$(basename /sys/devices/platform/vgem/drm/card*)" /dev/vgem
ln -s "dri/$(basename /sys/bus/pci/devices/*/drm/card*)" /dev/virtio-gpu

mount -t 9p -o trans=virtio,msize=524288,cache=loose,ro host /host
mount -t 9p -o trans=virtio,msize=524288 shared "/host$shared"
mount -t proc proc /host/proc
mount -t sysfs sysfs /host/sys
mount -t devtmpfs devtmpfs /host/dev
mkdir /host/dev/shm
mount -t tmpfs tmpfs /host/dev/shm

# A second root, in which Debian 13's packages lie over the host's. The host's programs run there too.
mount -o rbind /host /trixie
mount -t overlay -o "ro,lowerdir=/host$(cat /trixie-folder)/usr:/host/usr" overlay /trixie/usr

# A finding's stack would have libc's debug information unpacked, which takes seconds here.
for root in /host /trixie; do
  [ ! -d $root/usr/lib/debug ] || mount -t tmpfs tmpfs $root/usr/lib/debug
done

exec 3</dev/ttyS1
stty raw -echo <&3
touch "/host$shared/ready"
# A child's exit would interrupt `read` and lose half a line, so jobs are orphaned, and left for this process to reap.
while read -r job <&3; do
  (cd "/host$job" && sh ./run 3<&- &)
done &
wait
