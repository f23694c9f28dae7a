import { copyBytes } from '../../../base/bytes.js';
import { Kind } from '../../../base/table/batch.js';
import { MISFIT, RESPELL, RESPELL_GROWTH } from '../../../values/reading.js';
import type { ColumnRule } from '../../../values/typer.js';
import type { StoredType } from '../stored-type.js';

/** Text `i` is `bytes` from `starts[i]` up to `ends[i]`. */
export interface Spans {
  readonly bytes: Buffer;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** Some of them as a page has them, if a kernel can do that. It spoils the `picked` of their chunk. */
  gather?(picks: Int32Array): Uint8Array | undefined;
}

/**
 * One column of one row group, still as text. Equal cells mostly share an entry, which is then typed, judged and
 * converted just once. An entry of the kind `Null` is an empty cell, which is null unless the column is text.
 */
export interface Chunk {
  /** Each row's entry. A null is -1, and one less for each struct around it that is null too. */
  readonly ids: Int32Array;
  /** Set if no id is negative. */
  readonly isFull?: boolean;
  /** Each entry's kind. */
  readonly kinds: Uint8Array;
  /** The entries as they were written. */
  readonly texts: Spans;
  /** The entries in their kinds' spelling, if for some that is another (`1.5` for `1,5`). */
  respelled?: Spans;
  /** Set if a kernel has read most entries. It has given those their kinds. */
  shortcut?: {
    /** The entries, in order, that it could not read, and some that stand for all the others in a choice of type. */
    readonly picked: Int32Array;
    /** Every entry in a type of fixed width, though the picked ones are still to be filled in. Undefined if it lacks the type. */
    store(type: StoredType, width: number): Buffer | undefined;
  };
}

/** Visits the entries that plain code must see, until `visit` returns false. */
export function eachEntry(
  { kinds, shortcut }: Pick<Chunk, 'kinds' | 'shortcut'>,
  visit: (entry: number) => unknown,
): void {
  const picked = shortcut?.picked;
  for (let index = 0; index < (picked ?? kinds).length; index++) {
    if (visit(picked ? picked[index] : index) === false) return;
  }
}

/** Sets the entries' kinds and spellings by `rule`. One that does not fit is a string; the first such is returned. */
export function applyRule(chunk: Chunk, rule: ColumnRule): number | undefined {
  if (typeof rule === 'string') return undefined;
  const { kinds, texts } = chunk;
  const { bytes, starts, ends } = texts;
  let misfit: number | undefined;
  let respelled: Spans | undefined;
  let size = 0;
  const visit = (entry: number): boolean => {
    const [start, end] = [starts[entry], ends[entry]];
    const kind = start === end ? Kind.Null : rule.kindOf(bytes, start, end);
    if (kind === MISFIT) misfit ??= entry;
    kinds[entry] = kind === MISFIT ? Kind.String : kind & ~RESPELL;
    if (!respelled) return (kind & RESPELL) === 0 || startRespelling();
    respelled.starts[entry] = size;
    size =
      kind & RESPELL
        ? rule.respell(bytes, start, end, respelled.bytes, size)
        : copyBytes(bytes, start, end, respelled.bytes, size);
    respelled.ends[entry] = size;
    return true;
  };
  const startRespelling = (): false => {
    let room = 0;
    eachEntry(chunk, (entry) => {
      room += ends[entry] - starts[entry] + RESPELL_GROWTH;
    });
    respelled = { bytes: Buffer.allocUnsafe(room), starts: starts.slice(), ends: ends.slice() };
    return false;
  };
  eachEntry(chunk, visit);
  // The first entry that needs another spelling ended that visit.
  if (respelled) eachEntry(chunk, visit);
  chunk.respelled = respelled;
  return misfit;
}

export function nullChunk(rows: number): Chunk {
  const none = new Int32Array(0);
  const texts = { bytes: Buffer.alloc(0), starts: none, ends: none };
  return { ids: new Int32Array(rows).fill(-1), kinds: new Uint8Array(0), texts };
}
