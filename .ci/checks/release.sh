#!/usr/bin/env bash
# On seeded inputs and options, the output is that of the first release, apart from the results that were corrected.
source .ci/lib.sh

release=e242778
if ! git cat-file -e "$release^{commit}" 2>/dev/null; then
  echo "skipped: this clone lacks commit $release"
  [ -z "${CI:-}" ]
  exit
fi
built="$(mktemp -d)"
trap 'rm -rf "$built"' EXIT
git archive "$release" | tar -x -C "$built"
(cd "$built" && node scripts/setup.js >/dev/null)
node .ci/checks/release.js "$built"
