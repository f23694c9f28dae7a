#!/usr/bin/env bash
# The table, the pager, the progress bar, Ctrl-C and Tab completion, in a real pseudo-terminal.
source .ci/lib.sh
apt_install tmux zsh fish less
# A newer less than Debian's, which stays off the PATH.
NEWER_LESS=$(conda_create less less)/bin/less
export NEWER_LESS
npx vitest run --config test/terminal/vitest.config.js
