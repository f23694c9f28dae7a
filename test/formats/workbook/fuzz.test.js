import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isDataFault } from '../../../src/base/errors.js';
import { check } from '../../support/property.js';
import { readTable } from '../../support/tables.js';
import { build, FORMATS } from './formats.js';

const sheet = {
  rows: [[...'abc'], [1, 'é', true], [], ['x'.repeat(40), null, 2.5]],
  hiddenRows: [2],
  hiddenColumns: [1],
  merges: ['A4:B4'],
};
const byte = fc.oneof(fc.constantFrom(0, 1, 0x7f, 0xfe, 0xff, ...Buffer.from('<>/"9')), fc.nat(255));
const edits = fc.array(fc.tuple(fc.nat(), byte), { minLength: 1, maxLength: 4 });
const options = fc.constantFrom({}, { fillMerged: true }, { skipHidden: true, headerRows: 2 });

function edited(content, changes) {
  const bytes = Buffer.from(content);
  for (const [at, value] of changes) bytes[at % bytes.length] = value;
  return bytes;
}

/** `readTable` throws any error that is not one of ours. */
async function expectTableOrFault(bytes, options) {
  const { error } = await readTable(bytes, { skipEmptyRows: true, ...options });
  // An archive whose names are damaged is no workbook any more, and so needs --member.
  if (error && !error.hint?.includes('--member')) expect(isDataFault(error), error.message).toBe(true);
}

describe.each(Object.entries(FORMATS))('%s', (from, { parts, pack }) => {
  const sound = Object.entries(parts([sheet, sheet])).filter(([, content]) => content.length > 0);
  const whole = build(from, sheet);

  test('damage inside a part gives a table or a clear error', () =>
    check(
      fc.asyncProperty(fc.constantFrom(...sound), edits, options, ([name, content], changes, given) =>
        expectTableOrFault(pack({ ...Object.fromEntries(sound), [name]: edited(content, changes) }), {
          from,
          ...given,
        }),
      ),
      150,
    ));

  test('so does damage to the container', () =>
    check(
      fc.asyncProperty(edits, (changes) => expectTableOrFault(edited(whole, changes), { from })),
      100,
    ));

  test('a file that is cut is an error, unless nothing of the table is lost', async () => {
    const { rows } = await readTable(whole, { from });
    for (let length = 1; length < whole.length; length += 61) {
      const cut = await readTable(whole.subarray(0, length), { from });
      if (cut.error) expect(isDataFault(cut.error)).toBe(true);
      else expect(cut.rows, `${length} bytes`).toEqual(rows);
    }
  });
});
