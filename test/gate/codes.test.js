import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { briefly, repository, validate, validateIn } from '../validate/support.js';

const LONG = `a,b\n${'1,2\n'.repeat(400_000)}`;
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

test.each([
  ['duplicate-row', 'a,b\n1,2\n"1",2\n12,\n1,2\n', ['3:', '5:']],
  ['duplicate-row', 'a,b\n7,x\n07,x\n7,X\n', []],
  ['duplicate-row', '{"a":1}\n{"a":"1"}\n{"a":1}\n', ['3:']],
  ['padded-cell', 'a ,b\nx y,"z "\n\u00a0x,é\n', ['1:1', '2:2', '3:1']],
  ['padded-cell', 'a, b\n1, 2\n3, 4\n', ['1:2', '2:2', '3:2']],
  ['padded-cell', `${LONG}1,2\t\n`, ['400002:2']],
  ['bom', '\ufeffa,b\n1,2\n', ['1:']],
  ['bom', utf16('a,b\n1,2\n'), ['1:']],
  ['bom', gzipSync('\ufeffa,b\n1,2\n'), ['1:']],
  ['bom', 'a,b\n1,2\n', []],
  ['crlf', 'a,b\r\n1,2\r\n', ['1:']],
  ['crlf', 'a,"b\r\nc"\n1,"x\r\ny\r\nz"\n', []],
  ['crlf', 'a,b\n1,"x\r\ny"\r\n', ['3:']],
  ['crlf', 'a,b\n1,2\n\r\n', ['3:']],
  ['crlf', '{"a":1}\n{"a":2}\r\n', ['2:']],
  ['crlf', utf16('a,b\n1,2\r\n'), ['2:']],
  ['crlf', `${LONG}1,2\r\n`, ['400002:']],
])('%s, case %#, is off unless it is named', async (code, content, places) => {
  const chunkSize = content.length < 100 ? 3 : undefined;
  const found = await validate(content, {}, { options: { error: [code] }, chunkSize });
  expect(briefly(found)).toEqual(places.map((place) => `${code} ${place}`));
  expect((await validate(content)).errors).toEqual([]);
});

test('a repeated row is one error, which names the first; a padded cell gives way to its other error', async () => {
  const schema = { fields: [{ name: 'id' }, { name: 'd', type: 'boolean' }], primaryKey: ['id'] };
  const options = { error: ['duplicate-row', 'padded-cell'] };
  const { errors } = await validate('id,d\na,true\nb,no \na,true\n', { schema }, { options });
  expect(errors).toMatchObject([{ code: 'type-error' }, { code: 'duplicate-row', repeats: { row: 1 } }]);
});

test('the codes hold across files that are together, and for each of many small ones', async () => {
  const small = Object.fromEntries(Array.from({ length: 9 }, (_, at) => [`s/${at}.csv`, 'a,b\n1,2\n']));
  const root = repository({
    ...small,
    's/9.csv': 'a,b\r\n1,2\r\n',
    't/1.csv': 'a,b\n1,2\n',
    't/2.csv': 'b,a\n1,2\n2,1\n',
    'csvjet.json': { error: ['duplicate-row', 'crlf'], tables: [{ files: 's' }, { files: 't', together: true }] },
  });
  expect((await validateIn(root)).files.flatMap(briefly)).toEqual(['crlf 1:', 'duplicate-row 3:']);
});
