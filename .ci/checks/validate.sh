# validate's HTML report in a browser; then against public data: Frictionless's cell cases, the conformance files and
# real Data Packages.
source .ci/lib.sh
apt_install chromium
node .ci/checks/validate-page.js
needs_shared
node .ci/checks/validate.js
