import type { Events } from '../../base/events.js';
import { DEFAULT_SAMPLE_SIZE } from '../../base/limits.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import type { CsvDecoder } from './decoder.js';
import { type CsvOrigin, createDecoder, type Opening, planTable } from './open.js';

const SHORT_TEXT = 64 * 1024;

/** Decodes until the decoder is done. `read` fills the start of a buffer with the next bytes, and counts them. */
export function* drain(decoder: CsvDecoder, read: (into: Buffer) => number): Generator<Batch> {
  while (!decoder.isDone) {
    const batch = decoder.next();
    if (batch) yield batch;
    else if (!decoder.isDone) decoder.commit(read(decoder.space()));
  }
}

/** Reads UTF-8 text that is all at hand, synchronously. `text` starts at `origin`, after any byte order mark. */
export function readWhole(
  text: Buffer,
  origin: CsvOrigin,
  options: Options,
  events: Events,
): Opening & { decoder: CsvDecoder; batches: Iterable<Batch> } {
  let opening: Opening | undefined;
  for (let size = options.sample ?? DEFAULT_SAMPLE_SIZE; !opening; size *= 2) {
    opening = planTable({ bytes: text.subarray(0, size), isWhole: size >= text.length }, origin, options, events);
  }
  let position = opening.plan.start.byte - origin.byte;
  const decoder = createDecoder(opening.plan, options, events);
  if (text.length < SHORT_TEXT) decoder.showWhole(text.subarray(position));
  const batches = drain(decoder, (into) => {
    const count = text.copy(into, 0, position);
    position += count;
    return count;
  });
  return { ...opening, decoder, batches };
}
