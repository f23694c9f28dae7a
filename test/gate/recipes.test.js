import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { folder, ROOT, shell } from '../support/cli.js';
import { commandPath } from '../support/command-path.js';

// `npm test` needs only Node and npm. CI has git.
const withGit = test.skipIf(spawnSync('git', ['--version']).status !== 0);

const page = readFileSync(join(ROOT, 'docs/diff.md'), 'utf8');
const blockWith = (word) =>
  Array.from(page.matchAll(/^```\w+\n(.*?)^```$/gms), ([, block]) => block).find((block) => block.includes(word));

/** A repository in whose index one table has changed, and one each has been added, removed, renamed and reordered. */
function repository() {
  const table = 'id,price\n1,1.5\n2,3\n';
  const cwd = folder({ 'my $(prices).csv': table, 'gone.csv': 'id\n7\n', 'order.csv': table, 'notes.txt': 'a\n' });
  const env = { PATH: commandPath(), GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' };
  const run = (script, more) => shell(`set -eo pipefail\n${script}`, { cwd, env: { ...env, ...more } });
  const made = run(`git init -q; git config user.name test; git config user.email test@localhost
    csvjet convert order.csv -o book.xlsx; printf 'id,code\\n1,abc\\n2,def\\n' > before.csv
    git add -A; git commit -qm old
    printf 'id;price\\n1;1,50\\n2;4\\n' > 'my $(prices).csv'; csvjet convert ./my* -o book.xlsx
    csvjet sort 'id desc' order.csv -o order.csv; rm gone.csv; echo b >> notes.txt; mv before.csv after.csv
    echo 3,ghi >> after.csv; printf 'id,name\\n8,new\\n' > new.csv; git add -A`);
  expect(made).toMatchObject({ status: 0, err: '' });
  return { cwd, run };
}

withGit("the manual's driver makes git diff compare tables by value", () => {
  const { status, out } = repository().run(blockWith('git config').replace(/^git diff$/m, 'git diff HEAD'));
  expect(status).toBe(0);
  expect(out.match(/^From .*/gm)).toEqual([
    'From a/before.csv to b/before.csv: the tables differ',
    'From a/book.xlsx to b/book.xlsx: the tables differ',
    'From a/gone.csv to b/gone.csv: the tables differ',
    'From a/my $(prices).csv to b/my $(prices).csv: the tables differ',
    'From a/new.csv to b/new.csv: the tables differ',
    'From a/order.csv to b/order.csv: the tables are the same',
  ]);
  expect(out.match(/price: \S+ → .*/g)).toEqual(['price: 3 → 4', 'price: 3 → 4']);
  expect(out).toContain('\n+b\n');
});

withGit("the manual's workflow step sums up each table of a pull request, and fails on a repeated key", () => {
  const { cwd, run } = repository();
  const step = parse(blockWith('GITHUB_STEP_SUMMARY')).at(-1);
  const env = { ...step.env, RUNNER_TEMP: folder(), GITHUB_STEP_SUMMARY: join(folder(), 'summary') };
  expect(run(`git commit -qm new\n${step.run}`, env).status).toBe(0);
  const summary = readFileSync(env.GITHUB_STEP_SUMMARY, 'utf8');
  expect(summary.match(/(?:^|\n\n)## csvjet diff/g)).toHaveLength(6);
  for (const row of ['| 2 | <del>3</del> → <b>4</b> |', '| 8 | new |', '| 2 | 7 |']) expect(summary).toContain(row);
  writeFileSync(join(cwd, 'new.csv'), 'id,name\n8,new\n8,again\n');
  const { status, err } = run(`git commit -qam twice\n${step.run}`, env);
  expect([status > 0, err]).toEqual([true, expect.stringContaining('repeats')]);
});
