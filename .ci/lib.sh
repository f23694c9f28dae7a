# Shared by the scripts in .ci/checks, which run from the project's root after a build.
set -euo pipefail

# What is installed here serves every clone. Checks run side by side, so each installer is used by one at a time.
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/csvjet-ci
mkdir -p "$CACHE"

# Installs the Debian packages that are not there yet.
apt_install() (
  is_installed() { [ "$(dpkg-query -W -f '${db:Status-Status}\n' "$@" 2>&1 | sort -u)" = installed ]; }
  is_installed "$@" && exit
  exec 9>"$CACHE/apt.lock" && flock 9
  # A server that a package starts must not inherit the lock.
  apt-get update -qq 9>&-
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq -o Dpkg::Options::=--force-unsafe-io "$@" >/dev/null 9>&-
)

# Installs the benchmark's npm packages, DuckDB among them, into bench/node_modules.
bench_install() {
  flock "$CACHE/bench.lock" node --input-type=module -e "(await import('./bench/install.js')).installBenchPackages()"
}

# conda_create NAME ARGUMENTS...: makes an environment of conda-forge's packages unless it is there, and prints its folder.
conda_create() (
  prefix=$CACHE/$1-$(cksum <<<"$*" | cut -d ' ' -f 1)
  if [ ! -e "$prefix/complete" ]; then
    exec 9>"$CACHE/conda.lock" && flock 9
    [ -e "$prefix/complete" ] || {
      rm -rf "$prefix"
      micromamba create -q -y --no-pyc -p "$prefix" -c conda-forge "${@:2}" >/dev/null || exit
      touch "$prefix/complete"
    }
  fi
  echo "$prefix"
)

# conda_install NAME PACKAGES...: the same, and puts its programs on the PATH.
conda_install() {
  local prefix
  prefix=$(conda_create "$@")
  PATH="$prefix/bin:$PATH"
}

# One Python serves all the checks that need its libraries for tables.
dataframes_install() {
  conda_install dataframes python pyarrow pandas fastparquet python-duckdb polars
}

# Puts a `csvjet` that runs this build into a folder, and that folder on the PATH.
command_in() {
  mkdir -p "$1"
  printf '#!/usr/bin/env bash\nexec node %q "$@"\n' "$PWD/bin/csvjet.js" >"$1/csvjet"
  chmod +x "$1/csvjet"
  PATH="$1:$PATH"
}

# Copies the working tree into a folder, so that changes are tried before they are committed.
copy_tree() {
  mkdir -p "$1"
  git ls-files -z --cached --others --exclude-standard | tar --null --ignore-failed-read -T - -c | tar -x -C "$1"
}

# Ends a check that needs the public test data, where there is none. In CI, that is a failure.
needs_shared() {
  [ -d ../shared ] && return
  echo "skipped: this check needs the test data in ../shared"
  [ -z "${CI:-}" ]
  exit
}
