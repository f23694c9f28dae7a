import { CsvjetError, usageError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import type { TableSummary } from '../../base/format.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { plural, quoted } from '../../base/text.js';

/** One of the tables of a page. */
export interface Candidate {
  line: number;
  /** Its id, caption or heading. */
  readonly name: string | undefined;
  /** Without the header. */
  readonly rows: number;
  readonly columns: number;
  /** The cells that are written out, by which tables are compared. */
  readonly cellCount: number;
  /** A table that its page hides is read only if it is asked for, or if there is no other. */
  readonly isHidden?: boolean;
  /** The texts that `--table` is looked for in. */
  labels(): string[];
}

/** Each table costs memory, however small it is. */
const MAX_TABLES = 1_000_000;
const LISTED_TABLES = 8;

export function addCandidate<T extends Candidate>(tables: T[], table: T, file: string): void {
  if (tables.push(table) <= MAX_TABLES) return;
  throw new CsvjetError('limit-exceeded', 'more than 1,000,000 tables, which is the limit', { file, line: table.line });
}

export function summarize(tables: readonly Candidate[]): TableSummary[] {
  return tables.map(({ name, rows, columns }, index) => ({ position: index + 1, name, rows, columns }));
}

function listing(tables: readonly Candidate[]): string {
  const shown = tables.slice(0, LISTED_TABLES).map((table, index) => {
    return `${index + 1} ${quoted(table.name ?? table.labels().join(', '))}`;
  });
  return `it has ${plural(tables.length, 'table')}: ${shown.join(', ')}${tables.length > LISTED_TABLES ? ', …' : ''}`;
}

/** The tables with a label that is `text`, or failing that, holds it. Case and runs of spaces do not count. */
function matching<T extends Candidate>(tables: readonly T[], text: string): T[] {
  const fold = (label: string): string => label.normalize().replace(/\s+/g, ' ').trim().toLowerCase();
  const wanted = fold(text);
  const holding = tables.filter((table) => table.labels().some((label) => fold(label).includes(wanted)));
  const exact = holding.filter((table) => table.labels().some((label) => fold(label) === wanted));
  return exact.length > 0 ? exact : holding;
}

/** The table that `--table` picks, or else the largest, with a notice if there was a choice. */
export function chooseTable<T extends Candidate>(
  tables: readonly T[],
  file: string,
  options: Options,
  events: Events,
): T {
  const wanted = options.table?.toString();
  const atPosition = wanted !== undefined && /^\d+$/.test(wanted) ? tables[Number(wanted) - 1] : undefined;
  if (atPosition) return atPosition;
  // A small number is a position that is out of range. A long one may be a year in a caption.
  const choices = wanted === undefined ? tables : /^\d{1,3}$/.test(wanted) ? [] : matching(tables, wanted);
  if (choices.length === 0)
    throw usageError(`${option('table')}: ${file} has no table ${quoted(wanted ?? '')}`, listing(tables));
  const shown = choices.filter(({ isHidden }) => !isHidden);
  const largest = (shown.length > 0 ? shown : choices).reduce((best, table) =>
    table.cellCount > best.cellCount ? table : best,
  );
  if (choices.length > 1) {
    const among = `${choices.length} tables${wanted === undefined ? '' : ` that match ${quoted(wanted)}`}`;
    events.tell({
      code: 'several-tables',
      file,
      line: largest.line,
      message: `read table ${tables.indexOf(largest) + 1}, the largest ${shown.length % choices.length > 0 ? 'visible one ' : ''}of ${among}`,
      hint: `${option('table')} picks another, and csvjet sniff lists them`,
    });
  }
  return largest;
}
