import type { Notice } from '../base/events.js';
import { BYTES, checkValue, either, STRING } from '../base/rules.js';
import type { Batch, RowOrigins } from '../base/table/batch.js';
import { uniqueNames } from '../base/table/names.js';
import { resolveSelector } from '../base/table/selector.js';
import { withoutEmptyRows } from '../engine/filters.js';
import { checkOptions } from '../engine/options/check.js';
import { formatOfPath } from '../engine/registry.js';
import { readingContext } from './contexts.js';
import type { RowPlaces } from './decode.js';
import { readingOptions } from './dialect.js';
import { openForRecords } from './open.js';
import { PARSE, READ } from './option-rules.js';
import type { ParseOptions, ReadOptions } from './options.js';
import { DEFAULT_NAME, type Source } from './source.js';
import { appendRows } from './strings.js';
import { MemoryTable, type Table } from './table.js';
import { openWhole } from './whole.js';

const TEXT_OR_BYTES = either(STRING, BYTES);

/** Takes rows. `columns` says which of the batch's cells are the table's, if not all are. */
type Taker = (batch: Batch, columns: readonly number[] | undefined) => void;

/** Gives `take` the rows that the options ask for, and returns the header. Skipped rows have no notices or rejects. */
function scan(input: string | Uint8Array, options: ParseOptions, notices: Notice[], take: Taker): string[] {
  const { fileName, columns: selector, ignoreMissing, skip = 0, limit = Infinity, skipEmptyRows } = options;
  let isMuted = false;
  const { options: settled, events } = readingContext(options, { notices, isMuted: () => isMuted });
  checkOptions(settled);
  const file = fileName ?? DEFAULT_NAME;
  const format = options.from ?? (fileName && formatOfPath(fileName)?.name === 'tsv' ? 'tsv' : 'csv');
  try {
    const { plan, decoder, batches } = openWhole(input, file, format, settled, events);
    const picks = selector !== undefined && plan.header.length > 0;
    const names = picks ? uniqueNames(plan.header) : [];
    const columns = picks ? resolveSelector(selector, names, { file, ignoreMissing }) : undefined;
    // Whether a row is empty depends on all its cells, so then the columns are picked afterwards.
    if (columns && !skipEmptyRows) decoder.select(columns);

    let [toSkip, toTake] = [limit > 0 ? skip : 0, limit];
    isMuted = toSkip > 0;
    decoder.limit = toSkip || toTake;
    for (const batch of batches) {
      for (const run of skipEmptyRows ? withoutEmptyRows(batch) : [batch]) {
        if (isMuted) toSkip -= run.rowCount;
        else {
          toTake -= run.rowCount;
          take(run, skipEmptyRows ? columns : undefined);
        }
      }
      if (isMuted && toSkip === 0) {
        events.flush();
        isMuted = false;
      }
      decoder.limit = toSkip || toTake;
    }
    return columns?.map((column) => names[column]) ?? plan.header;
  } finally {
    events.flush();
  }
}

/** Finds a place by parsing up to it again, which spares every table a copy of its input for the sake of an error. */
function placesIn(input: string | Uint8Array, options: ParseOptions): RowPlaces {
  return {
    locate(row, column) {
      const { skip = 0, onReject } = options;
      const again = { ...options, skip: skip + row, limit: 1, onNotice: undefined, onReject: onReject && (() => {}) };
      let place = {};
      scan(input, again, [], ({ origins }, columns) => {
        place = origins.locate(0, columns?.[column] ?? column);
      });
      return place;
    },
  };
}

/** Parses delimited text, or its bytes, whole and synchronously. A string is always the text itself, never a path. */
export function parse(input: string | Uint8Array, options: ParseOptions = {}): Table {
  checkValue('the input of parse', input, TEXT_OR_BYTES);
  const reading = readingOptions('parse', options, PARSE);
  const rows: string[][] = [];
  const notices: Notice[] = [];
  const header = scan(input, reading, notices, (batch, columns) => {
    if (!columns) appendRows(rows, batch);
    else for (const row of appendRows([], batch)) rows.push(columns.map((column) => row[column] ?? ''));
  });
  const file = options.fileName ?? DEFAULT_NAME;
  return new MemoryTable({ file, header, rows, notices, places: placesIn(input, reading) });
}

/** Reads a source of any format whole, or several as one table. */
export async function read(source: Source | readonly Source[], options: ReadOptions = {}): Promise<Table> {
  const reading = readingOptions('read', options, READ);
  const rows: string[][] = [];
  const notices: Notice[] = [];
  const stretches: { first: number; origins: RowOrigins }[] = [];
  const { table } = await openForRecords(source, reading, { notices });
  try {
    for await (const batch of table.read()) {
      stretches.push({ first: rows.length, origins: batch.origins.keep() });
      appendRows(rows, batch);
    }
  } finally {
    await table.close();
  }
  const locate: RowPlaces['locate'] = (row, column) => {
    const stretch = stretches.findLast(({ first }) => first <= row);
    return stretch?.origins.locate(row - stretch.first, column) ?? {};
  };
  return new MemoryTable({ file: table.file, header: table.header, rows, notices, places: { locate } });
}
