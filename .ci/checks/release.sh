#!/usr/bin/env bash
# On seeded inputs and options, the output is that of each release, apart from the results that were corrected.
# The flags, exports, reports and stored files of each are held by test/release, whose folders name the releases.
source .ci/lib.sh

for record in test/release/*/; do
  release=$(basename "$record")
  if ! git cat-file -e "$release^{commit}" 2>/dev/null; then
    echo "skipped: this clone lacks commit $release"
    [ -z "${CI:-}" ]
    continue
  fi
  echo "-- $release"
  mkdir -p "$CACHE/$release"
  [ -e "$CACHE/$release/dist/csvjet.1" ] || {
    git archive "$release" | tar -x -C "$CACHE/$release"
    node "$CACHE/$release/scripts/setup.js" 2>&1 | tail -n 3
  }
  node .ci/checks/release/convert.js "$CACHE/$release"
  # The first release had no conditions.
  [ "$release" = e242778 ] || node .ci/checks/release/conditions.js "$CACHE/$release"
done
