#!/usr/bin/env bash
# Real pages give the values that they show, and GitHub's Markdown renderer shows csvjet's tables as plain text.
source .ci/lib.sh
needs_shared
apt_install cmark-gfm python3-html5lib
/usr/bin/python3 .ci/checks/html-pages.py ../shared/data/html
