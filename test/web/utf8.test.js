import * as node from 'node:buffer';
import { expect, test } from 'vitest';
import * as web from '../../src/web/utf8.js';
import { usingKernels } from '../support/kernels.js';

const EDGES = [
  0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5,
];
const differs = (bytes) => web.isUtf8(bytes) !== node.isUtf8(bytes) || web.isAscii(bytes) !== node.isAscii(bytes);

test('the kernel judges every four bytes at the edges of their ranges as Node does', async () => {
  const text = Buffer.alloc(600);
  const wrong = [];
  await usingKernels('utf8', () => {
    for (let number = 0; number < EDGES.length ** 4; number++) {
      const four = [0, 1, 2, 3].map((place) => EDGES[Math.floor(number / EDGES.length ** place) % EDGES.length]);
      text.fill('a').set(four, number % 597);
      if (differs(text)) wrong.push(four);
    }
  });
  expect(wrong).toEqual([]);
});

test('and characters that are whole, cut or stray where a piece or the text ends', async () => {
  const characters = ['é', '€', '😀'].map((character) => Buffer.from(character));
  const parts = characters.flatMap((bytes) => [bytes, bytes.subarray(0, -1), bytes.subarray(1)]);
  const texts = parts.flatMap((part) =>
    [65_531, 65_532, 65_533, 65_534, 65_535, 65_536, 1023, 1024].flatMap((before) =>
      [0, 1, 40].map((after) => Buffer.concat([Buffer.alloc(before, 'a'), part, Buffer.alloc(after, 'b')])),
    ),
  );
  expect(await usingKernels('utf8', () => texts.filter(differs).length)).toBe(0);
});
