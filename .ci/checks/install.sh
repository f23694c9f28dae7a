#!/usr/bin/env bash
# csvjet works from a fresh clone, a tarball, a git URL and the single executable, each outside the checkout.
source .ci/lib.sh
source .ci/checks/install/command.sh
apt_install zstd

project=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'echo "install: failed at $BASH_SOURCE:$LINENO: $BASH_COMMAND" >&2' ERR
set -E
export npm_config_prefer_offline=true npm_config_audit=false npm_config_fund=false
clone="$scratch/fresh clone"
git_url="git+file://$scratch/origin"

# Takes a folder in which csvjet is a dependency.
check_library() {
  cp "$project/.ci/checks/install/use.mts" "$1/use.mts"
  cp "$1/use.mts" "$1/use.cts"
  "$project/node_modules/.bin/tsc" --strict --module nodenext --target es2022 \
    --typeRoots "$project/node_modules/@types" --types node "$1/use.mts" "$1/use.cts"
  for program in "$1/use.mjs" "$1/use.cjs"; do
    node "$program"
    check_threads node "$program" big.csv
  done
  for format in esm cjs; do
    cp "$project/.ci/checks/install/bundled.js" "$1/bundled.js"
    local bundle="$scratch/bundle.${format/esm/mjs}"
    "$project/node_modules/.bin/esbuild" "$1/bundled.js" --bundle --platform=node --format=$format \
      --log-level=warning --outfile="$bundle"
    node "$bundle" | grep -qx 'the bundle works'
  done
}

check_installs() {
  local name=$1 source=$2
  echo "-- $name"
  mkdir "$scratch/$name"
  echo '{}' >"$scratch/$name/package.json"
  (cd "$scratch/$name" && npm install --loglevel=error "$source")
  check_command "$scratch/$name/node_modules/.bin/csvjet"
  check_library "$scratch/$name"

  echo "-- $name, global"
  npm install --loglevel=error --global --prefix "$scratch/$name-global" "$source"
  "$scratch/$name-global/bin/csvjet" convert copy.xlsx | cmp - cities.csv
  grep -q '^\.TH' "$scratch/$name-global/share/man/man1/csvjet.1"
}

copy_tree "$scratch/origin"
git init -q "$scratch/origin"
git -C "$scratch/origin" add -A
git -C "$scratch/origin" -c user.name=ci -c user.email=ci@localhost commit -qm 'The working tree'
# Git for Windows has this setting by default.
git clone -q --config core.autocrlf=true "$scratch/origin" "$clone"
mkdir "$scratch/data"
cd "$scratch/data"
make_samples

echo '-- fresh clone'
(cd "$clone/examples" && npm start -s -- convert cities.csv) | cmp - cities.csv
[ -z "$(git -C "$clone" status --porcelain)" ] || fail 'set-up changed the clone'
if grep '"resolved"' "$clone/package-lock.json" "$clone/scripts/binary/package-lock.json"; then
  fail 'a lock file names a registry'
fi

(cd "$clone" && npm pack -s --pack-destination "$scratch")
tarball=$(echo "$scratch"/csvjet-*.tgz)
if tar -tf "$tarball" | grep -Ev '^package/(bin/|dist/|docs/|csvjet\.schema\.json$|package\.json$|README\.md$|LICENSE$)'; then
  fail 'the package holds more than it needs'
fi
tar -tf "$tarball" package/docs/library.md package/csvjet.schema.json >/dev/null
if tar -xOf "$tarball" package/package.json | grep '"prepare"'; then fail 'npm 11 would warn of this script'; fi
[ -z "$(git -C "$clone" status --porcelain)" ] || fail 'packing changed the clone'
tar -xOf "$tarball" package/dist/THIRD-PARTY-LICENSES.txt >package-licences.txt

echo '-- executable'
shared_node=$(conda_create shared-node nodejs=22)/bin/node
refusal=$("$shared_node" "$clone/scripts/binary/build.js" 2>&1) && fail 'a Node with a shared library was accepted'
[[ $refusal == *'shared library'*nodejs.org* ]] || fail "$refusal"
(cd "$clone" && npm run -s binary)
mv "$clone/build/csvjet" "$scratch/csvjet"
rm -rf "$clone"
check_command env PATH=/nonexistent "$scratch/csvjet"
for name in commander chalk string-width hyparquet ajv iconv-lite; do
  for holder in package-licences.txt "$scratch/csvjet"; do
    grep -aq "^$name [0-9.]* (MIT)$" "$holder" || fail "$holder lacks the licence of $name"
  done
done

for holder in 'Isaac Z. Schlueter' '(c) bokuweb' '(c) Tim Perry'; do
  grep -qF "$holder" package-licences.txt || fail "the package lacks the licence of $holder"
done

check_installs tarball "$tarball"
check_installs git "$git_url"
