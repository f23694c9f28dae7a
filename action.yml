name: csvjet validate
description: Check a repository's tables, with annotations on the faulty lines and a summary of the job.
branding: { icon: check-circle, color: green }
inputs:
  args:
    description: The arguments of csvjet validate, separated by white space.
    default: .
runs:
  using: composite
  steps:
    - name: Build csvjet
      shell: bash
      run: node "$GITHUB_ACTION_PATH/scripts/setup.js"
    - name: Validate
      shell: bash
      env:
        ARGS: ${{ inputs.args }}
      run: |
        reports=$(mktemp -d)
        status=0
        # ARGS is split and its globs are expanded, but nothing in it is run.
        node "$GITHUB_ACTION_PATH/bin/csvjet.js" validate --report github \
          --report "text=$reports/log" --report "markdown=$reports/summary" $ARGS || status=$?
        if [ -f "$reports/summary" ]; then
          cat "$reports/log"
          cat "$reports/summary" >>"$GITHUB_STEP_SUMMARY"
        fi
        exit "$status"
