# The acceptance cases of the command-line contract.
source .ci/lib.sh
../shared/tools/accept.mjs
