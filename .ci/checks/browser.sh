#!/usr/bin/env bash
# The library and the example page work in Chromium.
source .ci/lib.sh
apt_install chromium
node .ci/checks/browser.js
