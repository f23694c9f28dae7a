import type { Context } from '../context.js';
import { openText, type TextInput } from '../encoding/decode.js';
import { fileSource } from '../io/file-source.js';
import { grownBuffer } from '../io/grow.js';
import { type Input, watched } from '../io/input.js';
import { Lookahead } from '../io/lookahead.js';
import { descriptorSink } from '../io/sink.js';
import { type ByteSource, bytesSource } from '../io/source.js';
import { openScratchFile, type ScratchFile } from '../io/temporary.js';

const SCRATCH_NAME = 'a temporary file';

/** A pipe's bytes stay in memory up to this size. */
const MEMORY_LIMIT = 8 * 1024 * 1024;

/** A text that can be read from its start a second time. Closing it closes the input. */
export interface Replay extends ByteSource {
  /** The whole text again. `read` is not called after this. */
  rewind(): Promise<ByteSource>;
}

/** Keeps what is read from a source that cannot seek. */
class Recording implements Replay {
  private memory: Buffer = Buffer.alloc(0);
  private scratch?: ScratchFile;
  private size = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly context: Context,
  ) {}

  async read(into: Uint8Array): Promise<number> {
    const count = await this.source.read(into);
    const bytes = into.subarray(0, count);
    if (!this.scratch && this.size + count > MEMORY_LIMIT) {
      this.scratch = await openScratchFile();
      await descriptorSink(this.scratch.fd, SCRATCH_NAME).write(this.memory.subarray(0, this.size));
      this.memory = Buffer.alloc(0);
    }
    if (this.scratch) {
      await descriptorSink(this.scratch.fd, SCRATCH_NAME).write(bytes);
    } else {
      this.memory = grownBuffer(this.memory, this.size, this.size + count);
      this.memory.set(bytes, this.size);
    }
    this.size += count;
    return count;
  }

  async rewind(): Promise<ByteSource> {
    const { scratch, source, context } = this;
    const kept = scratch
      ? watched(fileSource(scratch.fd, SCRATCH_NAME, { start: 0, owned: false }), { ...context, progress: undefined })
      : bytesSource(this.memory.subarray(0, this.size));
    let left = this.size;
    return {
      async read(into) {
        if (left === 0) return source.read(into);
        const count = await kept.read(into);
        left -= count;
        return count;
      },
      close: () => kept.close(),
    };
  }

  async close(): Promise<void> {
    this.scratch?.close();
    await this.source.close();
  }
}

/** A file is simply read again. Anything else is kept as it is read: in memory, then in a temporary file. */
export function replayable(input: Input, text: TextInput, context: Context): Replay {
  const { file, name } = input;
  if (!file) return new Recording(text.source, context);
  return {
    read: (into) => text.source.read(into),
    close: () => text.source.close(),
    async rewind() {
      const bytes = watched(fileSource(file.fd, name, { start: 0, owned: false }), { ...context, progress: undefined });
      return (await openText({ ...input, source: new Lookahead(bytes) }, context)).source;
    },
  };
}

/** A `TextInput.parser` for a reader that can tell on which line the text ends that it has been given. */
export function afterLine(line: () => number): TextInput['parser'] {
  return {
    get position() {
      return { line: line() };
    },
    unread: Buffer.alloc(0),
  };
}
