import { expect, test } from 'vitest';
import { faults, validate } from './support.js';

const row = (properties, more) => ({ type: 'object', properties, ...more });

test.each([
  [{ type: 'integer', minimum: 1 }, ['1', '007', ''], ['x', '1.5', '9007199254740993.5'], ['0']],
  [{ type: 'integer', maximum: 2 ** 53 }, ['9007199254740992'], [], ['9007199254740993']],
  [{ type: 'number', multipleOf: 0.01 }, ['19.99'], ['NaN'], ['0.001']],
  [{ enum: [2 ** 53, 'x'] }, ['9007199254740992', 'x'], [], ['9007199254740993']],
  [{ type: 'string', pattern: '\\d', maxLength: 2 }, ['😀1', '12', ''], [], ['ab', '123']],
  [{ type: 'string', pattern: '^(a+)+$' }, ['aa'], [], [`${'a'.repeat(60)}!`]],
  [{ type: 'string', minLength: 1 }, ['a'], [], ['']],
  [{ type: 'string', format: 'date' }, ['2024-02-29'], ['2023-02-29'], []],
  [{ type: 'boolean' }, ['true', 'FALSE'], ['maybe'], []],
  [{ anyOf: [{ $ref: '#/$defs/count' }, { type: 'null' }] }, ['3', ''], ['x'], ['-1']],
  [{ type: 'array', items: { type: 'integer', maximum: 5 } }, ['[1]'], ['1'], ['[6]', '[[]]']],
])('cells of %j', async (property, good, misfits, bad) => {
  const schema = row({ v: property }, { $defs: { count: { type: 'integer', minimum: 0 } } });
  const { errors } = await validate(['v,k', ...[...good, ...misfits, ...bad].map((cell) => `${cell},k`)].join('\n'), {
    schema,
  });
  expect(errors.map(({ code, value }) => [code, value])).toEqual([
    ...misfits.map((value) => ['type-error', value]),
    ...bad.map((value) => ['constraint-error', value]),
  ]);
});

test('a column that is lacking or forbidden is one error', async () => {
  const schema = row({ a: {}, b: {} }, { required: ['a', 'b'], additionalProperties: false });
  expect(await faults('a,x\n1,2\n,3\n', schema)).toEqual([
    'extra-label 1:2',
    'missing-label 1:',
    'constraint-error 3:1',
  ]);
});

test('rules across cells give one error for a row', async () => {
  const either = row({}, { anyOf: [{ required: ['a'] }, { required: ['b'] }] });
  expect(await faults('a,b,k\n1,,k\n,,k\n', either)).toEqual(['constraint-error 3:']);
  const conditional = JSON.parse(
    '{"if":{"properties":{"k":{"const":"n"}}},"then":{"properties":{"a":{"type":"integer"}}}}',
  );
  expect(await faults('k,a\nn,1\nn,x\nt,x\n', conditional)).toEqual(['type-error 3:2']);
});

test('a column may be named like a member of every object', async () => {
  const schema = JSON.parse(
    '{"properties":{"constructor":{"type":"integer"},"a/b":{"minimum":1}},"required":["toString"]}',
  );
  expect(await faults('__proto__,constructor,a/b\n1,x,0\n', schema)).toEqual([
    'missing-label 1:',
    'type-error 2:2',
    'constraint-error 2:3',
  ]);
});

test.each(['http://json-schema.org/draft-07/schema#', 'https://json-schema.org/draft/2020-12/schema'])(
  'reads %s',
  async ($schema) => {
    expect(await faults('a\nx\n', row({ a: { type: 'integer' } }, { $schema }))).toEqual(['type-error 2:1']);
  },
);

test.each([
  [{ type: 'interger' }, /properties\.a\.type: "interger"/],
  [{ maximun: 1 }, /properties\.a\.maximun/],
  [{ format: 'emial' }, /properties\.a\.format/],
  [{ pattern: '(?!x' }, /properties\.a\.pattern/],
  [{ $ref: 'other.json' }, /other\.json/],
])('%j is a fault of the schema', async (a, message) => {
  await expect(validate('a\n1\n', { schema: row({ a }) })).rejects.toMatchObject({
    code: 'schema-error',
    message: expect.stringMatching(message),
  });
});

test('a keyword that is not known is a warning', async () => {
  const schema = row({ a: { title: 'A', 'x-unit': 'kg', example: 1, dynamicEnum: 'x.csv' } });
  expect((await validate('a\n1\n', { schema })).warnings).toMatchObject([
    { code: 'unknown-keyword', message: expect.stringContaining('dynamicEnum') },
  ]);
});

test.each([
  [{ type: 'string' }, ['"a"', '""'], ['5', 'true', '[1]']],
  [{ type: 'integer' }, ['5', '5.0'], ['"5"', '""', '5.5', '9007199254740993.5']],
  [{ type: 'boolean' }, ['true'], ['"true"', '1']],
  [{ type: 'array' }, ['[1]'], ['"[1]"']],
  [{ enum: [1, 'a'] }, ['1', '"a"'], ['"1"']],
])('JSON keeps its own types under %j', async (v, good, bad) => {
  const content = [...good, ...bad].map((json) => `{"k":1,"v":${json}}\n`).join('');
  const { errors } = await validate(content, { schema: row({ v }, { required: ['v'] }) });
  expect(errors.map(({ row }) => row - good.length)).toEqual(bad.map((_, index) => index + 1));
});

test('nested objects of JSON input are checked whole, by either kind of schema', async () => {
  const box = { type: 'object', required: ['w'], properties: { w: { type: 'integer' }, in: { required: ['x'] } } };
  const content = ['{"w":1,"in":{"x":"a"}}', '{"w":"x"}', '{"h":2}', '7', 'null']
    .map((json) => `{"id":1,"box":${json}}\n`)
    .join('');
  const fields = [{ name: 'id' }, { name: 'box', type: 'object', constraints: { jsonSchema: box } }];
  for (const schema of [row({ box }), { fields }]) {
    expect((await validate(content, { schema })).errors).toMatchObject([
      { code: 'constraint-error', line: 2, field: 'box', value: '{"w":"x"}' },
      { code: 'constraint-error', line: 3 },
      { code: 'type-error', line: 4 },
    ]);
  }
});
