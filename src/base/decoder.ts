import type { Events } from './events.js';
import type { ByteSource } from './io/source.js';
import type { Batch } from './table/batch.js';
import type { Column } from './table/project.js';

/** The start of a record. */
export interface Position {
  /** The offset in the input as UTF-8. A byte order mark counts with the bytes that it took. */
  byte: number;
  /** The physical line, from 1. */
  line: number;
  /** The number of rows before it, dropped ones included. */
  row: number;
}

/** What must be added to the lines and rows that a thread has counted in a chunk, to get the true ones. */
export type Shift = Pick<Position, 'line' | 'row'>;

/** Where the chunk runner gets its rows. It is synchronous. */
export interface RowSource {
  /** The most rows that the next batch may have. Nothing after the last of them is looked at. */
  limit: number;
  /** Whether `next` has nothing more to give, whatever input comes. */
  readonly isDone: boolean;
  /** Chooses the columns of later batches; by default all. */
  select(columns: readonly Column[] | undefined): void;
  /** The next rows; undefined if it `isDone` or needs more input. A fault is thrown after the rows before it. */
  next(): Batch | undefined;
  /** Undoes the last `next`, so that its rows and their events come again. */
  rewind(): void;
}

/** What an encoder would make of a row, if a decoder can make that straight from the input. */
export interface LineShape {
  delimiter: string;
  quote: string;
  newline: string;
  escapeFormulas: boolean;
}

/**
 * Turns text into batches, without I/O: put bytes in `space`, `commit` them, and call `next` until it has nothing.
 * A format that has one can be cut into chunks, for threads and for seeking.
 */
export interface Decoder extends RowSource {
  /** Where its notices and rejects go. */
  events: Events;
  /** Records that start at this offset or later are left unread. */
  stop: number;
  /** How many bytes are known to be coming. */
  expectedBytes: number;
  /** Set while the bytes come straight from a file whose encoding is open. It then stops short of all but ASCII. */
  needsAscii: boolean;
  /** The first record that has not been read. */
  readonly position: Position;
  /** The bytes from `position` on that have been committed. */
  readonly unread: Buffer;
  /** Whether the input since the last `restart` may hold more than ASCII. */
  readonly hasMetNonAscii: boolean;
  /** Whether the table has no more rows. */
  readonly isEnded: boolean;
  /** Whether a decoder that was restarted at `position` would go on just as this one. */
  readonly isSplittable: boolean;
  /** Forgets the input so far. The next bytes are those of the record at `position`. */
  restart(position: Position): void;
  /** The likely start of the first record after the first byte of `probe`, which is cut from anywhere in the input. */
  guessStart(probe: Buffer): number;
  /** Where the next bytes go, `most` at most. After this call, the last batch is no longer valid. */
  space(most?: number): Buffer;
  /** Takes in `count` bytes that were put in the `space`. 0 ends the input. */
  commit(count: number): void;
  /** Lets later batches hold finished lines in place of cells, where it can. Nobody but the encoder may see them. */
  joinLines?(shape: LineShape): void;
  /** Frees its memory for the next decoder. No read into its `space` may be waiting. Only a `restart` may follow. */
  release?(): void;
}

/** Feeds a decoder from `source` until it is done. */
export async function* decodeAll(decoder: Decoder, source: Pick<ByteSource, 'read'>): AsyncGenerator<Batch> {
  while (!decoder.isDone) {
    const batch = decoder.next();
    if (batch) yield batch;
    else if (!decoder.isDone) decoder.commit(await source.read(decoder.space()));
  }
}
