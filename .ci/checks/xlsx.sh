#!/usr/bin/env bash
# csvjet agrees on workbooks with openpyxl and with LibreOffice: the shared ones, their own, and what csvjet writes.
source .ci/lib.sh
needs_shared
apt_install python3-openpyxl python3-xlsxwriter libreoffice-calc

/usr/bin/python3 .ci/checks/xlsx.py ../shared/data/xlsx
/usr/bin/python3 .ci/checks/xlsx-libreoffice.py ../shared/data/xlsx
