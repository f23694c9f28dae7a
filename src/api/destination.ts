import { usageError } from '../base/errors.js';
import type { Events } from '../base/events.js';
import { host, type StreamSink } from '../base/host.js';
import type { Options } from '../base/options.js';
import { isObject, shown } from '../base/rules.js';
import type { Table } from '../base/table/table.js';
import { writeTable, writeTableToFile } from '../engine/output/write.js';
import { OUTPUT_NAME } from './contexts.js';
import type { DestinationOptions } from './options.js';
import { type FileReference, pathOf } from './source.js';

/** The part of a web `WritableStream` that is used, which the DOM's types and Node's both have. */
export interface WebWritable {
  getWriter(): {
    write(chunk: Uint8Array): Promise<void>;
    close(): Promise<void>;
    abort(reason?: unknown): Promise<void>;
    releaseLock(): void;
  };
}

/** Enough of a Node stream to tell one by, in a project without Node's types. */
export interface NodeWritable {
  readonly writable: boolean;
  write(chunk: Uint8Array): boolean;
  end(): unknown;
}

/** Where to write: a file, or a Node or web stream of bytes. */
export type Destination = FileReference | NodeWritable | WebWritable;

/** Writes one table to a destination. */
export interface Output {
  name: string;
  write(table: Table, options: Options, events: Events): Promise<void>;
  /** Gives up a destination that has not been written in full. */
  abort(reason: unknown): void;
}

function webSink(stream: WebWritable, closes: boolean): StreamSink {
  const writer = stream.getWriter();
  return {
    write: (bytes) => writer.write(new Uint8Array(bytes)),
    end: () => (closes ? writer.close() : writer.releaseLock()),
    abort: (reason) => void (closes ? writer.abort(reason).catch(() => {}) : writer.releaseLock()),
  };
}

/** `work`, unless the signal comes first. */
export async function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  let abort = (): void => {};
  const aborted = new Promise<never>((_, reject) => {
    abort = () => reject(signal.reason);
  });
  signal.addEventListener('abort', abort);
  if (signal.aborted) abort();
  try {
    return await Promise.race([aborted, work]);
  } finally {
    signal.removeEventListener('abort', abort);
  }
}

export function sinkOutput(sink: StreamSink): Output {
  // A stream that is left open may hold a write for ever.
  const givingUp = new AbortController();
  return {
    name: OUTPUT_NAME,
    write: (table, options, events) =>
      unlessAborted(unlessAborted(writeTable(table, sink, options, events), events.signal), givingUp.signal),
    abort(reason) {
      givingUp.abort(reason);
      sink.abort(reason);
    },
  };
}

export function outputTo(destination: Destination, { append, closeDestination }: DestinationOptions): Output {
  const path = pathOf(destination);
  if (path !== undefined)
    return {
      name: path,
      write: (table, options, events) => writeTableToFile(table, path, options, events),
      abort() {},
    };
  const given: unknown = destination;
  if (typeof given === 'string') throw usageError('a string is not a destination: write { path: … } for a file');
  if (append) throw usageError('the option append needs a file as the destination');
  if (isObject(given) && 'getWriter' in given) {
    return sinkOutput(webSink(destination as WebWritable, closeDestination ?? true));
  }
  const { streamSink } = host();
  if (streamSink && isObject(given) && 'write' in given && 'on' in given) {
    const isStandard = given.fd === 1 || given.fd === 2;
    return sinkOutput(streamSink(given, closeDestination ?? !isStandard));
  }
  throw usageError(`a destination must be { path }, a file: URL or a stream, not ${shown(given)}`);
}
