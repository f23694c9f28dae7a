import { CsvjetError, usageError } from '../base/errors.js';
import type { SourceTable } from '../base/format.js';
import type { SeekableFile } from '../base/io/input.js';
import type { Batch } from '../base/table/batch.js';
import type { RowIndex } from '../engine/index/row-index.js';
import type { TextReader } from '../engine/run/text-reader.js';

/** The rows from one checkpoint to the next. */
interface Block {
  batches: Batch[];
  /** About the bytes of memory that it takes. */
  size: number;
}

function stamp(file: SeekableFile): string {
  const { size, modified } = file.stamp();
  return `${size} ${modified}`;
}

/** Reads the rows of an indexed file a block at a time, and keeps the most recently used blocks. */
export class Blocks {
  /** The least recently used first. */
  private readonly cache = new Map<number, Block>();
  private cachedSize = 0;
  /** Loads take turns, since they share the reader. */
  private turn: Promise<unknown> = Promise.resolve();
  private isClosed = false;
  private readonly opened: string;

  constructor(
    private readonly table: SourceTable,
    private readonly reader: TextReader,
    private readonly file: SeekableFile,
    readonly index: RowIndex,
    private readonly cacheSize: number,
  ) {
    this.opened = stamp(file);
  }

  /** The batch that has a row of the table, and the row's index in it. */
  async find(row: number): Promise<[Batch, number]> {
    const number = this.index.find('kept', row);
    let left = row - this.index.at(number).kept;
    for (const batch of await this.get(number)) {
      if (left < batch.rowCount) return [batch, left];
      left -= batch.rowCount;
    }
    throw this.changed();
  }

  /** The number of rows that start before an offset. */
  async rowsBefore(offset: number): Promise<number> {
    const number = this.index.find('byte', offset);
    let { kept } = this.index.at(number);
    for (const { rowCount, origins } of await this.get(number)) {
      for (let row = 0; row < rowCount && (origins.byte(row) as number) < offset; row++) kept++;
    }
    return kept;
  }

  get(number: number): Promise<Batch[]> {
    const loading = this.turn.then(async () => {
      if (this.isClosed) throw usageError('the file is closed');
      const block = this.cache.get(number) ?? (await this.load(number));
      if (!this.cache.delete(number)) this.cachedSize += block.size;
      this.cache.set(number, block);
      for (const [oldest, { size }] of this.cache) {
        if (this.cachedSize <= this.cacheSize) break;
        this.cache.delete(oldest);
        this.cachedSize -= size;
      }
      return block.batches;
    });
    this.turn = loading.catch(() => {});
    return loading;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.turn;
    this.cache.clear();
    await this.table.close();
  }

  private changed(): CsvjetError {
    return new CsvjetError('io-error', 'the file has changed since it was opened', { file: this.table.file });
  }

  private async load(number: number): Promise<Block> {
    const { reader, index } = this;
    if (stamp(this.file) !== this.opened) throw this.changed();
    reader.seek(index.at(number), index.at(number).byte > index.facts.asciiLength);
    reader.decoder.stop = number + 1 < index.length ? index.at(number + 1).byte : Infinity;
    const batches: Batch[] = [];
    let size = 0;
    for await (const batch of reader.batches()) {
      batches.push(batch.keep());
      size += batch.byteLength + 4 * batch.cellCount + 8 * batch.rowCount;
    }
    reader.decoder.events.flush();
    return { batches, size: size + reader.decoder.position.byte - index.at(number).byte };
  }
}
