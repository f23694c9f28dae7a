# The acceptance cases of the command-line contract.
source .ci/lib.sh
needs_shared

../shared/tools/accept.mjs
../shared/tools/accept.mjs guards plan daily files checks library meaning compute whole gate tables neighbours embedding
