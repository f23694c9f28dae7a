import { usageError } from '../errors.js';
import { option } from '../mention.js';
import type { Options } from '../options.js';
import { plural } from '../text.js';
import { joinHeaderRows, positionalNames } from './names.js';

/** A table's labels: `--names`, else its header rows joined, else made-up names for `width` columns. */
export function makeHeader(
  rows: readonly (readonly string[])[],
  width: number,
  { names, headerJoin }: Options,
): { header: string[]; hasHeader: boolean } {
  if (names === undefined) {
    const header = rows.length > 0 ? joinHeaderRows(rows, headerJoin).slice(0, width) : positionalNames(width);
    return { header, hasHeader: rows.length > 0 };
  }
  if (names.length < width) {
    throw usageError(
      `${option('names')} gives ${plural(names.length, 'name')}, but the table has ${plural(width, 'column')}`,
    );
  }
  return { header: [...names], hasHeader: true };
}
