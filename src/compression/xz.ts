import { CsvjetError } from '../base/errors.js';
import { yieldToEventLoop } from '../base/event-loop.js';
import type { Lookahead } from '../base/io/lookahead.js';
import wasm from '../kernel/built/xz-decoder.js';
import { damagedArchive, TRUNCATED } from './damaged.js';
import { type Memory, NO_WEBASSEMBLY, startCodec } from './wasm.js';

/** XZ Embedded, as the pinned version of xz-decompress wraps it. It reads stream after stream, until it is given no bytes. */
interface XzEmbedded {
  memory: Memory;
  create_context(): number;
  supply_input(context: number, size: number): void;
  get_next_output(context: number): number;
}

/** The words that a context starts with. */
const [CAPACITY, INPUT, INPUT_TAKEN, OUTPUT, OUTPUT_SIZE, WORD_COUNT] = [0, 1, 2, 4, 5, 6];
const [OK, STREAM_END, UNSUPPORTED_CHECK, NO_MEMORY, MEMORY_LIMIT, UNSUPPORTED_OPTIONS] = [0, 1, 2, 3, 4, 6];
const hint = 'unpack it in a pipe: xz -dc';

function failure(status: number, isAtEnd: boolean, file: string): CsvjetError {
  if (status === NO_MEMORY || status === MEMORY_LIMIT) {
    return new CsvjetError('limit-exceeded', 'the xz data needs a dictionary over the limit of 64 MiB', { file, hint });
  }
  if (status === UNSUPPORTED_CHECK || status === UNSUPPORTED_OPTIONS) {
    return new CsvjetError(
      'source-error',
      'the xz data has a SHA-256 check or an extra filter, which are not supported',
      {
        file,
        hint,
      },
    );
  }
  return damagedArchive(
    file,
    'xz',
    isAtEnd ? TRUNCATED : 'is corrupt, or is followed by bytes that are not part of it',
  );
}

/** The content of all the streams in `source`. */
export async function* xzBlocks(source: Lookahead, file: string): AsyncGenerator<Uint8Array> {
  const xz = await startCodec<XzEmbedded>(wasm);
  if (!xz) throw new CsvjetError('io-error', `cannot unpack xz: ${NO_WEBASSEMBLY}`, { file, hint });
  const context = xz.create_context();
  const words = (): Uint32Array => new Uint32Array(xz.memory.buffer, context, WORD_COUNT);
  for (let status = OK; status !== STREAM_END; ) {
    if (source.bytes.length === 0) await source.fetchMore();
    const input = source.bytes.subarray(0, words()[CAPACITY]);
    new Uint8Array(xz.memory.buffer).set(input, words()[INPUT]);
    xz.supply_input(context, input.length);
    words()[OUTPUT_SIZE] = 0;
    status = xz.get_next_output(context);
    if (status !== OK && status !== STREAM_END) throw failure(status, input.length === 0, file);
    const after = words();
    source.skip(after[INPUT_TAKEN]);
    yield new Uint8Array(xz.memory.buffer, after[OUTPUT], after[OUTPUT_SIZE]);
    await yieldToEventLoop();
  }
}
