import { expect, test } from 'vitest';
import { briefly, faults, validate } from './support.js';

const INTEGERS = { fields: ['a', 'b'].map((name) => ({ name, type: 'integer' })) };
const weighed = (content, { warn, ...options }, schema) => validate(content, { schema, warn }, { options });

test('an error can be a warning, with its count, or be ignored', async () => {
  const content = 'a,b\nx,1\ny,z\n';
  expect(await weighed(content, { warn: ['type-error'] }, INTEGERS)).toMatchObject({
    valid: true,
    warnings: [
      { code: 'type-error', field: 'a', line: 2, count: 2 },
      { field: 'b', count: 1 },
    ],
  });
  expect(await weighed(content, { ignore: ['type-error'], strict: true }, INTEGERS)).toMatchObject({
    valid: true,
    warnings: [],
  });
  await expect(weighed(content, { warn: ['type-error'], error: ['type-error'] })).rejects.toThrow(/contradict/);
});

test('a notice can be an error, and the check goes on', async () => {
  const report = await weighed('a,b\n1,3" pipe\n2,x\n3\n', { error: ['stray-quote'] });
  expect(report).toMatchObject({ rows: 3, warnings: [], errorCounts: { 'stray-quote': 1, 'missing-cell': 1 } });
});

test('each row that such a notice is about is an error, and is rejected', async () => {
  let rejects = '';
  const reject = (raw) => {
    rejects += Buffer.from(raw);
  };
  const options = { error: ['stray-quote', 'repeated-header'] };
  const content = 'a,b\n1,3" pipe\n2,x\na,b\n"3\n4",5" rod\n5,y\na,b\n';
  const report = await validate(content, {}, { options, reject });
  expect(briefly(report)).toEqual(['stray-quote 2:', 'repeated-header 4:', 'stray-quote 6:', 'repeated-header 8:']);
  expect(rejects).toBe('1,3" pipe\na,b\n"3\n4",5" rod\na,b\n');
});

test('a fault that is let pass hides no other', async () => {
  expect(await faults('a,b\n1,2\nx\n1,y,3\n', INTEGERS, { ignore: ['missing-cell', 'extra-cell'] })).toEqual([
    'type-error 3:1',
    'type-error 4:2',
  ]);
  expect(await faults('a,B\n1,x\n', INTEGERS, { ignore: ['incorrect-label'] })).toEqual(['type-error 2:2']);
  const keyed = { fields: [{ name: 'a', constraints: { maxLength: 1 } }], primaryKey: 'a' };
  expect(await faults('a\nxx\nxx\n', keyed, { ignore: ['constraint-error'] })).toEqual(['primary-key 3:1']);
});

test.each([
  ['blank-row', 'a,b\n1,2\n\n,\n3,4\n\n', ['blank-row 3:', 'blank-row 4:', 'blank-row 6:']],
  ['mixed-line-ends', 'a,b\r\n1,"x\ny"\r\n2,3\n4,5\n', ['mixed-line-ends 4:']],
  ['mixed-line-ends', 'a,b\r\n1,2\n3,4\n', ['mixed-line-ends 2:']],
  ['mixed-line-ends', 'a,b\r\n1,2\r\n3,4', []],
])('%s is off unless it is named: %j', async (code, content, expected) => {
  expect(await faults(content)).toEqual([]);
  expect(await faults(content, undefined, { error: [code] })).toEqual(expected);
  expect((await weighed(content, { warn: [code] })).warnings.some((each) => each.code === code)).toBe(
    expected.length > 0,
  );
});

test('the kinds of error take turns in the list', async () => {
  const report = await validate(`a,b\n${'x,1\n'.repeat(500)}1,y\n2\n1,z\n`, { schema: INTEGERS, maxErrors: 5 });
  expect(briefly(report)).toEqual([
    'type-error 2:1',
    'type-error 3:1',
    'type-error 502:2',
    'missing-cell 503:2',
    'type-error 504:2',
  ]);
  expect(report.errorKinds).toEqual([
    { code: 'missing-cell', count: 1 },
    { code: 'type-error', field: 'a', count: 500 },
    { code: 'type-error', field: 'b', count: 2 },
  ]);
});

test('a rule fails only where it is false, and gives way to an error in its cells', async () => {
  const rules = ['b >= a', 'a < 100'];
  const content = 'a,b\n9,10\n2,1\n3,\n4,x\n200,1\n';
  const { errors } = await validate(content, { schema: INTEGERS, rules });
  expect(errors.map(({ code, line, rule }) => [line, rule ?? code])).toEqual([
    [3, 'b >= a'],
    [5, 'type-error'],
    [6, 'a < 100'],
    [6, 'b >= a'],
  ]);
  const row = { properties: { b: { type: 'integer' } } };
  expect(briefly(await validate(content, { schema: row, rules: rules.slice(1) }))).toEqual([
    'type-error 5:2',
    'rule-error 6:1',
  ]);
  await expect(validate(content, { rules: ['c > 1'] })).rejects.toMatchObject({ code: 'unknown-column' });
  expect(await validate('b\n1\n', { schema: { ...INTEGERS, fieldsMatch: 'superset' }, rules })).toMatchObject({
    errors: [],
    warnings: [{ code: 'unchecked-rule' }, { code: 'unchecked-rule' }],
  });
});
