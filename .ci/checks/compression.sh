#!/usr/bin/env bash
# Archives that the real zstd and gzip make read back the same, and cut ones are refused.
source .ci/lib.sh
apt_install zstd

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
seq 200000 | awk 'BEGIN { print "id,text" } { print $1 ",row " ($1 * 7919) % 10007 }' >"$scratch/table.csv"

for packer in 'zstd -1' 'zstd -19' 'zstd --fast=3' 'zstd --long=27' 'zstd --no-check' 'pzstd -p 2' 'gzip -9'; do
  $packer -q -c "$scratch/table.csv" >"$scratch/packed"
  node bin/csvjet.js convert "$scratch/packed" | cmp - "$scratch/table.csv"
  truncate -s -1 "$scratch/packed"
  status=0
  node bin/csvjet.js convert "$scratch/packed" >/dev/null 2>&1 || status=$?
  if [ "$status" != 1 ]; then
    echo "$packer: a cut archive gave exit status $status" >&2
    exit 1
  fi
done
