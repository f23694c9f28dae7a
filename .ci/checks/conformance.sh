# The public conformance files read as their expected JSON says.
source .ci/lib.sh
node .ci/checks/conformance.js ../shared/data/conformance
