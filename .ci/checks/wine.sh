#!/usr/bin/env bash
# Builds and tests a fresh copy with Windows' own Node, under Wine. The arguments are vitest's: `test` runs every test.
source .ci/lib.sh
apt_install wine wine64 binutils
windows_node=$(conda_create windows-node --platform win-64 --no-deps nodejs=22)
[ $# -gt 0 ] || set -- test/faults/{systems,append,changing-input,environment,shell-words} test/launch test/formats/sql

work=$(mktemp -d)
export WINEPREFIX=$work/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=' WINEPATH="Z:${windows_node//\//\\}"
export NODE_SKIP_PLATFORM_CHECK=1 LC_ALL=C.UTF-8
# This stops only the programs of this WINEPREFIX.
trap 'wineserver --kill || true; wineserver --wait; rm -rf "$work"' EXIT

# Windows' Node cannot use a Unix pipe as a stream, so its output goes through a file.
windows() {
  local status=0
  wine "$@" >"$work/log" 2>&1 </dev/null || status=$?
  cat "$work/log"
  return $status
}
windows winecfg -v win10 >/dev/null

# Wine 8 lacks the library from which the bundler takes random numbers. This one passes the call to an older function.
printf 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >"$work/random.def"
as -o "$work/empty.o" /dev/null
objcopy -O pe-x86-64 "$work/empty.o"
ld -m i386pep --shared -e 0 -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll" "$work/random.def" "$work/empty.o"

project="$WINEPREFIX/drive_c/fresh copy"
copy_tree "$project"
cd "$project"
npm ci --os=win32 --cpu=x64 --ignore-scripts --no-audit --no-fund --prefer-offline --loglevel=error >/dev/null
# These are the two steps of `npm test`. Wine's cmd cannot run the batch files through which npm starts a package's program.
windows node scripts/setup.js
windows node node_modules/vitest/vitest.mjs run --no-color "$@"
