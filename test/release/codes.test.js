import { expect, test } from 'vitest';
import { FAILURES, FINDING_CODES, NOTICE_CODES, sentenceOf } from '../../src/base/notice-codes.js';
import { csvjet, ROOT } from '../support/cli.js';
import { codesIn } from './codes.js';

test('every code in the source has its one sentence in src/base/notice-codes.ts', () => {
  const codes = codesIn(ROOT);
  expect(codes).toEqual(expect.arrayContaining(['short-row', 'date-as-text', 'kept-misfit', 'primary-key']));
  expect(codes.filter((code) => sentenceOf(code) === undefined)).toEqual([]);
  const listed = [...NOTICE_CODES, ...FINDING_CODES, ...Object.keys(FAILURES)];
  expect(listed).toEqual([...new Set(listed)]);
  for (const code of listed) expect(sentenceOf(code), code).toMatch(/^[A-Z].{15,110}\.$/);
  const { out } = csvjet(['help', 'codes']);
  expect(listed.filter((code) => !out.includes(`\n  ${code}  `))).toEqual([]);
});

test('csvjet help CODE explains that one', () => {
  expect(csvjet(['help', '[short-row]']).out).toMatch(/^short-row: A row has fewer cells .*--ignore short-row/s);
  expect(csvjet(['help', 'short-rows']).err).toContain('did you mean csvjet help short-row?');
});

test.each([
  ['read --ignore short-rows', /did you mean short-row\?/],
  ['sniff --error skipped-lines,[short-row]', /did you mean short-row\?/],
  ['validate --ignore primary_key', /did you mean primary-key\?/],
  ['convert --ignore extra-cell', /--on-error/],
  ['read --error everything', /each notice ends with its code/],
])('%s exits with 2', (words, hint) => {
  const { status, out, err } = csvjet(words.split(' '), { input: 'a,b\n1,2\n' });
  expect([status, out, err]).toEqual([2, '', expect.stringMatching(hint)]);
});

test('validate takes the codes of findings too', () => {
  expect(csvjet(['validate', '--error', 'extra-cell,short-row'], { input: 'a,b\n1,2\n' }).status).toBe(0);
});
