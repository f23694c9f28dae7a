import { CsvjetError } from '../base/errors.js';
import type { Events } from '../base/events.js';
import { encodeUtf8 } from '../base/io/source.js';
import { DEFAULT_SAMPLE_SIZE } from '../base/limits.js';
import type { Options } from '../base/options.js';
import { isWellFormed } from '../base/rules.js';
import { asBuffer } from '../base/text.js';
import { decodeText } from '../encoding/decode.js';
import type { WholeText } from '../engine/run/whole.js';
import { type CsvOrigin, type Opening, planTable } from '../formats/csv/open.js';

/** Text shorter than this is parsed where it lies, which spares it the cost of a window. */
const SHORT_TEXT = 64 * 1024;

/** The first bytes of gzip, zstd, a zip archive such as a workbook, and Parquet. */
const PACKED = /^(?:\x1f\x8b|\(\xb5\/\xfd|PK\x03\x04|PAR1[\0-\x08\x0e-\x1f])/;

/** Reads the header from as long a start of the text as that takes. */
function findPlan(start: (size: number) => Buffer, origin: CsvOrigin, options: Options, events: Events): Opening {
  for (let size = options.sample ?? DEFAULT_SAMPLE_SIZE; ; size *= 2) {
    const head = start(size + 1);
    const opening = planTable({ bytes: head.subarray(0, size), isWhole: head.length <= size }, origin, options, events);
    if (opening) return opening;
  }
}

/** The sample of the rows, which follow `above` bytes of the text. */
function sampleAt(start: (size: number) => Buffer, above: number, options: Options): WholeText['start'] {
  return () => {
    const end = above + (options.sample ?? DEFAULT_SAMPLE_SIZE);
    const head = start(end + 1);
    return { bytes: head.subarray(above, end), isWhole: head.length <= end };
  };
}

/** `text` starts at `origin`, after any byte order mark. */
function readWhole(text: Buffer, origin: CsvOrigin, options: Options, events: Events): WholeText & Opening {
  const { plan, detection } = findPlan((size) => text.subarray(0, size), origin, options, events);
  let position = plan.start.byte - origin.byte;
  function fill(into: Buffer): number {
    const count = text.copy(into, 0, position);
    position += count;
    return count;
  }
  const start = sampleAt((size) => text.subarray(0, size), position, options);
  return {
    plan,
    detection,
    format: origin.format,
    start,
    rows: text.length < SHORT_TEXT ? text.subarray(position) : fill,
  };
}

/** Encodes a string straight into the decoder, a window at a time: a copy of it all would cost as much as parsing. */
function readLongText(text: string, origin: CsvOrigin, options: Options, events: Events): WholeText & Opening {
  const start = (size: number): Buffer => Buffer.from(text.slice(0, size));
  const { plan, detection } = findPlan(start, origin, options, events);
  const above = plan.start.byte - origin.byte;
  let position = start(above).toString('utf8', 0, above).length;
  const encoder = new TextEncoder();
  function fill(into: Buffer): number {
    // Half a surrogate pair at the end of the slice has at most one byte left for it, and so waits for the next turn.
    const { read, written } = encoder.encodeInto(text.slice(position, position + into.length), into);
    position += read;
    return written;
  }
  return { plan, detection, format: origin.format, start: sampleAt(start, above, options), rows: fill };
}

/** Starts to read delimited text that is all at hand, as a string or in any encoding. */
export function openWhole(
  input: string | Uint8Array,
  file: string,
  format: 'csv' | 'tsv',
  options: Options,
  events: Events,
): WholeText & Opening & { encoding?: string } {
  if (typeof input === 'string') {
    const isMarked = input.startsWith('\ufeff');
    const text = isMarked ? input.slice(1) : input;
    const origin = { file, format, byte: isMarked ? 3 : 0, line: 1 };
    if (text.length > DEFAULT_SAMPLE_SIZE && isWellFormed(text)) return readLongText(text, origin, options, events);
    return readWhole(encodeUtf8(text, file), origin, options, events);
  }
  if (PACKED.test(asBuffer(input).toString('latin1', 0, 5))) {
    const hint = 'read() takes compressed input, workbooks and Parquet';
    throw new CsvjetError('source-error', 'this is binary data, not delimited text', { file, hint });
  }
  const { bytes, bomLength, encoding } = decodeText(asBuffer(input), file, options, events);
  return { ...readWhole(bytes, { file, format, byte: bomLength, line: 1 }, options, events), encoding };
}
