# Programs that are not Java, under crashes and faults. .ci/programs runs this, and docs/program-bugs.md tells what it shows.
# shellcheck shell=bash disable=SC2016

# study NAME STATUS TEXT ARGUMENT...: inodium, given the files in ./in, exits with the status and prints the text.
study() {
  local status=0
  inodium "$4" --from in "${@:5}" >verdict.txt 2>&1 </dev/null || status=$?
  [ $status = "$2" ] && grep -qF -- "$3" verdict.txt || fail "$1: expected status $2 and '$3', but got $status: $(cat verdict.txt)"
  echo "$1: $(grep -m 1 -v '^Inodium:' verdict.txt | cut -c 1-150)"
}

fresh() {
  rm -rf in
  mkdir in
  echo old >in/f
}

old_or_new='grep -qx -e old -e new f'
fresh
study 'sed -i' 1 'by sed' crash --model ext4 --check "$old_or_new" -- sed -i s/old/new/ f
study 'perl -i' 1 'by perl' crash --model ext4 --check "$old_or_new" -- perl -i -pe s/old/new/ f
study 'a script that syncs' 0 'checked all' crash --check "if grep -q saved; then grep -qx new f; else $old_or_new; fi" \
  -- sh -c 'echo new > t; sync t; mv t f; sync .; echo saved'

unpacks='grep -qx old f || gzip -dc f.gz | grep -qx old'
study 'gzip' 1 'by gzip' crash --model ext4 --check "$unpacks" -- gzip f
study 'gzip --synchronous' 0 'checked all' crash --check "$unpacks" -- gzip --synchronous f
study 'gzip, failing' 0 'failed each of' sweep --check "$unpacks" -- gzip f
study 'xz, failing' 0 'failed each of' sweep --check 'grep -qx old f || xz -dc f.xz | grep -qx old' -- xz f
study 'sort -o' 1 'Nothing was lost' crash --model kill --check 'grep -qx old f' -- sort -o f f

sqlite3 in/db 'create table t(x)'
keeps_rows='[ "$(sqlite3 db "select count(*) >= $(wc -l) and (select * from pragma_integrity_check) = '"'ok'"' from t")" = 1 ]'
rows=('insert into t values(1)' 'select 1' 'insert into t values(2)' 'select 2')
for setting in EXTRA:0:'No failure' FULL:1:'removes the name /db-journal' OFF:1:'by sqlite3'; do
  IFS=: read -r level status text <<<"$setting"
  study "sqlite3, synchronous=$level" "$status" "$text" crash --max-states 50 --jobs 2 --check "$keeps_rows" \
    -- sqlite3 db "pragma synchronous=$level" "${rows[@]}"
done

fresh
export GIT_{AUTHOR,COMMITTER}_{NAME=test,EMAIL=test@example.org}
(cd in && git init -q --template= . && git add f && git commit -qm first && echo new >f)
study 'git commit' 1 'by git' crash --model ext4 --check 'git fsck' -- git -c maintenance.auto=false commit -qam second
careful=(git -c maintenance.auto=false -c core.fsync=all)
study 'git commit -a, core.fsync=all' 1 'index file' crash --model ext4 --check 'git fsck' -- "${careful[@]}" commit -qam second
git -C in add f
study 'git commit, core.fsync=all' 0 'No failure' crash --model ext4 --max-states 20 --jobs 2 --check 'git fsck' \
  -- "${careful[@]}" commit -qm second
