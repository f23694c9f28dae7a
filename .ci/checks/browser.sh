#!/usr/bin/env bash
# The library and the example page work in Chromium and Firefox.
source .ci/lib.sh
apt_install chromium firefox-esr
node .ci/checks/browser.js
