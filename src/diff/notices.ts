// Tells where a difference may be only one of spelling, which an option would settle.
import type { Events } from '../base/events.js';
import { quoted } from '../base/text.js';
import type { PlannedTable } from '../engine/open.js';
import type { DiffSummary } from '../reports/diff-summary.js';
import { typeFlag } from '../values/advice.js';
import { dateOrderHint } from '../values/meaning.js';
import { Cell, ValueReader } from '../values/value-reader.js';
import { firstValues, type MatchedColumns } from './columns.js';

/** The first cells of a column by their values. Numbers of over 15 digits are left out. */
function textsByValue(table: PlannedTable, column: number, name: string): Map<number, string> {
  const reader = new ValueReader(table.meaningOf(column));
  const texts = new Map<number, string>();
  for (const text of reader.order === 'number' || reader.order === 'moment' ? firstValues(table, name) : []) {
    const bytes = Buffer.from(text);
    if (reader.take(bytes, 0, bytes.length) === Cell.Value && !Number.isNaN(reader.number))
      texts.set(reader.number, text);
  }
  return texts;
}

export function noteSpellings(
  [old, current]: readonly PlannedTable[],
  { columns, key, inOld, inNew }: MatchedColumns,
  { added, removed, changedByColumn }: DiffSummary,
  events: Events,
): void {
  const hasUnmatched = added > 0 && removed > 0;
  for (const [index, name] of inOld.length === inNew.length ? columns.entries() : []) {
    const [before, after] = [old.meaningOf(inOld[index]), current.meaningOf(inNew[index])];
    const unclear = before.ambiguousDate ?? after.ambiguousDate;
    const isOneUnclear = unclear !== undefined && !(before.ambiguousDate && after.ambiguousDate);
    if (isOneUnclear && (changedByColumn[name] > 0 || (hasUnmatched && key.length === 0))) {
      const message = `no cell of column ${quoted(name)} shows which number is the day, so ${quoted(unclear)} may differ only in spelling`;
      events.tell({
        code: 'date-as-text',
        file: (before.ambiguousDate ? old : current).file,
        message,
        hint: dateOrderHint(),
      });
    }
    if (!hasUnmatched || !key.includes(name) || before.order !== after.order || after.declared) continue;
    const known = textsByValue(old, inOld[index], name);
    const isRespelt = ([value, text]: [number, string]): boolean => (known.get(value) ?? text) !== text;
    const [value, text] = [...textsByValue(current, inNew[index], name)].find(isRespelt) ?? [];
    if (value === undefined || text === undefined) continue;
    const type = after.order === 'number' ? 'number' : before.hasParts || after.hasParts ? 'datetime:any' : 'date:any';
    events.tell({
      code: 'unmatched-row',
      file: current.file,
      message: `keys match by their text, so ${quoted(text)} in ${quoted(name)} is not ${quoted(known.get(value) ?? '')} of ${old.file}`,
      hint: `${typeFlag(name, type)} matches them by value`,
    });
  }
}
