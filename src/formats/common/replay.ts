import type { Events } from '../../base/events.js';
import type { Input, SeekableFile } from '../../base/io/input.js';
import { sourceAt, watched } from '../../base/io/input.js';
import { Lookahead } from '../../base/io/lookahead.js';
import type { ByteSource } from '../../base/io/source.js';
import { Spool } from '../../base/io/spool.js';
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
function recording(source: ByteSource, spool: Spool, events: Events): Replay {
  return {
    async read(into) {
      const count = await source.read(into);
      spool.append(into.subarray(0, count));
      return count;
    },
    async rewind() {
      const kept = watched(sourceAt(spool, 0), events.with({ progress: undefined }));
      return { read: async (into) => (await kept.read(into)) || source.read(into), close: () => kept.close() };
    },
    close() {
      spool.close();
      return source.close();
    },
  };
}

/** The text of a file once more, from its start. Closing it leaves the file open. */
export function reopenText(input: Input, file: SeekableFile, options: Options, events: Events): Promise<TextInput> {
  const bytes = watched(sourceAt(file, 0), events.with({ progress: undefined }));
  return openText({ ...input, source: new Lookahead(bytes) }, options, events);
}

/** A file is simply read again. Anything else is kept as it is read: in memory, then in a temporary file. */
export function replayable(input: Input, text: TextInput, options: Options, events: Events): Replay {
  const { file, name } = input;
  if (!file) return recording(text.source, new Spool(name, MEMORY_LIMIT), events);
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
