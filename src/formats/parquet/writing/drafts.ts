import type { Options } from '../../../base/options.js';
import type { PageCodecs } from '../reading/codecs.js';
import { loadCodecs } from '../reading/codecs.js';
import type { StoredType } from '../stored-type.js';
import { applyRule, type Chunk, nullChunk } from './chunk.js';
import type { Column } from './column.js';
import { makeCopy, type Original, originalOf, readCopy, readPages } from './originals.js';
import { codecOf } from './pack.js';
import type { PageQueue } from './page-queue.js';
import { type LeafSummary, PageMaker, type RawPage } from './pages.js';
import { RecordQueue } from './record-queue.js';

/** What is noted of a chunk beside its pages. It has no `original` if its type was final. */
type Note = [shape: string, leaves: LeafSummary[], original?: Original | null];

/** A stored column's finished pages, each with its unpacked size. `summary` is complete once they have been taken. */
export interface FinishedLeaf {
  summary: LeafSummary;
  pages: Iterable<[unpackedSize: number, parts: Uint8Array[]]>;
}

/**
 * A column has one type for the whole file, and its last value may widen it, so nothing is written before that. Each
 * chunk is encoded in the type that its column has so far, and waits here. Few have to be encoded again.
 */
export class Drafts {
  private readonly maker = new PageMaker();
  private readonly notes: RecordQueue;
  private codecs?: PageCodecs;

  constructor(
    name: string,
    private readonly pages: PageQueue,
    private readonly options: Options,
  ) {
    this.notes = new RecordQueue(name);
  }

  put(column: Column, chunk: Chunk): void {
    const leaves = column.encode(chunk, this.maker);
    for (const { pages } of leaves) for (const page of pages) this.pages.put(page);
    const { survey, keptShape, type, shape } = column.typing;
    const isFinal = survey.isFinal && !keptShape;
    const original = isFinal ? null : type?.nested ? 'copy' : originalOf(chunk, survey.verdict());
    const note: Note = [JSON.stringify(shape), leaves.map(({ summary }) => summary), original];
    this.notes.put(Buffer.from(JSON.stringify(note)));
    if (original === 'copy') this.notes.put(...makeCopy(chunk));
  }

  /** The next chunk in its column's final type. Chunks come in the order in which they were put. */
  async take(column: Column): Promise<FinishedLeaf[]> {
    const [shape, leaves, original]: Note = JSON.parse(this.notes.take().toString());
    const copy = original === 'copy' ? this.notes.take() : undefined;
    if (!original || shape === JSON.stringify(column.typing.shape)) {
      return leaves.map((summary) => ({ summary, pages: this.takePages(summary.pages) }));
    }
    const pages: Buffer[] = [];
    for (const leaf of leaves) {
      for (const [, parts] of this.takePages(leaf.pages)) if (!copy) pages.push(Buffer.concat(parts));
    }
    if (copy) return this.encodeAgain(column, readCopy(copy));
    this.codecs ??= await loadCodecs([codecOf(this.options)], this.options);
    const stored: StoredType = JSON.parse(shape);
    return this.encodeAgain(
      column,
      readPages(Buffer.concat(pages), leaves[0].slots, stored, original, this.codecs, this.options),
    );
  }

  /** A chunk for a column that only later rows have. */
  nulls(column: Column, rows: number): FinishedLeaf[] {
    return this.encodeAgain(column, nullChunk(rows));
  }

  close(): void {
    this.notes.close();
    this.pages.close();
  }

  private encodeAgain(column: Column, chunk: Chunk): FinishedLeaf[] {
    if (!column.typing.survey.isFinal) applyRule(chunk, column.typing.rule);
    const leaves = column.encode(chunk, this.maker);
    return leaves.map(({ summary, pages }) => ({ summary, pages: this.packPages(pages) }));
  }

  private *packPages(pages: Iterable<RawPage>): FinishedLeaf['pages'] {
    for (const page of pages) {
      const [, header, body] = this.pages.pack(page);
      yield [header.length + page.body.length, [header, body]];
    }
  }

  private *takePages(count: number): FinishedLeaf['pages'] {
    for (let left = count; left > 0; left--) {
      const record = this.pages.take();
      yield [record.readUInt32LE(), [record.subarray(4)]];
    }
  }
}
