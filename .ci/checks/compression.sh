#!/usr/bin/env bash
# What the real programs pack reads back the same, from a file and from a pipe, and cut files are refused.
# What csvjet packs, they accept.
source .ci/lib.sh
apt_install zstd bzip2 lbzip2 xz-utils zip unzip

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
csvjet() { node "$OLDPWD/bin/csvjet.js" "$@"; }
cd "$scratch"
seq 100000 | awk 'BEGIN { print "id,text" } { print $1 ",row " ($1 * 7919) % 10007 }' >table.csv

# refused STATUS WORDS ARGUMENTS...: the run fails with these words, and leaves no output.
refused() {
  local status=0
  csvjet convert "${@:3}" -o out.csv 2>error || status=$?
  [ "$status" = "$1" ] && grep -q -e "$2" error && [ ! -e out.csv ] && return
  echo "$packer: exit status $status where $1 and '$2' were expected: $(cat error)" >&2
  exit 1
}

in_halves() { head -n 50000 table.csv | "$@" && tail -n +50001 table.csv | "$@"; }
zipped() { rm -f made.zip && zip -q "$@" made.zip table.csv && cat made.zip; }
zipped_to_pipe() { zip -q - table.csv | cat; }

for packer in 'gzip -9' 'zstd -1' 'zstd -19' 'zstd --fast=3' 'zstd --long=27' 'zstd --no-check' 'pzstd -q -p 2' \
  'bzip2 -1' 'bzip2 -9' lbzip2 'in_halves bzip2' 'xz -0' 'xz -9' 'xz -C crc32' 'xz -C none' \
  'xz -T2 --block-size=200000' 'in_halves xz' zipped 'zipped -0' 'zipped -fz' zipped_to_pipe; do
  $packer <table.csv >packed
  csvjet convert packed | cmp - table.csv
  cat packed | csvjet convert | cmp - table.csv
  truncate -s -1 packed
  refused 1 truncated packed
done

while IFS='|' read -r packer words; do
  $packer <table.csv >packed
  refused 1 "$words" packed
done <<'END'
zipped -P secret|encrypted
zipped -Z bzip2|packed with bzip2
xz -C sha256|SHA-256
xz --lzma2=preset=0,dict=128MiB|64 MiB
zstd --long=28|128 MiB
END

# The same rows again, 40 MiB later, with no checksum to tell of a wrong match.
{ cat table.csv && head -c 40M < <(yes 0,filler) && echo && tail -n +2 table.csv; } >far.csv
zstd -q --long=27 --no-check far.csv
csvjet convert -q far.csv.zst | tail -n 100000 | cmp - <(tail -n +2 table.csv)

# Without address space for WebAssembly, plain code reads zstd.
zstd -q table.csv
(ulimit -v 4000000 && csvjet convert table.csv.zst) | cmp - table.csv

for extension in gz zst zip; do csvjet convert table.csv -o "ours.csv.$extension"; done
gzip -dc ours.csv.gz | cmp - table.csv
zstd -qdc ours.csv.zst | cmp - table.csv
unzip -qq -t ours.csv.zip
unzip -p ours.csv.zip ours.csv | cmp - table.csv
