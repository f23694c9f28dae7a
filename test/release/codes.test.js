import { expect, test } from 'vitest';
import { FINDING_CODES, NOTICE_CODES } from '../../src/base/notice-codes.js';
import { csvjet, ROOT } from '../support/cli.js';
import { codesIn } from './codes.js';

/** They end a run or a report, so they have no weight to change. */
const OTHER_CODES = ['io-error', 'more-errors', 'refused-notice', 'schema-error', 'unknown-column', 'unwritable-value'];

test('src/base/notice-codes.ts lists every code in the source', () => {
  const { codes } = codesIn(ROOT);
  const listed = [...NOTICE_CODES, ...FINDING_CODES, ...OTHER_CODES];
  expect(codes).toEqual(expect.arrayContaining(['short-row', 'date-as-text', 'kept-misfit', 'primary-key']));
  expect(codes.filter((code) => !listed.includes(code))).toEqual([]);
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
