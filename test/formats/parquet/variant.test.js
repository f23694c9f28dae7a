import { expect, test } from 'vitest';
import { fromParquet, libraryFile, storedTypes, toParquet } from './support.js';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const BYTES = { type: 'BYTE_ARRAY' };
/** The keys `a` and `b`. */
const metadata = hex('11 02 00 01 02 6162');

/** The library would encode a column that is marked as a variant itself, so a struct gets the mark afterwards. */
function variantFile(rows, typedFields = []) {
  const group = { name: 'v', num_children: typedFields.length > 0 ? 3 : 2, logical_type: { type: 'BSON' } };
  const fields = [group, { name: 'metadata', ...BYTES, repetition_type: 'REQUIRED' }, { name: 'value', ...BYTES }];
  const file = libraryFile([...fields, ...typedFields], { v: rows.map((row) => row && { metadata, ...row }) });
  const at = file.lastIndexOf(hex('dc 00 00'));
  const marked = Buffer.concat([file.subarray(0, at), hex('0c 20'), file.subarray(at + 1)]);
  marked.writeUInt32LE(marked.readUInt32LE(marked.length - 8) + 1, marked.length - 8);
  return marked;
}

const values = async (file) => {
  const { text, error } = await fromParquet(file, { to: 'jsonl' });
  return (
    error ??
    text
      .trim()
      .split('\n')
      .map((line) => line.slice('{"v":'.length, -1))
  );
};

test.each([
  ['null', '00'],
  ['false', '08'],
  ['-2', '0c fe'],
  ['9223372036854775807', '18 ffffffffffffff7f'],
  ['0.5', '1c 000000000000e03f'],
  ['-1.50', '20 02 6affffff'],
  ['18446744073709551.616', '28 03 0000000000000000 0100000000000000'],
  ['"1970-01-02"', '2c 01000000'],
  ['"1970-01-01T00:00:00.000000001Z"', '48 0100000000000000'],
  ['"\\\\x00"', '3c 01000000 00'],
  ['"é\\""', '0d c3a922'],
  ['{"a":[true,null],"b":"x"}', '02 02 0001 020009 0578 0302000102 04 00'],
])('a variant can be %s', async (json, bytes) => {
  expect(await values(variantFile([{ value: hex(bytes) }]))).toEqual([json]);
});

test('a shredded object is put together from its typed and its encoded keys', async () => {
  const typed = [
    { name: 'typed_value', num_children: 1 },
    { name: 'a', num_children: 2, repetition_type: 'REQUIRED' },
    { name: 'value', ...BYTES },
    { name: 'typed_value', type: 'INT32' },
  ];
  const rows = [
    { value: hex('02 01 01 0001 04'), typed_value: { a: { typed_value: 1 } } },
    { typed_value: { a: { value: hex('00') } } },
    { typed_value: { a: {} } },
    { value: hex('0578') },
    null,
  ];
  const file = variantFile(rows, typed);
  const wanted = ['{"a":1,"b":true}', '{"a":null}', '{}', '"x"', 'null'];
  expect(await values(file)).toEqual(wanted);
  const { bytes, notices } = await toParquet(file);
  expect([storedTypes(bytes), await values(bytes)]).toEqual([{ v: 'JSON' }, wanted]);
  expect(notices).toMatchObject([{ code: 'recast-column' }]);
});

test.each([
  ['ends before its value', '18 ff'],
  ['not in its dictionary', '02 01 05 0001 00'],
  ['unknown type 63', 'fc'],
  ['not valid UTF-8', '05 ff'],
  ['256 deep', `${'03 01 0001'.repeat(300)} 00`],
])('a faulty variant is an error: %s', async (words, bytes) => {
  expect(await values(variantFile([{ value: hex(bytes) }]))).toMatchObject({
    code: 'source-error',
    message: expect.stringContaining(words),
  });
});
