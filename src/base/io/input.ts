import { yieldToEventLoop } from '../event-loop.js';
import type { Events } from '../events.js';
import type { Lookahead } from './lookahead.js';
import type { Pace } from './pace.js';
import type { ByteSource } from './source.js';

/** Where bytes come from. */
export type InputSpec = (
  | { path: string }
  /** The descriptor stays open. */
  | { fd: number; name: string }
  /** A `live` source may pause. */
  | { source: ByteSource; name: string; live?: boolean; size?: number }
  /** A member of an archive, which can be opened any number of times. */
  | { open(events: Events): Promise<ByteSource>; name: string; size?: number; archive?: 'zip' | 'tar' }
  /** A stream that has been opened to see what it is, and not read. */
  | { opened: Input; name: string }
) & {
  /** Its path in the folder or archive that it was found in, as `--member` takes it. */
  member?: string;
  /** Columns that the input's path stands for, with the value of every row. */
  constants?: readonly (readonly [name: string, value: string | null])[];
};

export type Compression = 'gzip' | 'zstd' | 'bzip2' | 'xz' | 'zip' | 'tar';

/** Bytes that can be read at any offset. */
export interface RandomAccess {
  readonly size: number;
  /** Reads until `into` is full or the bytes end, and returns the count. */
  readAt(into: Uint8Array, position: number): number;
}

/** What changes when a file is written to. The times are in nanoseconds. */
export interface FileStamp {
  size: number;
  modified: bigint;
  changed: bigint;
}

/** An open regular file. `size` is what it had when it was opened. */
export interface SeekableFile extends RandomAccess {
  /** Absent for redirected standard input. */
  readonly path?: string;
  /** What `Threads.borrowFile` takes, on another thread. */
  readonly handle: number;
  stamp(): FileStamp;
  /** Throws if the file has been cut or rewritten since it was opened. Every read does that too. */
  checkUnchanged(): void;
}

/** An open input, decompressed. */
export interface Input {
  /** Its name for messages. */
  readonly name: string;
  /** The name whose extension hints at its format, where that is not `name`: of an archive's only table, say. */
  readonly contentName?: string;
  /** Its bytes, still unread. Closing this closes the input. */
  readonly source: Lookahead;
  readonly compression?: Compression;
  /** Set if those same bytes can also be read by offset: a regular file that is not compressed. */
  readonly file?: SeekableFile;
  /** The size on disk, compressed or not, if it has one. */
  readonly size?: number;
}

export function inputName(spec: InputSpec): string {
  return 'path' in spec ? spec.path : spec.name;
}

/** Makes a source tell the run of its progress, and stop when the run is aborted. */
export function watched(source: ByteSource, { progress, signal }: Events, pace?: Pace): ByteSource {
  if (!progress && !signal && !pace) return source;
  const close = (): void | Promise<void> => {
    signal?.removeEventListener('abort', abort);
    return source.close();
  };
  let interrupt: ((reason: unknown) => void) | undefined;
  const abort = (): void => interrupt?.(signal?.reason);
  signal?.addEventListener('abort', abort, { once: true });
  return {
    async read(into) {
      signal?.throwIfAborted();
      const count = await new Promise<number>((resolve, reject) => {
        interrupt = reject;
        Promise.resolve(source.read(into)).then(resolve, reject);
      });
      pace?.touch();
      progress?.(count);
      return count;
    },
    close,
  };
}

/** The bytes from offset `start` on, with a turn of the event loop now and then. Closing it leaves `bytes` open. */
export function sourceAt(bytes: RandomAccess, start: number): ByteSource {
  let position = start;
  function readNow(into: Uint8Array): number {
    const count = bytes.readAt(into, position);
    position += count;
    return count;
  }
  return { read: (into) => yieldToEventLoop()?.then(() => readNow(into)) ?? readNow(into), close() {} };
}
