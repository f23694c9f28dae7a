import fc from 'fast-check';
import { expect, test } from 'vitest';
import { viewOf } from '../../src/base/bytes.js';
import { KeyList } from '../../src/keys/key-list.js';
import { hashKey, KeyTable } from '../../src/keys/key-table.js';
import { check } from '../support/property.js';
import { convertTable } from '../support/tables.js';

function keyOf(write) {
  const list = new KeyList();
  write(list);
  // What follows a part must not change the order.
  list.addByte(0x42);
  list.endKey();
  return Buffer.from(list.bytes.subarray(0, list.offsets[1]));
}

const digits = fc.stringMatching(/^[0159]{1,6}$/);
const numeral = fc
  .tuple(
    fc.constantFrom('', '-'),
    digits,
    fc.option(digits),
    fc.option(fc.constantFrom(-400, -52, -51, -2, 0, 3, 66, 69, 400)),
  )
  .map(([sign, whole, fraction, power]) => ({
    text: `${sign}${BigInt(whole)}${fraction === null ? '' : `.${fraction}`}${power === null ? '' : `e${power}`}`,
    scaled: BigInt(`${sign}${whole}${fraction ?? ''}`) * 10n ** BigInt(500 + (power ?? 0) - (fraction ?? '').length),
  }));
const number = fc.oneof(
  { weight: 20, arbitrary: numeral },
  fc.constantFrom(
    { text: 'INF', scaled: 10n ** 999n, number: Infinity },
    { text: '-INF', scaled: -(10n ** 999n), number: -Infinity },
  ),
);

test('the keys of numbers sort as their exact values do, in both directions', () => {
  const property = fc.property(number, number, fc.boolean(), (a, b, isDescending) => {
    const [first, second] = [a, b].map(({ text, number = Number.NaN }) =>
      keyOf((list) => list.addNumber({ bytes: Buffer.from(text), start: 0, end: text.length, number }, isDescending)),
    );
    const [low, high] = isDescending ? [b, a] : [a, b];
    expect(Buffer.compare(first, second)).toBe(Math.sign(Number(low.scaled - high.scaled)));
    expect(first[0]).toBeLessThan(0xfe);
  });
  return check(property, 3000);
});

test('the keys of texts sort by code point, in both directions', () => {
  const text = fc.string({ unit: fc.constantFrom('\0', 'a', 'b', 'é', '\uffff', '\u{10ffff}'), maxLength: 6 });
  const property = fc.property(text, text, fc.boolean(), (a, b, isDescending) => {
    const [first, second] = [a, b].map((each) => keyOf((list) => list.addString(each, isDescending)));
    const [low, high] = isDescending ? [b, a] : [a, b];
    expect(Buffer.compare(first, second)).toBe(Buffer.compare(Buffer.from(low), Buffer.from(high)));
  });
  return check(property, 2000);
});

test('keys with one hash get numbers of their own', () => {
  const table = new KeyTable();
  const lookUp = (text) => table.lookUp(viewOf(Buffer.from(text.padEnd(40, '?'))), 0, text.length, true, 7);
  expect(['a', 'b', 'ab', 'abcde', 'abcdf', 'b', 'abcde'].map(lookUp)).toEqual([0, 1, 2, 3, 4, 1, 3]);
});

test('a hash does not depend on the bytes after the key', () => {
  const [a, b] = ['abcde1234', 'abcde5678'].map((text) => hashKey(viewOf(Buffer.from(text)), 0, 5, 1));
  expect(a).toBe(b);
});

// Among so many keys, some thirty pairs have the same 32 bits of hash.
test('--unique keeps every one of half a million distinct rows', async () => {
  const table = `a,b\n${Array.from({ length: 500_000 }, (_, row) => `${(row * 7919) % 1_000_003}-${row},x\n`).join('')}`;
  expect((await convertTable(table, { unique: true })).text.length).toBe(table.length);
});
