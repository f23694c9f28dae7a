import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../support/property.js';
import { convertTable, readTable } from '../../support/tables.js';

const convert = (content, options, setting) => convertTable(content, { from: 'json', ...options }, setting);
const PEOPLE = 'name,qty\nAnn,1.50\nBö,2\n';
const NAMES = '"columns":["name","qty"]';
const ROWS = '[["Ann",1.50],["Bö",2]]';

/** The options that the flags at the start of a hint stand for. */
function advised(hint) {
  const [, jsonPath, jsonShape, noHeader] = /^(?:--json-path (\S+) )?(?:--json-shape (\S+) )?(--no-header)?/.exec(hint);
  return { ...(jsonPath && { jsonPath }), ...(jsonShape && { jsonShape }), ...(noHeader && { header: false }) };
}

test.each([
  ['{"k1":{"a":1,"b":{"c":2}},"k2":{"a":3}}', {}, 'key,a,b.c\nk1,1,2\nk2,3,\n'],
  ['{"users":{"k1":{"a":1},"k2":{"a":3}}}', { jsonPath: 'users' }, 'key,a\nk1,1\nk2,3\n'],
  ['{"name":["Ann","Bö"],"qty":[1.50,2]}', {}, PEOPLE],
  ['{"name":{"0":"Ann","1":"Bö"},"qty":{"1":2,"0":1.50}}', {}, PEOPLE],
  ['{"a":{"7":1,"9":2},"b":{"9":3}}', {}, 'index,a,b\n7,1,\n9,2,3\n'],
  [`{${NAMES},"index":[0,1],"data":${ROWS}}`, {}, PEOPLE],
  [`{${NAMES},"index":[0,"x"],"data":${ROWS}}`, {}, 'index,name,qty\n0,Ann,1.50\nx,Bö,2\n'],
  [`{"rows":${ROWS},"columns":[{"name":"name"},["qty",""]]}`, {}, PEOPLE],
  [`{"result":{${NAMES},"rows":${ROWS}}}`, {}, PEOPLE],
  [`{${NAMES},"data":${ROWS}}`, { jsonPath: 'data' }, PEOPLE],
  [`{"data":${ROWS},${NAMES}}`, { jsonPath: 'data' }, PEOPLE],
  [`{${NAMES},"data":[]}`, {}, 'name,qty\n'],
  [`{"values":${ROWS}}`, {}, 'Ann,1.50\nBö,2\n'],
])('the advice for %s gives the table', async (content, given, text) => {
  const { notices } = await convert(content, given);
  const options = { ...given, ...advised(notices[0].hint) };
  for (const chunkSize of [1, Infinity]) {
    expect(await convert(content, options, { chunkSize })).toMatchObject({ text, notices: [], error: undefined });
  }
});

test.each([
  ['{"a":1,"b":[2],"c":{}}', { jsonShape: 'map' }, 'key,value\na,1\nb,[2]\nc,\n'],
  ['{"a":[1,2],"b":[3]}', { jsonShape: 'columns' }, 'a,b\n1,3\n2,\n', 'short-column'],
  ['{"a":[],"b":[]}', { jsonShape: 'columns' }, 'a,b\n'],
  [`{${NAMES},"data":${ROWS},"index":[5,6]}`, { jsonShape: 'split' }, PEOPLE, 'dropped-index'],
  ['{"i":[{"a":1},{"b":2}],"id":1}\n{"id":2,"i":[]}\n{"id":3}', { explode: 'i' }, 'i.a,id,i.b\n1,1,\n,1,2\n,2,\n,3,\n'],
  ['[{"é":{"t":[1.0,[2]]}}]', { explode: 'é.t' }, 'é.t\n1.0\n[2]\n'],
  ['{"o":[{"n":1,"i":["a","b"]},{"n":2,"i":[]}]}', { explode: 'o.i' }, 'o.n,o.i\n1,a\n1,b\n2,\n'],
  ['{"k":{"t":[1,2]}}', { jsonShape: 'map', explode: 't' }, 'key,t\nk,1\nk,2\n'],
  ['{"d":[{"t":[1,2,3]}]}', { jsonPath: 'd', explode: 't', limit: 2, columns: 't' }, 't\n1\n2\n'],
  ['{"t":[1]}\n{"t":oops}\n{"t":[2]}\n', { explode: 't', onError: 'skip' }, 't\n1\n2\n', 'skipped-row'],
])('%s with %j', async (content, options, text, code) => {
  expect(await convert(content, options)).toMatchObject({ text, notices: code ? [{ code }] : [], error: undefined });
});

test.each([
  ['{"k":{"a":1},\n"l":{"a"', { jsonShape: 'map' }, { code: 'source-error', line: 2 }],
  ['[1]', { jsonShape: 'map' }, { code: 'source-error', line: 1 }],
  ['{"a":[1],\n"b":2}', { jsonShape: 'columns' }, { code: 'source-error', line: 2 }],
  ['{"a":[1,2,3,4,5,6,7,8,9]}', { jsonShape: 'columns', maxRecordSize: 12 }, { code: 'record-too-large' }],
  ['{"data":[[1]]}', { jsonShape: 'split' }, { code: 'source-error' }],
  [`{${NAMES},"data":[\n[1,2],\n[1,2,3]]}`, { jsonShape: 'split' }, { code: 'extra-cell', line: 3, row: 2 }],
  ['{"a":{}}', { jsonShape: 'map', jsonPath: 'b' }, { code: 'usage' }],
  ['{"items":[1]}', { explode: 'item' }, { code: 'usage', hint: 'there are arrays at "items"' }],
])('%s is refused under %j', async (content, options, error) => {
  expect((await convert(content, options)).error).toMatchObject(error);
});

test('exploded rows keep the line of their parent', async () => {
  const { lines } = await readTable('[\n{"t":[1,\n2]},\n\n{"t":[3]}]', { from: 'json', explode: 't' });
  expect(lines).toEqual([2, 2, 5]);
});

test('any JSON, whole or cut, gives the same outcome at any chunk size, and a cut one fails', () => {
  const keys = fc.constantFrom('columns', 'data', 'index', 'a');
  const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.array(fc.array(fc.nat(2), { maxLength: 2 })));
  const modes = fc.constantFrom(...['map', 'columns', 'split'].map((jsonShape) => ({ jsonShape })), { explode: 'a' });
  return check(
    fc.asyncProperty(fc.dictionary(keys, value), modes, fc.nat(), async (object, options, cut) => {
      const text = JSON.stringify(object, null, 1);
      const outcomes = [await convert(text, options), await convert(text, options, { chunkSize: 3 })];
      const [whole, pieces] = outcomes.map(({ text, error }) => [text, error?.message]);
      expect(pieces).toEqual(whole);
      expect((await convert(text.slice(0, 1 + (cut % (text.length - 1))), options)).error).toBeDefined();
    }),
  );
});

test('a limit does not hide a misspelt --explode', async () => {
  const { notices } = await readTable('[{"id":1,"lines":[1,2]},{"id":2,"lines":[3]}]', { explode: 'line', limit: 1 });
  expect(notices).toMatchObject([{ code: 'missing-path', hint: expect.stringContaining('lines') }]);
});
