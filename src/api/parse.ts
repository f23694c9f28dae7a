import type { BadRow } from '../base/events.js';
import { BYTES, checkValue, either, rule, STRING } from '../base/rules.js';
import type { Batch } from '../base/table/batch.js';
import { errorAction } from '../base/table/row-notices.js';
import { checkOptions } from '../engine/options/check.js';
import { secondInputOptions } from '../engine/plan/second-input.js';
import { formatOfPath } from '../engine/registry.js';
import { runWhole } from '../engine/run/whole.js';
import { isArrayBuffer } from './builtins.js';
import { DEFAULT_NAME, type Log, type Run, readingContext } from './contexts.js';
import { readingOptions } from './dialect.js';
import { dialectOf } from './found.js';
import { PARSE } from './option-rules.js';
import type { ParseOptions } from './options.js';
import { RowHistory } from './row-history.js';
import { appendRows } from './strings.js';
import { MemoryTable, type Table, type TableParts } from './table.js';
import { transformer } from './transform.js';
import { openWhole } from './whole.js';
import { rewording } from './wording.js';

const TEXT_OR_BYTES = either(STRING, BYTES, rule('an ArrayBuffer', isArrayBuffer));

function contentOf(input: string | Uint8Array | ArrayBuffer, role: string): string | Uint8Array {
  checkValue(`the ${role} of parse`, input, TEXT_OR_BYTES);
  return isArrayBuffer(input) ? new Uint8Array(input) : input;
}

/** Gives `take` the rows that the options ask for. */
function scan(
  input: string | Uint8Array,
  { transform, ...given }: ParseOptions,
  log: Log,
  take: (batch: Batch) => void,
): Pick<TableParts, 'shape' | 'run' | 'found'> {
  const { fileName } = given;
  // As for JSON, a made-up name such as `v_2` stays with its column when that moves.
  const run = readingContext({ ...given, join: undefined, to: 'jsonl' }, log);
  const { options, events } = run;
  const others = given.join === undefined ? [] : [given.join].flat();
  const names = others.map((_, index) => `join${index + 1}`);
  if (others.length > 0) options.join = names.map((name) => ({ name }));
  checkOptions(options);
  const format = given.from ?? (fileName && formatOfPath(fileName)?.name === 'tsv' ? 'tsv' : 'csv');
  try {
    const text = openWhole(input, fileName ?? DEFAULT_NAME, format, options, events);
    const joined = others.map((other, index) =>
      openWhole(contentOf(other, 'join'), names[index], 'csv', secondInputOptions([], options), events),
    );
    const shape = runWhole({ ...text, joined }, { ...options, allowsNoColumns: true }, events, ({ header }) => {
      const change = transform && transformer(transform, header);
      return change ? (batch) => take(change(batch)) : take;
    });
    const found = {
      format,
      get dialect() {
        return dialectOf(text);
      },
      encoding: text.encoding ?? 'utf-8',
      headerLine: text.plan.headerLine,
      notices: log.notices,
    };
    return { shape, run, found };
  } finally {
    events.flush();
  }
}

/** Finds the rows' places by parsing again, which spares every table a copy of its input for the sake of an error. */
function retrace(input: string | Uint8Array, options: ParseOptions, { options: { onError }, events }: Run): RowHistory {
  const history = new RowHistory();
  const deaf = { onNotice: undefined, onReject: undefined, onBadRow: undefined, transform: undefined };
  scan(input, { ...options, ...deaf, onError: errorAction({ onError }, events) }, { notices: [] }, (batch) =>
    history.add(batch),
  );
  return history;
}

/** Parses delimited text, or its bytes, whole and synchronously. A string is always the text itself, never a path. */
export function parse(input: string | Uint8Array | ArrayBuffer, options: ParseOptions = {}): Table {
  return rewording(() => {
    const content = contentOf(input, 'input');
    const reading = { ...readingOptions('parse', options, PARSE) };
    // A second parse, for a place, must draw the same rows.
    if (reading.random !== undefined) reading.seed ??= Math.floor(Math.random() * 2 ** 52);
    const rows: string[][] = [];
    const errors: BadRow[] = [];
    let history: RowHistory | undefined;
    const parts = scan(content, reading, { notices: [], errors }, (batch) => {
      // A second parse would not show the kinds of the cells that `transform` has changed.
      if (batch.kinds) {
        history ??= new RowHistory();
        history.add(batch);
      }
      appendRows(rows, batch);
    });
    return new MemoryTable({
      ...parts,
      rows,
      errors,
      history: () => (history ??= retrace(content, reading, parts.run)),
    });
  });
}
