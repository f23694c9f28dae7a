import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IntegerSet } from '../../src/validate/keys/integer-set.js';
import { check } from '../support/property.js';

/** Looks keys up in a set and in a map, and adds those that have a row. Returns the keys on which the two differ. */
function disagreements(steps) {
  const [set, model] = [new IntegerSet(), new Map()];
  return steps.filter(([key, row]) => {
    const known = model.get(key) ?? 0;
    if (known === 0 && row > 0) model.set(key, row);
    return set.lookUp(key, row) !== known;
  });
}

test('keys that mostly count up keep their rows, whatever comes between them', () => {
  const move = fc.oneof({ weight: 6, arbitrary: fc.constant(1) }, fc.integer({ min: -30, max: 30 }));
  const step = fc.record({ move, skipsRow: fc.nat(9).map((n) => n === 0), onlyAsks: fc.nat(9).map((n) => n === 0) });
  const property = fc.property(
    fc.constantFrom(0, 2 ** 32 - 500),
    fc.array(step, { minLength: 300, maxLength: 300 }),
    (start, steps) => {
      let [key, row] = [start, 0];
      const looks = steps.map(({ move, skipsRow, onlyAsks }) => {
        key = Math.min(Math.max(key + move, 0), 2 ** 32 - 1);
        row += skipsRow ? 2 : 1;
        return [key, onlyAsks ? 0 : row];
      });
      expect(disagreements(looks)).toEqual([]);
    },
  );
  return check(property, 200);
});

test('several pages of runs are searched, and then hashed', () => {
  const added = Array.from({ length: 50_000 }, (_, index) => [3 * index, index + 1]);
  const asked = Array.from({ length: 60_000 }, (_, index) => [(index * 7919) % 150_003, 0]);
  expect(disagreements([...added, ...asked])).toEqual([]);
});
