import { isArrayBuffer } from '../api/builtins.js';
import { RecordMaker, type RowRecord } from '../api/records.js';
import { rewordError, rewording } from '../api/wording.js';
import { CsvjetError } from '../base/errors.js';
import type { BadRow } from '../base/events.js';
import { BYTES, checkValue, either, isWellFormed, rule, STRING } from '../base/rules.js';
import { asBuffer } from '../base/text.js';
import { wholeCharactersEnd } from '../encoding/utf8.js';
import { decodeUtf8 } from './buffer.js';
import { SAMPLE_SIZE } from './delimiter.js';
import { checkOptions, PARSE, PARSE_STREAM, type ParseOptions, type ParseStreamOptions } from './options.js';
import { OPENING_SIZE, RowReader } from './row-reader.js';

/** A whole table. Its members are a part of those of the main entry point's. */
export interface Table extends Iterable<string[]> {
  /** The labels as they were written. Without a header they are `column1`, `column2`… */
  readonly header: readonly string[];
  /** The labels made distinct: the keys of records. */
  readonly names: readonly string[];
  readonly rows: string[][];
  readonly records: RowRecord[];
  readonly rowCount: number;
  readonly dialect: { delimiter: string };
  /** Each row that was skipped, padded or cut. */
  readonly errors: readonly BadRow[];
}

type Input = string | Uint8Array | ArrayBuffer;

const INPUT = either(STRING, BYTES, rule('an ArrayBuffer', isArrayBuffer));

function bytesOf(input: Input, file = 'input'): Buffer {
  checkValue('the input', input, INPUT);
  if (typeof input !== 'string') return asBuffer(isArrayBuffer(input) ? new Uint8Array(input) : input);
  if (isWellFormed(input)) return Buffer.from(input);
  throw new CsvjetError('encoding-error', 'the text holds half of a surrogate pair', { file });
}

/** Parses delimited text, or its bytes in UTF-8, whole and synchronously. */
export function parse(input: Input, options: ParseOptions = {}): Table {
  checkOptions('parse', options, PARSE);
  return rewording(() => {
    const bytes = bytesOf(input, options.fileName);
    const [rows, errors]: [string[][], BadRow[]] = [[], []];
    function hear(row: BadRow): void {
      errors.push(row);
      options.onBadRow?.(row);
    }
    const text = typeof input === 'string' ? input : decodeUtf8(bytes);
    const reader = new RowReader(bytes, text, true, options, hear);
    for (let row = reader.next(); row; row = reader.next()) rows.push(row);
    const { header = [] } = reader;
    const maker = new RecordMaker(header);
    let records: RowRecord[] | undefined;
    return {
      header,
      names: maker.names,
      rows,
      get records() {
        records ??= rows.map((row) => maker.record(row));
        return records;
      },
      rowCount: rows.length,
      dialect: { delimiter: reader.cursor.parser.dialect.delimiter },
      errors,
      [Symbol.iterator]: () => rows.values(),
    };
  });
}

/** Gives each call at least `least` more bytes of a stream, unless it ends, after the bytes that are `unread`. */
function windowsOf(stream: ReadableStreamDefaultReader<Input>, file?: string) {
  /** The start of a character whose end has yet to come. */
  let cutBytes: Uint8Array = new Uint8Array();
  let cutText = '';
  return async (unread: Uint8Array, least: number): Promise<[window: Buffer, isLast: boolean]> => {
    const parts = [unread, cutBytes];
    let [size, isLast] = [0, false];
    while (size < least && !isLast) {
      let { done, value = '' } = await stream.read();
      isLast = done;
      if (typeof value === 'string') {
        value = cutText + value;
        cutText = !done && /[\ud800-\udbff]/.test(value.slice(-1)) ? value.slice(-1) : '';
        value = value.slice(0, value.length - cutText.length);
      }
      // A copy, since the writer may use its buffer again.
      const bytes = new Uint8Array(bytesOf(value, file));
      parts.push(bytes);
      size += bytes.length;
    }
    const window = Buffer.alloc(unread.length + cutBytes.length + size);
    size = 0;
    for (const part of parts) {
      window.set(part, size);
      size += part.length;
    }
    const end = isLast ? size : wholeCharactersEnd(window, 0, size);
    cutBytes = window.subarray(end);
    return [window.subarray(0, end), isLast];
  };
}

/** A web stream that takes UTF-8 or text, and gives rows. Unless it is told the delimiter, it first waits for 16 KiB or the end. */
export function createWebParseStream<const Form extends 'rows' | 'records' = 'rows'>(
  options: ParseStreamOptions<Form> = {},
): TransformStream<Uint8Array | string, Form extends 'records' ? RowRecord : string[]> {
  checkOptions('createWebParseStream', options, PARSE_STREAM);
  // A transformer cannot wait until rows are wanted, so the bytes pass on unchanged, to a stream that pulls them.
  const stream = new TransformStream();
  const source = stream.readable.getReader();
  const nextWindow = windowsOf(source, options.fileName);
  let reader: RowReader | undefined;
  let maker: RecordMaker | undefined;

  async function pull(controller: ReadableStreamDefaultController): Promise<void> {
    for (;;) {
      const row = reader?.next();
      if (reader?.header && !maker) {
        maker = new RecordMaker(reader.header);
        options.onHeader?.(reader.header);
      }
      if (row) return controller.enqueue(options.as === 'records' ? maker?.record(row) : row);
      if (reader?.isDone) {
        controller.close();
        return source.cancel();
      }
      const unread = reader?.cursor.input.subarray(reader.cursor.at) ?? new Uint8Array();
      // A long record is parsed again only once it has doubled.
      const forDialect = OPENING_SIZE + (options.delimiter ? 0 : SAMPLE_SIZE);
      const least = !reader ? forDialect : unread.length > SAMPLE_SIZE ? unread.length : 1;
      const [window, isLast] = await nextWindow(unread, least);
      if (reader) reader.cursor.showText(window, decodeUtf8(window), isLast);
      else reader = new RowReader(window, decodeUtf8(window), isLast, options);
    }
  }
  const readable = new ReadableStream(
    {
      pull: (controller) =>
        pull(controller).catch((error) => {
          source.cancel(rewordError(error)).catch(() => {});
          throw error;
        }),
      cancel: (reason) => source.cancel(reason),
    },
    // An error empties the queue, so rows that had waited there would be lost.
    { highWaterMark: 0 },
  );
  return Object.defineProperty(stream, 'readable', { value: readable });
}
