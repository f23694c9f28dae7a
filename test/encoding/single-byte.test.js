import fc from 'fast-check';
import { expect, test } from 'vitest';
import { singleByteDecoder } from '../../src/encoding/single-byte.js';
import { usingKernels } from '../support/kernels.js';
import { check } from '../support/property.js';

test('the kernel widens a code page as the plain code does', async () => {
  const piece = fc.oneof(fc.uint8Array({ minLength: 1, maxLength: 20 }), fc.string({ minLength: 1, maxLength: 40 }));
  const text = fc.array(piece, { minLength: 1, maxLength: 30 });
  const encoding = fc.constantFrom('windows-1252', 'koi8-r', 'windows-874');
  const property = fc.asyncProperty(
    text,
    fc.integer({ min: 17e3, max: 15e4 }),
    encoding,
    async (pieces, size, name) => {
      const bytes = Buffer.alloc(size, Buffer.concat([...pieces.map((one) => Buffer.from(one)), Buffer.of(0xe9)]));
      const decode = singleByteDecoder(name);
      const plain = [];
      for (let at = 0; at < size; at += 4096)
        plain.push(Buffer.from(decode(bytes.subarray(at, at + 4096), false).utf8));
      const { utf8 } = await usingKernels('widen', () => decode(bytes, true));
      expect(utf8.equals(Buffer.concat(plain))).toBe(true);
    },
  );
  await check(property, 60);
});
