// Finds the columns with decimal commas or points while a reader still has all columns, and not only the chosen ones.
import type { DecimalMarks } from '../base/table/table.js';

const AMOUNT = /^\s?[-+]?\p{Sc}?\s?(?:\d{1,3}(?:[. \u00a0]\d{3})+|\d+)(?:,\d+)?\s?(?:\p{Sc}|%|[A-Z]{3})?$/u;
const ONE_GROUP = /^\D*[1-9]\d{0,2}[.,]\d{3}\D*$/;
const LONGEST_AMOUNT = 40;

/** Whether a column is mostly amounts such as `4,50` or `1.200,50 €`, of which one can only have a decimal comma. */
export function hasDecimalCommas(cells: readonly string[]): boolean {
  if (!cells.some((text) => text.includes(','))) return false;
  const amounts = cells.filter((text) => text.length <= LONGEST_AMOUNT && AMOUNT.test(text));
  const isMost = 2 * amounts.length >= cells.filter((text) => text !== '').length;
  return isMost && amounts.some((text) => text.includes(',') && !ONE_GROUP.test(text));
}

/** What a table's first rows show of its decimal marks. Undefined if they show none that matters. */
export function findDecimalMarks(
  header: readonly string[],
  rows: readonly (readonly string[])[],
): DecimalMarks | undefined {
  if (!rows.some((cells) => cells.some((text) => text.includes(',') || ONE_GROUP.test(text)))) return undefined;
  const labelsWith = (test: (cells: string[]) => boolean): string[] =>
    header.filter((_, column) => test(rows.map((cells) => cells[column] ?? '')));
  const commas = labelsWith(hasDecimalCommas);
  const isDecimal = (text: string): boolean => /^-?\d+\.\d+$/.test(text) && !ONE_GROUP.test(text);
  const points = labelsWith((cells) => cells.some(isDecimal));
  return commas.length + points.length > 0 ? { commas, points } : undefined;
}
