#!/usr/bin/env bash
# The library and the example page work in Chromium and Firefox.
source .ci/lib.sh
apt_install chromium firefox-esr
npm ci --prefix .ci/checks/browser/driver --no-audit --no-fund --prefer-offline --loglevel=error >/dev/null
node .ci/checks/browser.js
