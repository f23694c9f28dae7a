#!/usr/bin/env bash
# Seeded random expressions give what Python's decimal, str, re and datetime give.
source .ci/lib.sh
apt_install python3

python3 .ci/checks/compute.py
