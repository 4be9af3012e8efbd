# Outlives the JVM by a moment, to clean up after it however it ends.
# Arguments: the scratch folder, the mount point, and "own" if this is process 1 of its own namespaces.
# Each line on standard input stops the programs, and the answer says whether there were any.
scratch=$1 mount=$2 namespaces=$3
trap '' HUP INT QUIT TERM PIPE

# Succeeds if there was a program to kill.
kill_programs() {
  if [ "$namespaces" = own ] && [ $$ = 1 ]; then
    kill -KILL -1 2>/dev/null
  else
    # Without a namespace, the programs are known by a variable that they inherit.
    found=1
    for file in $(grep -lszxF "INODIUM_RUN=$scratch" /proc/[0-9]*/environ); do
      pid=${file#/proc/}
      kill -KILL "${pid%/environ}" 2>/dev/null && found=0
    done
    return $found
  fi
}

stop() {
  answer=none
  tries=0
  while [ $tries -lt 500 ] && kill_programs; do
    answer=some
    tries=$((tries + 1))
    sleep 0.01
  done
  echo $answer
}

echo ready
while read -r _; do stop; done
stop
fusermount3 -u -z -q -- "$mount"
rm -f -- "$scratch/input" "$scratch/errors"
rmdir -- "$scratch/mount" "$scratch"
