# The HTML reports in a browser.
source .ci/lib.sh
apt_install chromium
node .ci/checks/gate-pages.js
