import * as node from 'node:buffer';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as web from '../../src/web/buffer.js';
import { ROOT } from '../support/cli.js';
import { check } from '../support/property.js';

const bytes = fc.array(fc.constantFrom(0, 0x41, 0x42, 0x80, 0xa9, 0xbb, 0xbf, 0xc3, 0xd8, 0xef), {
  maxLength: 90,
  size: 'max',
});
const text = fc.string({ unit: fc.constantFrom('A', 'B', 'é', '😀', '\ufeff', 'A'.repeat(20)), maxLength: 4 });
const offset = fc.nat(40);
const encoding = fc.constantFrom('utf8', 'latin1', 'utf16le', 'hex', 'base64');
const call = (name, ...args) => fc.tuple(fc.constant(name), fc.tuple(...args));

const calls = fc.oneof(
  call('toString', encoding, offset, fc.nat(100)),
  call('subarray', fc.integer({ min: -9, max: 40 }), fc.integer({ min: -9, max: 99 })),
  ...['indexOf', 'lastIndexOf', 'includes'].map((name) => call(name, fc.constantFrom(0x41, 'AB', 'é'), offset)),
  call('write', text, fc.constant(0)),
  ...['equals', 'compare'].map((name) =>
    call(
      name,
      bytes.map((list) => Uint8Array.from(list)),
    ),
  ),
  ...['readUInt16BE', 'readInt32LE', 'readDoubleLE', 'readBigUInt64LE'].map((name) => call(name, offset)),
  ...['readIntLE', 'readUIntLE', 'readUIntBE'].map((name) => call(name, offset, fc.integer({ min: 1, max: 6 }))),
  call('writeUInt32LE', fc.nat(), offset),
  call('writeDoubleLE', fc.double({ noNaN: true }), offset),
);

/** What a call gives and what it leaves, in a buffer that does not start its memory. */
function outcome({ Buffer, isAscii, isUtf8 }, content, [name, args]) {
  const buffer = Buffer.from([1, ...content]).subarray(1);
  try {
    const result = buffer[name](...args);
    return [result instanceof Uint8Array ? [...result] : result, [...buffer], isAscii(buffer), isUtf8(buffer)];
  } catch (error) {
    return error.name;
  }
}

test("the stand-in does what Node's Buffer does", () => {
  check(
    fc.property(
      bytes,
      calls,
      (content, each) => void expect(outcome(web, content, each)).toEqual(outcome(node, content, each)),
    ),
  );
  check(
    fc.property(bytes, encoding, (content, name) => {
      const spelt = Buffer.from(content).toString(name);
      expect([...web.Buffer.from(spelt, name)]).toEqual([...Buffer.from(spelt, name)]);
    }),
  );
});

test('the stand-in has every method of Buffer that the sources name', () => {
  const files = readdirSync(join(ROOT, 'src'), { recursive: true }).filter((name) => /^(?!node).*\.ts$/.test(name));
  const code = files.map((name) => readFileSync(join(ROOT, 'src', name), 'utf8')).join('\n');
  // These are called on other things.
  const others = ['toJSON', 'inspect', 'offset'];
  const lacking = (pattern, theirs, ours) =>
    [...new Set(code.match(pattern))].filter((name) => name in theirs && !(name in ours) && !others.includes(name));
  expect(lacking(/(?<=\.)\w+(?=\()/g, Buffer.prototype, web.Buffer.prototype)).toEqual([]);
  expect(lacking(/(?<=\bBuffer\.)\w+/g, Buffer, web.Buffer)).toEqual([]);
  expect(lacking(/(?<=[{,] )\w+(?=(?:, \w+)* \} from 'node:buffer')/g, node, web)).toEqual([]);
});
