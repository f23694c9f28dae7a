# Shared by the scripts in .ci/checks, which run from the project's root after a build.
set -euo pipefail

# Installs the Debian packages that are not there yet.
apt_install() {
  dpkg -s "$@" >/dev/null 2>&1 && return
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@" >/dev/null
}

# Installs the benchmark's npm packages, DuckDB among them, into bench/node_modules.
bench_install() {
  node --input-type=module -e "(await import('./bench/install.js')).installBenchPackages()"
}

# Installs conda-forge packages into build/conda/NAME, unless they are there, and puts its programs on the PATH.
conda_install() {
  local prefix="$PWD/build/conda/$1"
  shift
  [ -d "$prefix/conda-meta" ] || micromamba create -q -y -p "$prefix" -c conda-forge "$@" >/dev/null
  PATH="$prefix/bin:$PATH"
}

# Ends a check that needs the public test data, where there is none. In CI, that is a failure.
needs_shared() {
  [ -d ../shared ] && return
  echo "skipped: this check needs the test data in ../shared"
  [ -z "${CI:-}" ]
  exit
}
