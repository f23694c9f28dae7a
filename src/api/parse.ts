import type { Notice } from '../base/events.js';
import { BYTES, checkValue, either, STRING } from '../base/rules.js';
import type { Batch, RowOrigins } from '../base/table/batch.js';
import { checkOptions } from '../engine/options/check.js';
import { formatOfPath } from '../engine/registry.js';
import { runWhole } from '../engine/run/whole.js';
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

/** Gives `take` the rows that the options ask for, and returns the header. */
function scan(
  input: string | Uint8Array,
  given: ParseOptions,
  notices: Notice[],
  take: (batch: Batch) => void,
): readonly string[] {
  const { fileName } = given;
  // As for JSON, a made-up name such as `v_2` stays with its column when that moves.
  const { options, events } = readingContext({ ...given, to: 'jsonl' }, notices);
  checkOptions(options);
  const format = given.from ?? (fileName && formatOfPath(fileName)?.name === 'tsv' ? 'tsv' : 'csv');
  try {
    const text = openWhole(input, fileName ?? DEFAULT_NAME, format, options, events);
    return runWhole(text, { ...options, allowsNoColumns: true }, events, take);
  } finally {
    events.flush();
  }
}

/** Finds a place by parsing again, which spares every table a copy of its input for the sake of an error. */
function placesIn(input: string | Uint8Array, options: ParseOptions): RowPlaces {
  return {
    locate(row, column) {
      const { onReject, limit = Infinity, tail, random } = options;
      const needed = (tail ?? random) === undefined ? Math.min(row + 1, limit) : limit;
      let place = {};
      let left = row;
      scan(
        input,
        { ...options, limit: needed, onNotice: undefined, onReject: onReject && (() => {}) },
        [],
        ({ origins, rowCount }) => {
          if (left >= 0 && left < rowCount) place = origins.locate(left, column);
          left -= rowCount;
        },
      );
      return place;
    },
  };
}

/** Parses delimited text, or its bytes, whole and synchronously. A string is always the text itself, never a path. */
export function parse(input: string | Uint8Array, options: ParseOptions = {}): Table {
  checkValue('the input of parse', input, TEXT_OR_BYTES);
  const checked = readingOptions('parse', options, PARSE);
  // A second parse, for a place, must draw the same rows.
  const reading =
    checked.random === undefined ? checked : { ...checked, seed: checked.seed ?? Math.floor(Math.random() * 2 ** 52) };
  const rows: string[][] = [];
  const notices: Notice[] = [];
  const header = scan(input, reading, notices, (batch) => appendRows(rows, batch));
  const file = options.fileName ?? DEFAULT_NAME;
  return new MemoryTable({ file, header, rows, notices, places: placesIn(input, reading) });
}

/** Reads a source of any format whole, or several as one table. */
export async function read(source: Source | readonly Source[], options: ReadOptions = {}): Promise<Table> {
  const reading = readingOptions('read', options, READ);
  const rows: string[][] = [];
  const notices: Notice[] = [];
  const stretches: { first: number; origins: RowOrigins }[] = [];
  const { table } = await openForRecords(source, reading, notices);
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
