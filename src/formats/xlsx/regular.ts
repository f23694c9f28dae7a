import { MAX_SHEET_COLUMNS, MAX_SHEET_ROWS } from './limits.js';
import { columnOf } from './references.js';
import { type StoredCell, type StoredRow, storedCell } from './stored.js';
import { unescapeText } from './strings.js';

// The fast path: rows and strings in the few spellings that programs commonly write, matched whole. It reports no
// faults. Whatever it does not match, it leaves to the XML parser.

const ENTITIES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&apos;': "'" };
const ENTITY = Object.keys(ENTITIES).join('|');
const PLAIN = '[^<>&\\0-\\x08\\x0b-\\x1f\\ufffe\\uffff]*';
const TEXT = `${PLAIN}(?:(?:${ENTITY})${PLAIN})*`;
const SPACE = '[ \\t\\r\\n]*';
/** Attributes that say nothing about values. */
const OTHERS = '(?: (?!r=)[a-z][\\w:]*="[\\w :.$-]*")*';
const STRING = `<t(?: xml:space="preserve")?>(${TEXT})</t>`;
const FORMULA = `<f${OTHERS}(?:/>|>${TEXT}</f>)`;

const ROW_START = new RegExp(`${SPACE}<row(?: r="(\\d+)")?${OTHERS}>`, 'y');
const CELL = new RegExp(
  '<c(?: r="([A-Z]+)\\d+")?(?: s="(\\d+)")?(?: t="(\\w+)")?' +
    `(?: ?/>|>(${FORMULA})?(?:<v>(${TEXT})</v>|<is>${STRING}</is>)?</c>)`,
  'y',
);
const SHARED_STRING = new RegExp(`${SPACE}<si>${STRING}</si>`, 'y');
const ANY_ENTITY = new RegExp(ENTITY, 'g');

export const ROW_END = '</row>';
export const SHARED_STRING_END = '</si>';

/** What was matched, and the offset after it. */
type Match<T> = T & { end: number };

function matchAt(pattern: RegExp, xml: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(xml);
}

function withoutEntities(text: string): string {
  return text.includes('&') ? text.replace(ANY_ENTITY, (entity) => ENTITIES[entity]) : text;
}

/** The row at offset `start`, which comes after row number `last`. It may have no cells. */
export function regularRow(xml: string, start: number, last: number): Match<StoredRow> | undefined {
  const row = matchAt(ROW_START, xml, start);
  if (!row) return undefined;
  const number = row[1] === undefined ? last + 1 : Number(row[1]);
  if (number <= last || number > MAX_SHEET_ROWS) return undefined;
  const cells: StoredCell[] = [];
  let at = ROW_START.lastIndex;
  let lastColumn = -1;
  for (let match = matchAt(CELL, xml, at); match; match = CELL.exec(xml)) {
    const [, letters, style, type, formula, stored, inline] = match;
    const column = letters === undefined ? lastColumn + 1 : columnOf(letters);
    if (column <= lastColumn || column >= MAX_SHEET_COLUMNS) return undefined;
    const value = inline === undefined ? stored && withoutEntities(stored) : unescapeText(withoutEntities(inline));
    const cell = storedCell(column, type, style, value, formula !== undefined);
    if (cell) cells.push(cell);
    lastColumn = column;
    at = CELL.lastIndex;
  }
  return xml.startsWith(ROW_END, at) ? { number, cells, end: at + ROW_END.length } : undefined;
}

/** The shared string at offset `start`. */
export function regularString(xml: string, start: number): Match<{ text: string }> | undefined {
  const match = matchAt(SHARED_STRING, xml, start);
  return match ? { text: unescapeText(withoutEntities(match[1])), end: SHARED_STRING.lastIndex } : undefined;
}
