name: csvjet validate
description: Check a repository's tables, with annotations on the faulty lines and a summary of the job.
branding: { icon: check-circle, color: green }
inputs:
  args:
    description: The arguments of csvjet validate, quoted as for a shell. In a glob, ** stands for any folders.
    default: .
runs:
  using: composite
  steps:
    - name: Name the build
      id: build
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        sources=$(find src commands scripts package.json package-lock.json -type f ! -path 'src/kernel/built/*' |
          LC_ALL=C sort | xargs cat | git hash-object --stdin)
        {
          echo "key=csvjet-$(node -p '[process.platform, process.arch, process.version].join("-")')-$sources"
          echo "path=$(node -p 'path.resolve("dist")')"
        } >>"$GITHUB_OUTPUT"
    # The build holds every package that it uses, so with it nothing is installed.
    - name: Restore the build
      id: cache
      uses: actions/cache/restore@v4
      with:
        key: ${{ steps.build.outputs.key }}
        path: ${{ steps.build.outputs.path }}
    - name: Build csvjet
      if: steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: node "$GITHUB_ACTION_PATH/scripts/setup.js"
    # It is saved before the check, since a job that fails saves nothing at its end.
    - name: Save the build
      if: steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        key: ${{ steps.build.outputs.key }}
        path: ${{ steps.build.outputs.path }}
    - name: Validate
      shell: bash
      env:
        ARGS: ${{ inputs.args }}
      run: |
        scratch=$(mktemp -d)
        # xargs reads quotes as a shell does, and runs nothing that they hold. The first word keeps the list from being empty.
        printf 'validate %s\n' "$ARGS" | xargs printf '%s\0' >"$scratch/words" || exit 2
        words=()
        while IFS= read -r -d '' word; do
          # csvjet expands *, ? and **, and takes brackets for text.
          if [[ $word == *'['* && $word != *'**'* && ! -e $word ]] && compgen -G "$word" >"$scratch/matches"; then
            while IFS= read -r word; do words+=("$word"); done <"$scratch/matches"
          else
            words+=("$word")
          fi
        done <"$scratch/words"
        # Without a file csvjet would read standard input, and that is empty here.
        [ "${#words[@]}" -gt 1 ] || words+=(.)
        status=0
        node "$GITHUB_ACTION_PATH/bin/csvjet.js" validate --report github \
          --report "text=$scratch/log" --report "markdown=$scratch/summary" "${words[@]:1}" || status=$?
        if [ -f "$scratch/summary" ]; then
          cat "$scratch/log"
          cat "$scratch/summary" >>"$GITHUB_STEP_SUMMARY"
        fi
        exit "$status"
