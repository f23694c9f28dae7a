# validate against public data: Frictionless's cell cases, the conformance files and real Data Packages.
source .ci/lib.sh
needs_shared
node .ci/checks/validate.js
