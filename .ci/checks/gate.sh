# The HTML reports in a browser, and the acceptance cases for comparing tables and checking a repository.
source .ci/lib.sh
apt_install chromium
node .ci/checks/gate-pages.js
needs_shared
../shared/tools/accept.mjs gate
