import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitRows } from '../../../../src/formats/csv/detect/split.js';
import { check } from '../../../support/property.js';

test('the short way to split a quoted line agrees with the long one', () => {
  const cell = fc.constantFrom('', 'a', ' a ', '"a"', '""', '" "', ' "a"', '"a" ', 'a"', '"a""b"', '"a"b"', '"|"');
  return check(
    fc.property(fc.array(cell, { minLength: 1 }), fc.constantFrom(',', '||', ', '), (cells, delimiter) => {
      const line = ['"first"', ...cells].join(delimiter);
      // An escape character rules out the short way, and this one is not in the line.
      const [short, long] = [undefined, '\\'].map((escapeChar) =>
        splitRows({ lines: [line], from: 0, to: 1, isWhole: true }, { delimiter, quote: '"', escape: escapeChar }),
      );
      expect(short).toEqual(long);
    }),
    500,
  );
});
