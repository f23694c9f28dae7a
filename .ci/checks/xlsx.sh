#!/usr/bin/env bash
# csvjet and openpyxl agree on workbooks: the shared ones, one that openpyxl writes, and one that csvjet writes.
source .ci/lib.sh
apt_install python3-openpyxl

/usr/bin/python3 .ci/checks/xlsx.py ../shared/data/xlsx
