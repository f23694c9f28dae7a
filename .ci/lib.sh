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
