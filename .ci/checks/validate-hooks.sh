# action.yml under actionlint and as a runner would run it, and .pre-commit-hooks.yaml under pre-commit.
source .ci/lib.sh
conda_install hooks actionlint shellcheck pre-commit

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'echo "validate-hooks: failed at line $LINENO: $BASH_COMMAND" >&2' ERR
project=$PWD
export PRE_COMMIT_HOME=$scratch/cache npm_config_prefer_offline=true npm_config_audit=false npm_config_fund=false
commit() { git -c user.name=ci -c user.email=ci@localhost commit -qm "$1"; }
# Runs a command that must find a fault, with its output in the file `log`.
fails() { if "$@" >"$scratch/log" 2>&1; then cat "$scratch/log" && false; fi; }

copy_tree "$scratch/csvjet"
git init -q "$scratch/csvjet"
(cd "$scratch/csvjet" && git add -A && commit 'The working tree')

git init -q "$scratch/data"
cd "$scratch/data"
printf 'tables:\n  - { files: "*.csv", schema: s.json }\n' >csvjet.yaml
echo '{"fields":[{"name":"id","type":"integer"},{"name":"note"}]}' >s.json
printf 'id,note\n1,a\n' >a.csv
git add -A && commit 'Good data'

echo '-- action'
mkdir -p .github/workflows .github/csvjet
cp "$project/action.yml" .github/csvjet
# The manual's workflow, with this action in place of the published one.
sed -n '/^on: .*pull_request/,/^```/p' "$project/docs/validate.md" | sed '$d; s#OWNER/csvjet@.*#./.github/csvjet#' \
  >.github/workflows/data.yml
grep -q 'uses: ./.github/csvjet' .github/workflows/data.yml
actionlint
rm -r .github
step() {
  (cd "$project" && node -p "require('yaml').parse(fs.readFileSync('action.yml', 'utf8')).runs.steps.find((step) => step.name === '$1').run")
}
step 'Name the build' >"$scratch/name.sh"
step Validate >"$scratch/validate.sh"
shellcheck --shell bash --exclude SC2164 "$scratch/name.sh" "$scratch/validate.sh"
# The cache's key is the same with and without a build, and changes with the source.
key_of() {
  GITHUB_ACTION_PATH=$1 GITHUB_OUTPUT=/dev/stdout bash -eo pipefail "$scratch/name.sh" | sed -n 's/^key=//p'
}
git clone -q "$scratch/csvjet" "$scratch/action"
[ "$(key_of "$scratch/action")" = "$(key_of "$project")" ]
echo >>"$scratch/action/src/base/text.ts"
[ "$(key_of "$scratch/action")" != "$(key_of "$project")" ]
# What the cache restores is enough: this copy has no packages.
cp -r "$project/dist" "$scratch/action"
action() {
  GITHUB_ACTION_PATH=$scratch/action GITHUB_STEP_SUMMARY=$scratch/summary ARGS=$1 bash -eo pipefail "$scratch/validate.sh"
}
action . >/dev/null
printf 'id,note\nx,b\n' >b.csv
fails action '--schema s.json *.csv'
grep -q '^::error file=b.csv,line=2,title=type-error::' "$scratch/log"
grep -q '^| b.csv | id | .type-error. | error | 1 |' "$scratch/summary"
fails action '--schema s.json [a-b].csv'
grep -q '^::error file=b.csv' "$scratch/log"
mkdir -p deep/er && mv b.csv 'deep/er/b $(touch ran).csv'
fails action "--schema s.json --rule 'id >= 0' **/*.csv"
grep -qF '::error file=deep/er/b $(touch ran).csv' "$scratch/log"
fails action '--schema s.json "deep/er/b $(touch ran).csv"'
grep -q 'title=type-error' "$scratch/log"
fails action "--rule 'id >= 0 a.csv"
[ ! -e ran ]
rm -r deep

echo '-- pre-commit'
pre-commit validate-manifest "$project/.pre-commit-hooks.yaml"
cat >.pre-commit-config.yaml <<END
repos:
  - repo: $scratch/csvjet
    rev: $(git -C "$scratch/csvjet" rev-parse HEAD)
    hooks: [{ id: csvjet }, { id: csvjet-changed }]
END
git add -A
pre-commit run --all-files
commit 'Hooks'
# Only the schema changes, and its file no longer fits.
sed -i 's/integer/date/' s.json
git add -A
for hook in csvjet csvjet-changed; do
  fails pre-commit run "$hook"
  grep -q '^a.csv:2:1: error: .*\[type-error\]' "$scratch/log"
done
