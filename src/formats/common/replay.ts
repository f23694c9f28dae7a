import { grownBuffer } from '../../base/bytes.js';
import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import type { ScratchFile } from '../../base/io/file-system.js';
import type { Input, SeekableFile } from '../../base/io/input.js';
import { sourceAt, watched } from '../../base/io/input.js';
import { Lookahead } from '../../base/io/lookahead.js';
import { type ByteSource, bytesSource } from '../../base/io/source.js';
import type { TextInput } from '../../base/io/text.js';
import type { Options } from '../../base/options.js';
import { openText } from '../../encoding/decode.js';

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
    private readonly name: string,
    private readonly events: Events,
  ) {}

  async read(into: Uint8Array): Promise<number> {
    const count = await this.source.read(into);
    const bytes = into.subarray(0, count);
    if (!this.scratch && this.size + count > MEMORY_LIMIT) {
      this.scratch = await host().files.scratch(this.name);
      this.scratch.append(this.memory.subarray(0, this.size));
      this.memory = Buffer.alloc(0);
    }
    if (this.scratch) {
      this.scratch.append(bytes);
    } else {
      this.memory = grownBuffer(this.memory, this.size, this.size + count);
      this.memory.set(bytes, this.size);
    }
    this.size += count;
    return count;
  }

  async rewind(): Promise<ByteSource> {
    const { scratch, source, events } = this;
    const kept = scratch
      ? watched(sourceAt(scratch, 0), events.with({ progress: undefined }))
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

/** The text of a file once more, from its start. Closing it leaves the file open. */
export function reopenText(input: Input, file: SeekableFile, options: Options, events: Events): Promise<TextInput> {
  const bytes = watched(sourceAt(file, 0), events.with({ progress: undefined }));
  return openText({ ...input, source: new Lookahead(bytes) }, options, events);
}

/** A file is simply read again. Anything else is kept as it is read: in memory, then in a temporary file. */
export function replayable(input: Input, text: TextInput, options: Options, events: Events): Replay {
  const { file, name } = input;
  if (!file) return new Recording(text.source, name, events);
  return {
    read: (into) => text.source.read(into),
    close: () => text.source.close(),
    rewind: async () => (await reopenText(input, file, options, events)).source,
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
