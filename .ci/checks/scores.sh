#!/usr/bin/env bash
# Detection and repair keep their scores on the public data sets.
source .ci/lib.sh
needs_shared

../shared/tools/score.py dialects --min 99
../shared/tools/score.py pollock --min 9.97 9.85
../shared/tools/score.py survey --min 9.5
