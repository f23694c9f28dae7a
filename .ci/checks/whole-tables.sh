#!/usr/bin/env bash
# Sorting, grouping, pivots, joins and diff give what plain Python gives, in memory, through temporary files and on threads.
source .ci/lib.sh
apt_install python3

python3 .ci/checks/whole-tables.py
