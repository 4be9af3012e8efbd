# Run by unshare in a mount namespace of its own. Makes a root on a new tmpfs at $1, in which the
# machine's programs are read-only, and runs the commands on standard input there.
set -eu
mount -t tmpfs -o mode=755 jail "$1"
cd "$1"
mkdir dev etc w
for folder in usr bin sbin lib lib64; do
  if [ -L "/$folder" ]; then
    cp -P "/$folder" .
  elif [ -d "/$folder" ]; then
    mkdir "$folder"
    mount --bind -o ro "/$folder" "$folder"
  fi
done
for device in null zero full; do
  touch "dev/$device"
  mount --bind -o ro "/dev/$device" "dev/$device"
done
printf '%s\n' root:x:0:0::/:/bin/sh user:x:1000:1000::/tmp:/bin/sh nobody:x:65534:65534::/: >etc/passwd
printf '%s\n' root:x:0: user:x:1000: nogroup:x:65534: >etc/group
mkdir -m 1777 tmp
mount -t tmpfs -o mode=755,strictatime work w
cat - >commands
exec env -i PATH=/usr/bin:/bin:/usr/sbin:/sbin LC_ALL=C TZ=UTC chroot . dash -c '
  echo() { env echo "$@"; }
  tree() { env tree --charset=UTF-8 "$@"; }
  su() { setpriv --reuid "$1" --regid "$(id -g "$1")" --init-groups dash -c "$3"; }
  umask 022
  cd /w
  . /commands' sh </dev/null 2>&1
