import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { csvjet, folder, shell } from '../support/cli.js';

// The times are ones that clocks skip or repeat in the zones below; Turkish has its own capital for i.
const DATA = `ID;day;time;amount;title;ok
1;2011-12-30;2021-03-14T02:30:00;1234,5;Iğdır;TRUE
2;1900-03-01;2021-11-07T01:30:00;-0,25;ÅNGSTRÖM;False
`;
const JOBS = `set -e
csvjet read f.csv --type day=date --type 'time=datetime:%Y-%m-%dT%H:%M:%S' -c 'id,TITLE,2-4,ok'
csvjet read f.csv --to table --max-width 50
csvjet sniff --report text f.csv
for type in xlsx parquet; do csvjet convert f.csv -o f.$type; cksum f.$type; csvjet read f.$type; done
(echo a,b; yes 1,2,3 | head -1234) | csvjet validate --max-errors 1 --report junit || true
seq -s, 16385 | csvjet convert -o wide.xlsx || true`;

test('results do not depend on the locale or the time zone', () => {
  const run = (LC_ALL, TZ) => {
    const { out, err } = shell(JOBS, { cwd: folder({ 'f.csv': DATA }), env: { LC_ALL, TZ } });
    // bash complains of a locale that is not installed. Node has its own copy of each.
    return { out, err: err.replace(/^.*setlocale.*\n/gm, '') };
  };
  const plain = run('C', 'UTC');
  expect(plain.out.match(/2021-03-14T02:30:00/g).length).toBeGreaterThanOrEqual(3);
  expect(plain.err).toContain('16,384');
  expect(run('tr_TR.UTF-8', 'America/New_York')).toEqual(plain);
  expect(run('ar_EG.UTF-8', 'Pacific/Apia')).toEqual(plain);
});

test.each(['my data', 'año/données 東京', 'cafe\u0301', '-x', '--help', 'a\'b"$c*%20#?'])('the path %j', (stem) => {
  const cwd = folder();
  const [input, output, rejects, schema] = ['csv', 'out.tsv', 'bad', 'json'].map((end) => `${stem}.${end}`);
  mkdirSync(dirname(join(cwd, input)), { recursive: true });
  writeFileSync(join(cwd, input), 'a,b\n1,2\n3,4,5\n');
  writeFileSync(join(cwd, schema), '{"fields":[{"name":"a"},{"name":"b"}]}');
  const run = (...words) => csvjet([...words, '--', input], { cwd, env: { LC_ALL: 'C' } });

  expect(run('convert', '-o', output, '--rejects', rejects, '--index', '--rows', '1-').err).toContain(`${input}:3: `);
  expect(run('convert', '--append', `--output=${output}`, '--limit', '1').status).toBe(0);
  const contents = (name) => readFileSync(join(cwd, name), 'utf8');
  expect([contents(output), contents(rejects)]).toEqual(['a\tb\n1\t2\n1\t2\n', '3,4,5\n']);
  expect(existsSync(join(cwd, `${input}.idx`))).toBe(true);
  expect(run('validate', '--schema', schema).out).toContain(`${input}:3:3: error:`);
});
