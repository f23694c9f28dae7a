import { expect, test } from 'vitest';
import { Events } from '../../src/base/events.js';
import { uniqueNames } from '../../src/base/table/names.js';
import { plainNames, resolveSelector } from '../../src/base/table/selector.js';

const NAMES = ['id', 'unit-price', '2', 'a,b', 'q1_total', 'Q2_total', ' Café ', '!'];
const pick = (selector, scope) => resolveSelector(selector, NAMES, { file: 'f', ...scope });

test.each([
  ['unit-price,id,id', [1, 0, 0]],
  ['2,@2,3', [2, 1, 2]],
  ['"a,b",@-1', [3, 7]],
  ['4-@2', [3, 2, 1]],
  ['7-', [6, 7]],
  ['id:unit-price', [0, 1]],
  ['id-unit-price', [0, 1]],
  ['q*_total', [4]],
  ['/^q\\d{1,2}_/i,id', [4, 5, 0]],
  ['cafe\u0301', [6]],
  ['!', [7]],
  ['@-1,...,id', [7, 1, 2, 3, 4, 5, 6, 0]],
  ['!1-5,@-1,...', [7, 5, 6]],
  ['!3-,!id', [1]],
  ['1-4,!"a,b"', [0, 1, 2]],
  [
    ['2', 0],
    [2, 0],
  ],
])('%j picks %j', (selector, columns) => {
  expect(pick(selector)).toEqual(columns);
});

test.each(['unit-prise', '9', '@0', 'z*', '!nope', '"ID"'])('%j matches nothing', (selector) => {
  expect(() => pick(selector)).toThrow(expect.objectContaining({ code: 'unknown-column' }));
  expect(pick(`id,${selector}`, { ignoreMissing: true })).toEqual([0]);
});

test('added columns follow the last', () => {
  expect(pick('site,id,row', { added: ['row', 'site'] })).toEqual([9, 0, 8]);
});

test('a column named ... is that column', () => {
  expect(resolveSelector('...', ['a', '...'], { file: 'f' })).toEqual([1]);
});

test.each([
  ['!id,"a,b"', [`'!id,!"a,b"' removes them all`]],
  ['!id,id', []],
  ['!id,2,...', []],
])('%j gets a notice only if ! seems meant for the whole list', (selector, expected) => {
  const hints = [];
  pick(selector, { events: new Events({ notice: ({ hint }) => hints.push(hint) }) });
  expect(hints).toEqual(expected);
});

test('a loose name must match one column only', () => {
  expect(() => resolveSelector('ID', ['id', 'Id'], { file: 'f' })).toThrow(/no column matches/);
});

test('only a list of names is plain', () => {
  expect(plainNames('id,user.name,"3"')).toEqual(['id', 'user.name', '3']);
  for (const selector of ['id,3', 'a:b', '!a', 'a*', '/a/', '2-', 'a,...'])
    expect(plainNames(selector)).toBeUndefined();
});

test('a made-up name never takes a real one', () => {
  expect(uniqueNames(['v', 'v', 'v_2', '', 'column4', 'v'])).toEqual([
    'v',
    'v_3',
    'v_2',
    'column4_2',
    'column4',
    'v_4',
  ]);
});
