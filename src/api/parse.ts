import type { Notice } from '../base/events.js';
import { BYTES, checkValue, either, rule, STRING } from '../base/rules.js';
import type { Batch } from '../base/table/batch.js';
import type { TableShape } from '../base/table/table.js';
import { checkOptions } from '../engine/options/check.js';
import { formatOfPath } from '../engine/registry.js';
import { runWhole } from '../engine/run/whole.js';
import { shapeOf } from '../formats/csv/open.js';
import { isArrayBuffer } from './builtins.js';
import { DEFAULT_NAME, type Run, readingContext } from './contexts.js';
import { readingOptions } from './dialect.js';
import { PARSE } from './option-rules.js';
import type { ParseOptions } from './options.js';
import { RowHistory } from './row-history.js';
import { appendRows } from './strings.js';
import { MemoryTable, type Table } from './table.js';
import { openWhole } from './whole.js';
import { rewording } from './wording.js';

const TEXT_OR_BYTES = either(STRING, BYTES, rule('an ArrayBuffer', isArrayBuffer));

/** Gives `take` the rows that the options ask for. */
function scan(
  input: string | Uint8Array,
  given: ParseOptions,
  notices: Notice[],
  take: (batch: Batch) => void,
): { shape: TableShape; run: Run } {
  const { fileName } = given;
  // As for JSON, a made-up name such as `v_2` stays with its column when that moves.
  const run = readingContext({ ...given, to: 'jsonl' }, notices);
  const { options, events } = run;
  checkOptions(options);
  const format = given.from ?? (fileName && formatOfPath(fileName)?.name === 'tsv' ? 'tsv' : 'csv');
  try {
    const text = openWhole(input, fileName ?? DEFAULT_NAME, format, options, events);
    const header = runWhole(text, { ...options, allowsNoColumns: true }, events, take);
    return { shape: { ...shapeOf(text.plan, format, options), header }, run };
  } finally {
    events.flush();
  }
}

/** Finds the rows' places by parsing again, which spares every table a copy of its input for the sake of an error. */
function retrace(input: string | Uint8Array, options: ParseOptions): RowHistory {
  const history = new RowHistory();
  const quiet = { ...options, onNotice: undefined, onReject: options.onReject && (() => {}) };
  scan(input, quiet, [], (batch) => history.add(batch));
  return history;
}

/** Parses delimited text, or its bytes, whole and synchronously. A string is always the text itself, never a path. */
export function parse(input: string | Uint8Array | ArrayBuffer, options: ParseOptions = {}): Table {
  return rewording(() => {
    checkValue('the input of parse', input, TEXT_OR_BYTES);
    const content = isArrayBuffer(input) ? new Uint8Array(input) : input;
    const reading = { ...readingOptions('parse', options, PARSE) };
    // A second parse, for a place, must draw the same rows.
    if (reading.random !== undefined) reading.seed ??= Math.floor(Math.random() * 2 ** 52);
    const rows: string[][] = [];
    const notices: Notice[] = [];
    const { shape, run } = scan(content, reading, notices, (batch) => appendRows(rows, batch));
    let history: RowHistory | undefined;
    return new MemoryTable({ shape, rows, notices, run, history: () => (history ??= retrace(content, reading)) });
  });
}
