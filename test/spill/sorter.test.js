import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KeyList } from '../../src/keys/key-list.js';
import { Sorter } from '../../src/spill/sorter.js';
import { check } from '../support/property.js';

function sorted(records, memory) {
  const [sorter, keys] = [new Sorter('test', memory), new KeyList()];
  for (const { key, payload } of records) {
    keys.clear();
    keys.addString(key);
    keys.endKey();
    const at = sorter.block.begin(keys.words, 0, keys.offsets[1], payload.length);
    sorter.block.close(at + sorter.block.bytes.write(payload, at));
    sorter.settle();
  }
  const merging = sorter.sorted();
  let step = merging.next();
  while (!step.done) step = merging.next();
  const payloads = [];
  for (let record = step.value.next(); record; record = step.value.next())
    payloads.push(record.bytes.toString('latin1', record.keyEnd, record.end));
  sorter.close();
  return payloads;
}

test('records come out by their keys and else in their order, in any amount of memory', () => {
  const padding = fc.constantFrom(0, 0, 0, 3, 240, 250, 260, 5000).map((length) => 'p'.repeat(length));
  const key = fc.tuple(padding, fc.stringMatching(/^[ab]{0,9}$/)).map((parts) => parts.join(''));
  const records = fc.array(fc.record({ key, padding }), { maxLength: 600, size: 'max' });
  const property = fc.property(records, fc.constantFrom(1, 200_000, 2 ** 30), (given, memory) => {
    const numbered = given.map(({ key, padding }, index) => ({ key, payload: `${index}${padding}` }));
    const expected = numbered.toSorted((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)));
    expect(sorted(numbered, memory)).toEqual(expected.map(({ payload }) => payload));
  });
  return check(property, 40);
});
