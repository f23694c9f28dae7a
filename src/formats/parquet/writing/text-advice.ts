// Parquet can hold more than inference accepts, so a column that stays text though it need not gets a notice.
import type { Events } from '../../../base/events.js';
import { quoted } from '../../../base/text.js';
import { typeFlag } from '../../../values/advice.js';
import { NumberForm, numberForm } from '../../../values/number.js';
import type { Chunk } from './chunk.js';

const NANOSECONDS = /:\d\d\.\d{7,9}Z?$/;

/** The types to offer, the narrowest first, each with the cells that it takes. */
const TYPES: readonly (readonly [type: string, cells: RegExp])[] = [
  ['integer', /^-?(?:0|[1-9]\d*)$/],
  ['number', /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/],
  ['boolean', /^(?:true|false|True|False|TRUE|FALSE)$/],
  ['date', /^\d{4}-\d\d-\d\d$/],
  ['time', /^\d\d:\d\d:\d\d(?:\.\d{1,9})?$/],
  ['datetime', /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d{1,9})?Z?$/],
  ['datetime:any', /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:\.\d{1,9})?Z?$/],
];
/** The digits of the widest decimal that is written. */
const MOST_DIGITS = 38;

function causeOf(texts: readonly string[]): string | undefined {
  const isLossy = (text: string): boolean => numberForm(Buffer.from(text), 0, text.length) === NumberForm.Lossy;
  const long = texts.find(isLossy);
  if (long !== undefined) return `a double would change ${quoted(long)}`;
  const fine = texts.find((text) => NANOSECONDS.test(text));
  return fine && `${quoted(fine)} is finer than microseconds`;
}

/** Looks at the first chunk that has values of a column which inference has left as text. False if this one has none. */
export function adviseOnText(
  { kinds, texts: { bytes, starts, ends } }: Chunk,
  column: { name: string; inputName: string; wasEmpty: boolean },
  file: string,
  events: Events,
): boolean {
  const texts: string[] = [];
  let types = TYPES;
  for (let entry = 0; entry < kinds.length && types.length > 0; entry++) {
    if (starts[entry] === ends[entry]) continue;
    if (ends[entry] - starts[entry] > MOST_DIGITS) return true;
    const text = bytes.toString('latin1', starts[entry], ends[entry]);
    types = types.filter(([, cells]) => cells.test(text));
    texts.push(text);
  }
  if (texts.length === 0) return false;
  const cause = types.length > 0 && (column.wasEmpty ? 'it has no value in the sample' : causeOf(texts));
  if (!cause) return true;
  events.count('stays-text', file, () => ({
    message: `column ${quoted(column.name)} is written as text: ${cause}`,
    hint: `${typeFlag(column.inputName, types[0][0])} stores it in that type, with every digit`,
  }));
  return true;
}
