# The public conformance files read as their expected JSON says.
source .ci/lib.sh
needs_shared
node .ci/checks/conformance.js ../shared/data/conformance
node .ci/checks/core.js ../shared/data/conformance
