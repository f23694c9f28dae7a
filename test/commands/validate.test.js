import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { csvjet, folder, shell } from '../support/cli.js';

const NAME = '::a,b <&"> 100%#\n.csv';
const CELL = '</failure>]]>[x](y){0}%0A\x1b[2J\uffff\n::error::forged';
const FILES = {
  [NAME]: `n,t\n1,ok\n"${CELL}",3" pipe\nx,y\n`,
  'good.csv': 'n,t\n1,a\n',
  's.json': JSON.stringify({ fields: [{ name: 'n', type: 'integer' }, { name: 't' }] }),
};

function report(format, ...more) {
  const { status, out, err } = csvjet(
    ['validate', '--schema', 's.json', '--report', format, NAME, 'good.csv', ...more],
    { cwd: folder(FILES) },
  );
  expect({ status, err }).toEqual({ status: 1, err: '' });
  expect(out).not.toContain('\x1b');
  return out;
}

test('the text report shows the place, the line and a summary, and no data starts a line', () => {
  const out = report('text');
  expect(out).toContain(':5:1: error: "x" in "n" is not an integer [type-error]\n  | x,y\n  | ^\n');
  expect(out).toMatch(
    /invalid: 3 rows, 2 errors \(2 type-error\), 1 warning\ngood.csv: valid: 1 row\n1 of 2 files is invalid\n$/,
  );
  expect(out).not.toMatch(/^\s*::/m);
});

test('the JSON report keeps names and cells as they are', () => {
  expect(JSON.parse(report('json', '--max-errors', '1'))).toMatchObject({
    valid: false,
    files: [
      {
        file: NAME,
        rows: 3,
        errorCount: 2,
        errors: [{ code: 'type-error', line: 3, row: 2, column: 1, field: 'n', value: CELL }],
        warnings: [{ line: 4 }],
      },
      { file: 'good.csv', valid: true, errors: [], warnings: [] },
    ],
  });
});

test('the JUnit report is well-formed, and its counts are those of its cases', () => {
  const tags = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => tags.push({ tag: name, ...attributes }));
  parser.write(report('junit')).close();
  expect(tags).toMatchObject([
    { tag: 'testsuites', tests: '3', failures: '2' },
    { tag: 'testsuite', name: NAME.replace('\n', '␊'), tests: '2', failures: '2' },
    { tag: 'testcase', name: 'type-error at line 3, column 1 (n)' },
    { tag: 'failure', type: 'type-error', message: expect.stringContaining('</failure>]]>') },
    { tag: 'testcase', name: 'type-error at line 5, column 1 (n)' },
    { tag: 'failure' },
    { tag: 'system-out' },
    { tag: 'testsuite', name: 'good.csv', tests: '1', failures: '0' },
    { tag: 'testcase' },
  ]);
});

test('the SARIF report has a rule and a location for each result, and no links', () => {
  const { version, runs } = JSON.parse(report('sarif'));
  const [{ results, tool }] = runs;
  expect(version).toBe('2.1.0');
  expect(tool.driver.rules.map(({ id }) => id)).toEqual(['type-error', 'stray-quote']);
  const places = results.map(({ ruleId, level, locations: [{ physicalLocation: place }] }) => {
    const url = new URL(place.artifactLocation.uri, 'file:///');
    return [ruleId, level, decodeURIComponent(url.pathname.slice(1)), place.region.startLine];
  });
  expect(places).toEqual([
    ['type-error', 'error', NAME, 3],
    ['type-error', 'error', NAME, 5],
    ['stray-quote', 'warning', NAME, 4],
  ]);
  expect(results[0].message.text).toContain('\\[x\\](y){{0}}');
});

test('the GitHub report has one command on each line', () => {
  const file = 'file=%3A%3Aa%2Cb <&"> 100%25#%0A.csv';
  const lines = report('github', '--max-errors', '1').trimEnd().split('\n');
  expect(lines.map((line) => line.split('::')[1])).toEqual([
    `error ${file},line=3,title=type-error`,
    `error ${file},title=more-errors`,
    `warning ${file},line=4,title=stray-quote`,
  ]);
  expect(lines[0]).toContain('%250A');
});

test('the report and the rejects are written although the data is invalid', () => {
  const cwd = folder({ 'f.csv': 'a,b\n1,2\n3\n' });
  expect(
    csvjet(['validate', 'f.csv', 'f.csv', '--fail-fast', '--report', 'json', '-o', 'r.json', '--rejects', 'bad.csv'], {
      cwd,
    }),
  ).toMatchObject({ status: 1, out: '' });
  expect(JSON.parse(readFileSync(join(cwd, 'r.json'), 'utf8')).files).toHaveLength(1);
  expect(readFileSync(join(cwd, 'bad.csv'), 'utf8')).toBe('3\n');
});

test.each([
  [['good.csv', 'gone.csv'], /gone\.csv.*no such file/],
  [['good.csv', '-o', 'good.csv'], /would replace the input/],
  [['--package', 'p.json', '--rejects', 'good.csv'], /would replace the input/],
  [['--package', 'p.json', 'good.csv'], /names its own files/],
  [['--package', 'p.json', '--schema', 's.json'], /contradict/],
])('%j exits with 2 and changes nothing', (words, message) => {
  const cwd = folder({ ...FILES, 'p.json': '{"resources":[{"path":"good.csv"}]}' });
  expect(csvjet(['validate', ...words], { cwd })).toMatchObject({
    status: 2,
    out: '',
    err: expect.stringMatching(message),
  });
  expect(readFileSync(join(cwd, 'good.csv'), 'utf8')).toBe(FILES['good.csv']);
});

test('the verdict survives a closed pipe', () => {
  const cwd = folder({ 'f.csv': `a,b\n1,2\n${'1,2,3\n'.repeat(5000)}` });
  expect(shell('csvjet validate f.csv --max-errors 5000 | head -c 1', { cwd })).toMatchObject({ status: 1, err: '' });
});

test.each(['--schema', '--package', '--config'])('a second %s is refused', (flag) => {
  expect(csvjet(['validate', flag, 'a.json', flag, 'b.json'])).toMatchObject({
    status: 2,
    err: expect.stringContaining(flag),
  });
});

test('SARIF has the columns of a cell, and a fingerprint that survives a move', () => {
  const results = (rows) => {
    const cwd = folder({
      ...FILES,
      's.json': JSON.stringify({ fields: [{ name: 't' }, { name: 'n', type: 'integer' }] }),
    });
    const { out } = csvjet(['validate', '--schema', 's.json', '--report', 'sarif'], { cwd, input: `t,n\n${rows}` });
    return JSON.parse(out).runs[0].results;
  };
  const [first, second] = results(`${'é'.repeat(80)},"x""y"\n`.repeat(2));
  expect(first.locations[0].physicalLocation.region).toEqual({
    startLine: 2,
    endLine: 2,
    startColumn: 82,
    endColumn: 88,
  });
  expect(second.partialFingerprints).not.toEqual(first.partialFingerprints);
  expect(results(`a,1\n${'é'.repeat(80)},"x""y"\n`)[0].partialFingerprints).toEqual(first.partialFingerprints);
});

test('the first ten annotations show every file and kind', () => {
  const cwd = folder({ ...FILES, 'a.csv': `n,t\n${'x,a\n'.repeat(30)}1\n`, 'b.csv': 'n,t\ny,b\n' });
  const { out } = csvjet(['validate', '--schema', 's.json', '--report', 'github', 'a.csv', 'b.csv'], { cwd });
  expect(out.split('\n', 3).map((line) => line.split('::')[1])).toEqual([
    'error file=a.csv,line=2,title=type-error',
    'error file=b.csv,line=2,title=type-error',
    'error file=a.csv,line=32,title=missing-cell',
  ]);
});

test('Markdown has exact counts, and no markup from the data', () => {
  const out = report('markdown', '--max-errors', '1');
  expect(out).toContain('| n | `type-error` | error | 2 |');
  expect(out.replaceAll(/<\/?code>/g, '')).not.toMatch(/<|(?<!\\)\[/);
});

test('reports go to several files, and the log has the text', () => {
  const cwd = folder({ 'f.csv': 'a,b\n1,2,3\n' });
  const script = 'csvjet validate f.csv --report json=r.json --report html=r.html';
  expect(shell(script, { cwd })).toMatchObject({ status: 1, out: expect.stringContaining('f.csv: invalid'), err: '' });
  expect(JSON.parse(readFileSync(join(cwd, 'r.json'), 'utf8')).files[0]).not.toHaveProperty('cells');
  expect(readFileSync(join(cwd, 'r.html'), 'utf8')).toMatch(/<td[^>]*>1<td[^>]*>2/);
  expect(shell(`${script} --report junit -o r.xml`, { cwd })).toMatchObject({
    out: '',
    err: expect.stringContaining('invalid'),
  });
  expect(shell(`${script} --report sarif=r.json`, { cwd })).toMatchObject({
    status: 2,
    err: expect.stringContaining('same file'),
  });
});

test.each([
  ['a.csv b.csv --valid - 2>log', 1, 'n;t\n1;"x;y"\n3;z\n'],
  ['a.csv --valid ok.csv --rejects bad >log; cat ok.csv bad', 0, 'n;t\n1;"x;y"\nq;b\n2\n'],
  ['c.jsonl --valid ok.jsonl >log; cat ok.jsonl', 0, '{"n":1,"t":"5"}\n'],
  ['a.csv other.csv --valid b.csv 2>log; cat b.csv', 0, 'n;t\n3;z\n'],
  ['wide.csv --warn extra-cell --valid - 2>log', 0, 'n,t\n1,a\n'],
  ['a.csv --valid a.csv 2>log', 2, ''],
  ['long.csv --valid - 2>log | head -c 3', 1, 'n,t'],
])('validate %s', (words, status, out) => {
  const cwd = folder({
    ...FILES,
    'a.csv': 'n;t\n1;"x;y"\nq;b\n2\n',
    'b.csv': 'n;t\n3;z\n',
    'c.jsonl': '{"n":1,"t":"5"}\n{"n":"x","t":"6"}\n',
    'wide.csv': 'n,t\n1,a\n2,b,lost\n',
    'other.csv': 'm,t\n1,a\n',
    'long.csv': `n,t\n${'1,abcdefgh\n'.repeat(200_000)}x,a\n`,
  });
  expect(shell(`csvjet validate --schema s.json ${words}`, { cwd })).toMatchObject({ status, out, err: '' });
});
