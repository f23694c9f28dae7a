import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createTextEncoder } from '../../src/encoding/encode.js';
import { checkEncodings } from '../../src/encoding/names.js';
import { check } from '../support/property.js';
import { convertTable, readTable } from '../support/tables.js';

test.each([
  [{ outEncoding: 'utf-16' }, 'feff00e9000a'],
  [{ outEncoding: 'utf-16', bom: 'never' }, '00e9000a'],
  [{ outEncoding: 'utf-16le' }, 'e9000a00'],
  [{ outEncoding: 'utf-16le', bom: 'always' }, 'fffee9000a00'],
  [{ outEncoding: 'utf-32' }, '0000feff000000e90000000a'],
  [{ outEncoding: 'utf-32le' }, 'e90000000a000000'],
  [{ bom: 'always' }, 'efbbbfc3a90a'],
  [{ outEncoding: 'mac-roman' }, '8e0a'],
  [{ outEncoding: 'cp1252', excel: true }, 'e90d0a'],
])('writes %j', async (options, hex) => {
  expect((await convertTable('é\n', options)).bytes.toString('hex')).toBe(hex);
});

test.each([
  ['latin1', '€'],
  ['windows-1252', '\ufffd'],
  ['windows-1252', '😀'],
  ['shift_jis', '¥'],
  ['ascii', 'é'],
])('%s lacks %s, in a cell or in a label', async (outEncoding, character) => {
  const fault = { code: 'unwritable-value', message: expect.stringContaining(character) };
  const inCell = await convertTable(`a,b,c\n?,?,?\n,,x${character}\n`, { outEncoding, columns: 'c,a' });
  expect(inCell.error).toMatchObject({ ...fault, line: 3, field: 3 });
  const inLabel = await convertTable(`a,${character}\n1,2\n`, { outEncoding });
  expect(inLabel.error).toMatchObject({ ...fault, line: 1, field: 2 });
});

test('characters that the output itself adds are not replaced either', async () => {
  expect((await convertTable('a,b\n', { outEncoding: 'latin1', outDelimiter: '→' })).error.message).toMatch(/→/);
  expect(() => createTextEncoder({ outEncoding: 'cp1252' }).encode(Buffer.from('│'))).toThrow(/U\+2502/);
});

test('a code page has no byte order mark to insist on', () => {
  expect(() => checkEncodings({ outEncoding: 'latin1', bom: 'always' })).toThrow(/--bom.*--out-encoding/);
});

test('a value is refused, or reads back the same', () => {
  const character = fc.constantFrom(...'a?\\~é€¥‾Ê\u0304ж山髙ｱ한😀\ufffd\x81');
  const encoding = fc.constantFrom(
    'utf-16',
    'utf-32le',
    'latin1',
    'cp1251',
    'sjis',
    'euc-jp',
    'gb18030',
    'big5',
    'euc-kr',
  );
  return check(
    fc.asyncProperty(fc.string({ unit: character, maxLength: 3 }), encoding, async (value, name) => {
      const { bytes, error } = await convertTable(`a,b\n1,${value}\n`, { outEncoding: name, strict: true });
      if (error) expect(error).toMatchObject({ code: 'unwritable-value', line: 2, field: 2 });
      else expect((await readTable(bytes, { encoding: name, strict: true })).rows).toEqual([['1', value]]);
    }),
  );
});
