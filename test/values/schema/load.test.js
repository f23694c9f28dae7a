import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Events } from '../../../src/base/events.js';
import { loadTableSchema } from '../../../src/values/schema/load.js';
import { folder } from '../../support/cli.js';

const loadFile = (name, text) => loadTableSchema(join(folder({ [name]: text }), name));
const withField = (field, more) => ({ fields: [{ name: 'a', ...field }], ...more });

function faultOf(load) {
  try {
    load();
  } catch (error) {
    expect(error.code).toBe('schema-error');
    return error;
  }
  throw new Error('the schema was accepted');
}

test('both versions come out the same', () => {
  const fields = [{ name: 'id' }, { name: 'parent' }];
  const first = {
    primaryKey: 'id',
    missingValues: ['-'],
    foreignKeys: [{ fields: 'parent', reference: { resource: '', fields: 'id' } }],
  };
  const second = {
    primaryKey: ['id'],
    missingValues: [{ value: '-', label: 'none' }],
    foreignKeys: [{ fields: ['parent'], reference: { fields: ['id'] } }],
  };
  const schema = loadTableSchema({ fields, ...first });
  expect(schema).toEqual(loadTableSchema({ fields, ...second }));
  expect(schema.fields[0]).toMatchObject({ type: 'any', missingValues: ['-'], constraints: { required: true } });
});

test('numbers keep their digits, in JSON and in YAML', () => {
  const json = '\ufeff{"fields":[{"name":"a","type":"integer","constraints":{"maximum":9007199254740993}}]}';
  expect(loadFile('s.json', json).fields[0].constraints.maximum).toBe('9007199254740993');
  const yaml =
    'fields:\n- {name: 2024, type: number, constraints: {minimum: 0.10000000000000000001, maximum: .inf}}\n- {name: zip, type: string, categories: [007, no]}\n';
  expect(loadFile('s.yaml', yaml).fields).toMatchObject([
    { name: '2024', constraints: { minimum: '0.10000000000000000001', maximum: 'INF' } },
    { constraints: { enum: ['007', 'no'] } },
  ]);
});

test("a constraint's value may be in the field's format or the default one", () => {
  const constraints = { minimum: '01/02/2024', maximum: '2024-03-01' };
  const [field] = loadTableSchema(withField({ type: 'date', format: '%d/%m/%Y', constraints })).fields;
  expect(field.constraints).toMatchObject({ minimum: '2024-02-01', maximum: '2024-03-01' });
});

test('a list may name the missing value, and any whole number bounds a year', () => {
  const [field] = loadTableSchema(
    withField({ type: 'year', constraints: { minimum: 0, enum: [null, '', 2024] } }),
  ).fields;
  expect(field.constraints).toMatchObject({ minimum: '0', enum: ['2024'] });
});

test.each([
  [withField({ type: 'interger' }), /^fields\[0\]\.type: "interger".*did you mean integer/],
  [withField({ tpye: 'integer' }), /^fields\[0\]\.tpye: .*did you mean type/],
  [withField({ constraint: {} }), /did you mean constraints/],
  [withField({ constraints: { requierd: true } }), /^fields\[0\]\.constraints\.requierd: .*did you mean required/],
  [withField({ constraints: { required: 'yes' } }), /true or false/],
  [withField({ type: 'string', constraints: { minimum: 1 } }), /does not apply/],
  [withField({ type: 'integer', constraints: { enum: [1, 'x'] } }), /enum\[1\]: this must be an integer/],
  [withField({ type: 'string', categories: ['x'], constraints: { enum: ['y'] } }), /categories/],
  [withField({ type: 'string', format: 'emial' }), /format: .*did you mean email/],
  [withField({ type: 'date', format: 'YYYY-MM-DD' }), /not a strptime pattern/],
  [withField({ type: 'date', format: '%Y-%Q' }), /"%Q"/],
  [withField({ type: 'number', groupChar: '.' }), /groupChar/],
  [withField({}, { primaryKey: ['b'] }), /^primaryKey\[0\]: there is no field "b"/],
  [withField({}, { primary_key: ['a'] }), /did you mean primaryKey/],
  [withField({}, { foreignKeys: [{ fields: 'a', reference: { fields: ['a', 'a'] } }] }), /must name 1 field/],
  [withField({}, { fieldsMatch: 'subsets' }), /did you mean subset/],
  [{ fields: [{}] }, /^fields\[0\]\.name: this is missing/],
  [{ resources: [] }, /Data Package/],
  [{}, /^fields: this is missing/],
])('refuses %j', (schema, pattern) => {
  const { message, hint } = faultOf(() => loadTableSchema(schema));
  expect(`${message} ${hint}`).toMatch(pattern);
});

test.each([
  ['s.json', '{"fields": [\n{"name": "a"},\n{"name": "b", "type": "x"}]}', 3],
  ['s.json', '{"fields": [\n{"name": "a",}]}', 2],
  ['s.yml', 'fields:\n  - name: a\n    type: x\n', 3],
  ['s.yml', 'fields:\n  - name: a\n    name: b\n', 3],
])('names the line of a fault in %s', (name, text, line) => {
  expect(faultOf(() => loadFile(name, text))).toMatchObject({ line, file: expect.stringContaining(name) });
});

test('properties of its own are allowed, and a constraint out of place gets a notice', () => {
  const notices = [];
  loadTableSchema(withField({ unit: 'kg', required: true }), new Events({ notice: (notice) => notices.push(notice) }));
  expect(notices).toMatchObject([{ code: 'misplaced-constraint' }]);
});

test('a name with a prefix is no slip, and an anchor may serve a wide table', () => {
  expect(loadTableSchema(withField({ dtype: 'object', '@type': 'x', _type: 'y' })).fields[0].type).toBe('any');
  const fields = Array.from({ length: 300 }, (_, index) => `- {name: f${index}, constraints: *rules}\n`);
  expect(loadFile('s.yaml', `x-rules: &rules {required: true}\nfields:\n${fields.join('')}`).fields).toHaveLength(300);
});

test.each([
  ['s.json', '{"fields": [{"name": "a", "constraints": {"unique": true},\n"constr\\u0061ints": {}}]}', /repeated/],
  ['s.yaml', 'fields: []\nprimaryKey: !include key.yaml\n', /tag/],
])('a rule that the parser of %s would drop is refused', (name, text, message) => {
  expect(faultOf(() => loadFile(name, text))).toMatchObject({ line: 2, message: expect.stringMatching(message) });
});
