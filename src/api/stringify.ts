import type { Place } from '../base/errors.js';
import type { Encoder } from '../base/format.js';
import { checkRules, checkValue, isIterable, rule } from '../base/rules.js';
import type { Batch } from '../base/table/batch.js';
import { asBuffer } from '../base/text.js';
import { createTextEncoder, type TextEncoder } from '../encoding/encode.js';
import { headerBatch } from '../formats/common/write-header.js';
import { CsvEncoder } from '../formats/csv/writing/encoder.js';
import { resolveWriteDialect } from '../formats/csv/writing/write-dialect.js';
import { MarkdownEncoder } from '../formats/markdown/encoder.js';
import { ruleBelowHeader } from '../formats/markdown/write.js';
import { RowCollector, type RowOf, type SpecOption } from './collector.js';
import { OUTPUT_NAME, writingContext } from './contexts.js';
import { placed } from './misfit.js';
import { STRINGIFY, TO_BYTES } from './option-rules.js';
import type { BytesOptions, StringifyOptions } from './options.js';
import type { RowSpec } from './spec.js';
import { rewording, WRITING } from './wording.js';

const ROWS = rule('an array or another iterable', isIterable);

/** Throws for the first cell that the output encoding cannot hold, with its place. */
function findUnencodable(batch: Batch, text: TextEncoder): void {
  for (let row = 0; row < batch.rowCount; row++) {
    for (const [column, cell] of batch.row(row).entries()) {
      try {
        text.encode(Buffer.from(cell));
      } catch (error) {
        throw placed('unwritable-value', error, undefined, batch.origins.locate(row, column));
      }
    }
  }
}

/** Gives `write` the whole output, in chunks of whole characters that are valid during the call. */
function encodeRows(
  rows: Iterable<unknown>,
  given: BytesOptions & SpecOption<RowSpec>,
  write: (bytes: Buffer) => void,
): void {
  checkValue('the rows', rows, ROWS);
  const { options, events } = writingContext(given);
  const text = createTextEncoder({
    outEncoding: options.outEncoding,
    bom: options.bom ?? (options.excel ? 'always' : 'auto'),
  });
  const collector = new RowCollector(given, OUTPUT_NAME);
  const csv = new CsvEncoder(
    resolveWriteDialect(options, given.to === 'tsv' ? '\t' : ','),
    options,
    events,
    OUTPUT_NAME,
  );
  let encoder: Encoder = csv;
  let isStarted = false;
  const put = (bytes: Uint8Array): void => write(asBuffer(text.encode(bytes)));

  function start({ header = [], hasHeader, quoted }: RowCollector): void {
    if (given.to === 'markdown') encoder = new MarkdownEncoder(header.length, events);
    if (header.length === 0 || options.omitHeader) return;
    if (encoder !== csv) {
      for (const bytes of encoder.encode(headerBatch({ file: OUTPUT_NAME, header }))) put(bytes);
      put(ruleBelowHeader(header.length));
    } else if (hasHeader) {
      const place = (column: number): Place => ({ file: OUTPUT_NAME, field: column + 1 });
      put(Buffer.from(csv.line(header, place, (column) => ({ wasQuoted: quoted?.[column] === 1 }))));
    }
  }

  function flush(): void {
    if (!isStarted) start(collector);
    isStarted = true;
    const batch = collector.take();
    if (!batch) return;
    try {
      for (const bytes of encoder.encode(batch)) put(bytes);
    } catch (error) {
      findUnencodable(batch, text);
      throw error;
    }
  }

  write(asBuffer(text.bom));
  collector.preview(rows);
  for (const row of rows) {
    collector.addRow(row);
    if (collector.isFull) flush();
  }
  collector.end();
  flush();
  events.flush();
}

/** Writes arrays or objects as delimited text or Markdown, synchronously. */
export function stringify<Spec extends RowSpec | undefined = undefined>(
  rows: Iterable<NoInfer<RowOf<Spec>>>,
  options: StringifyOptions & SpecOption<Spec> = {},
): string {
  checkRules('stringify', options, STRINGIFY);
  let text = '';
  const append = (bytes: Buffer): void => {
    text += bytes.toString();
  };
  rewording(() => encodeRows(rows, options, append), WRITING);
  return text;
}

/** The same as bytes, in any encoding. */
export function stringifyToBytes<Spec extends RowSpec | undefined = undefined>(
  rows: Iterable<NoInfer<RowOf<Spec>>>,
  options: BytesOptions & SpecOption<Spec> = {},
): Uint8Array {
  checkRules('stringifyToBytes', options, TO_BYTES);
  const chunks: Buffer[] = [];
  rewording(() => encodeRows(rows, options, (bytes) => chunks.push(Buffer.from(bytes))), WRITING);
  return Buffer.concat(chunks);
}
