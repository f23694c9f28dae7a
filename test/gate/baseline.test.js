import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { validate } from 'csvjet';
import { expect, test } from 'vitest';
import { fingerprint } from '../../src/validate/fingerprint.js';
import { csvjet, folder } from '../support/cli.js';
import { briefly, repository, validateIn } from '../validate/support.js';

const schema = { fields: [{ name: 'id' }, { name: 'n', type: 'integer' }], primaryKey: ['id'] };
const OLD = 'id,n\na,x\nb,y\nc,1\nc,2\nd,3,more\ne\n';

/** Saves the errors of `files` in a baseline. Returns a function that changes some files, and checks again. */
async function adopt(files, given = {}) {
  const root = repository(files);
  const settings = { schema, baseline: 'known', ...given };
  expect(await validateIn(root, ['.'], { ...settings, updateBaseline: true })).toMatchObject({ valid: true });
  return async (changes = {}, paths = ['.'], more = {}) => {
    for (const [name, content] of Object.entries(changes))
      if (content === null) rmSync(join(root, name));
      else writeFileSync(join(root, name), content);
    const { files, valid, baseline } = await validateIn(root, paths, { ...settings, ...more });
    const stored = readFileSync(join(root, 'known'), 'utf8');
    return {
      valid,
      errors: files.flatMap(briefly),
      warnings: files.flatMap((file) => file.warnings),
      stored,
      ...baseline,
    };
  };
}

test.each([
  ['nothing changes', OLD, [], 5, 0],
  ['the rows move', 'id,n\ne\nc,2\nd,3,more\nc,1\nb,y\na,x\n', [], 5, 0],
  [
    'the file is saved with CRLF, a BOM and quotes',
    `\ufeff${OLD.replace('a,x', '"a","x"').replaceAll('\n', '\r\n')}`,
    [],
    5,
    0,
  ],
  ['a row has a new error', OLD.replace('\n', '\nf,x\n'), ['type-error 2:2'], 5, 0],
  ['a faulty row is copied', `${OLD}e\n`, ['missing-cell 8:2'], 5, 0],
  ['a key is used a third time', `${OLD}c,3\n`, ['primary-key 8:1'], 5, 0],
  ['one error takes the place of another', OLD.replace('a,x', 'a,z'), ['type-error 2:2'], 4, 1],
  ['a surplus cell changes', OLD.replace('more', 'other'), ['extra-cell 6:3'], 4, 1],
  ['an error is mended', OLD.replace('a,x', 'a,0'), [], 4, 1],
])('when %s', async (_, content, errors, known, mended) => {
  const check = await adopt({ 't.csv': OLD });
  expect(await check({ 't.csv': content })).toMatchObject({ valid: errors.length === 0, errors, known, mended });
});

test('the one new error among thousands is listed, also under --fail-fast', async () => {
  const old = `id,n\n${Array.from({ length: 5000 }, (_, id) => `${id},old\n`).join('')}`;
  const check = await adopt({ 't.csv': old });
  expect(await check({ 't.csv': `${old}new,fresh\n` })).toMatchObject({ errors: ['type-error 5002:2'], known: 5000 });
  expect(await check({}, ['.'], { failFast: true })).toMatchObject({ errors: ['type-error 5002:2'] });
});

test('an error is known in its own file alone, and an update keeps those of files that it did not check', async () => {
  const small = Object.fromEntries(Array.from({ length: 9 }, (_, at) => [`s${at}.csv`, 'id,n\na,1\n']));
  const check = await adopt({ ...small, 's5.csv': 'id,n\na,x\n', 'a.csv': 'id,n\nb,y\n', 'b.csv': 'id,n\nc,z\n' });
  expect(await check({ 'b.csv': 'id,n\nb,y\n' }, ['b.csv'])).toMatchObject({ errors: ['type-error 2:2'], mended: 1 });
  expect((await check({}, ['b.csv'], { updateBaseline: true })).stored).toMatch(/"a\.csv".*"b\.csv".*"s5\.csv"/s);
  const after = await check({ 'a.csv': null, 's5.csv': 'id,n\na,1\n' }, ['.'], { updateBaseline: true });
  expect(after).toMatchObject({ known: 1, mended: 2, stored: expect.not.stringMatching(/"a\.csv|s5/) });
});

test('labels, notices that are errors, and warnings under --strict can be known', async () => {
  const content = 'id,n,more\n3" pipe,1,\n';
  const check = await adopt({ 't.csv': content }, { options: { error: ['stray-quote'] } });
  expect(await check()).toMatchObject({ valid: true, known: 2 });
  expect(await check({ 't.csv': content.replace('3"', '4"') })).toMatchObject({
    errors: ['stray-quote 2:'],
    mended: 1,
  });
  const strict = await adopt({ 't.csv': 'id,n\na,x\n' }, { warn: ['type-error'], options: { strict: true } });
  expect(await strict()).toMatchObject({ valid: true, known: 1 });
  expect(await strict({ 't.csv': 'id,n\na,x\nb,y\n' })).toMatchObject({ valid: false });
});

test('a known error that ends the reading is told of', async () => {
  const check = await adopt({ 't.csv': '<!DOCTYPE html><html></html>' });
  expect(await check()).toMatchObject({ valid: true, warnings: [{ code: 'unchecked-rows' }] });
});

test('a row with a known error is no valid row', async () => {
  const root = repository({ 't.csv': 'id,n\na,x\nb,1\n' });
  const [baseline, path] = [join(root, 'known'), join(root, 'valid.csv')];
  await validate({ path: join(root, 't.csv') }, { schema, baseline, updateBaseline: true, valid: { path } });
  expect(readFileSync(path, 'utf8')).toBe('id,n\nb,1\n');
});

test.each([
  [undefined, false, /there is no such baseline/],
  ['id,n\n', true, /this is not a baseline/],
  ['# csvjet baseline 2\n', true, /has version 2/],
  ['# csvjet baseline 1\n<<<<<<< ours\n', false, /merge conflict/],
  ['# csvjet baseline 1\n["t.csv"]\n', false, /not an entry/],
])('the baseline %j is refused, and stays', async (known, updateBaseline, message) => {
  const root = repository({ 't.csv': OLD, ...(known && { known }) });
  await expect(validateIn(root, ['t.csv'], { baseline: 'known', updateBaseline })).rejects.toThrow(message);
  if (known) expect(readFileSync(join(root, 'known'), 'utf8')).toBe(known);
});

test('an update mends a conflict, and a baseline is never taken for a table', async () => {
  const known = '# csvjet baseline 1\n<<<<<<< ours\n=======\n';
  const root = repository({ 't.csv': OLD, 'known.jsonl': known });
  const { files } = await validateIn(root, ['.'], { baseline: 'known.jsonl', updateBaseline: true });
  expect(files).toMatchObject([{ knownCount: 2 }]);
  expect(readFileSync(join(root, 'known.jsonl'), 'utf8')).not.toContain('<');
});

test.each([
  ['--update-baseline', /has no file to write/],
  ['--update-baseline --baseline k --fail-fast', /contradict/],
  ['--update-baseline --baseline k -o k', /same file/],
  ['--update-baseline --baseline k --report json=k', /a file of its own/],
])('%s exits with 2', (flags, message) => {
  const result = csvjet(['validate', 't.csv', ...flags.split(' ')], { cwd: folder({ 't.csv': OLD }) });
  expect(result).toMatchObject({ status: 2, err: expect.stringMatching(message) });
});

test('a baseline of version 1 is read, from any folder and with CRLF, and is written the same', async () => {
  const root = folder();
  cpSync(join(import.meta.dirname, 'fixtures/version-1'), root, { recursive: true });
  const path = join(root, 'known-errors.txt');
  const stored = readFileSync(path, 'utf8').replaceAll('\r', '');
  writeFileSync(path, stored.replaceAll('\n', '\r\n'));
  expect(await validateIn(root)).toMatchObject({ valid: true, baseline: { known: 11, mended: 0 } });
  await validateIn(root, ['.'], { updateBaseline: true });
  expect(readFileSync(path, 'utf8')).toBe(stored);
});

test('the fingerprint is FNV-1a', () => {
  expect(['', 'a', 'foobar'].map(fingerprint)).toEqual(['cbf29ce484222325', 'af63dc4c8601ec8c', '85944171f73967e8']);
});
