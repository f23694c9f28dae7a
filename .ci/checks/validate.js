import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';

const DATA = '../shared/data';
const scratch = mkdtempSync(join(tmpdir(), 'csvjet-check-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));

function write(name, content) {
  writeFileSync(join(scratch, name), content);
  return join(scratch, name);
}

/** The report on each file. The exit status must agree with it. */
function validate(...words) {
  const command = ['bin/csvjet.js', 'validate', '--report', 'json', ...words];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  assert.equal(stderr, '');
  const { valid, files } = JSON.parse(stdout);
  assert.equal(status, valid ? 0 : 1);
  return files;
}

const invalid = (files) => files.filter(({ valid }) => !valid).map(({ file }) => basename(file));
const filesIn = (folder) => readdirSync(folder).map((name) => join(folder, name));

// Each cell case is a table of one package.
const lines = readFileSync(join(DATA, 'table-schema/field-cases.jsonl'), 'utf8').trim().split('\n');
const cases = lines.map((line) => JSON.parse(line));
const resources = cases.map(({ field, cell }, index) => ({
  path: basename(write(`${index}.csv`, `${field.name}\n"${cell.replaceAll('"', '""')}"\n`)),
  schema: { fields: [field] },
}));
const reports = validate('--strict', '--package', write('datapackage.json', JSON.stringify({ resources })));
const codes = (index) => reports[index].errors.map(({ code }) => code).join();
assert.deepEqual(
  cases.filter(({ valid }, index) => codes(index) !== (valid ? '' : 'type-error')),
  [],
);
console.log(`${cases.length} cell cases agree`);

const rfc = filesIn(join(DATA, 'conformance/csv-test-data/csv'));
const hasHeader = (path) => basename(path).includes('header-');
const schema = write('header.json', JSON.stringify({ fields: ['foo', 'bar', 'baz'].map((name) => ({ name })) }));
const conformance = [
  ...validate('--strict', '--schema', schema, ...rfc.filter(hasHeader)),
  ...validate('--strict', '--no-header', ...rfc.filter((path) => !hasHeader(path))),
  ...validate('--strict', ...filesIn(join(DATA, 'conformance/csv-spectrum/csvs'))),
];
const bad = rfc.map((path) => basename(path)).filter((name) => name.startsWith('bad-'));
assert.deepEqual(invalid(conformance).sort(), bad.sort());
console.log(`${bad.length} bad conformance files fail, and ${conformance.length - bad.length} good ones pass`);

const packages = filesIn(join(DATA, 'packages'));
assert.deepEqual(Object.fromEntries(packages.map((path) => [basename(path), invalid(validate('--package', path))])), {
  'co2-ppm': ['co2-mm-mlo.csv', 'co2-mm-gl.csv'],
  'country-codes': [],
  'currency-codes': [],
  'gold-prices': [],
  'language-codes': [],
});
console.log(`${packages.length} packages get the right verdicts`);
