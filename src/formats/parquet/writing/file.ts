import type { CompressionCodec } from 'hyparquet';
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { yieldToEventLoop } from '../../../base/event-loop.js';
import type { Events } from '../../../base/events.js';
import type { Sink } from '../../../base/io/sink.js';
import { Spool } from '../../../base/io/spool.js';
import type { Column } from './column.js';
import type { Drafts, FinishedLeaf } from './drafts.js';
import { FooterWriter, type LeafPlace } from './footer.js';
import { leafPaths, type SchemaNode, schemaElements } from './schema.js';

const MARK = Buffer.from('PAR1');
const BLOCK_SIZE = 128 * 1024;

/** A table that has been read to its end. */
export interface Gathered {
  /** Its input's name. */
  file: string;
  root: SchemaNode[];
  /** In the order of the file. Ragged rows can add columns, which the groups before them lack. */
  columns: Column[];
  groups: { rows: number; width: number }[];
}

/** Puts the file together. The footer grows with the columns times the row groups, so it waits in a spool. */
class FileWriter {
  private readonly out = new ByteWriter();
  private readonly pending = new ByteWriter();
  private readonly footer = new FooterWriter(this.pending);

  constructor(
    private readonly sink: Sink,
    private readonly spool: Spool,
    private readonly codec: CompressionCodec,
    private readonly events: Events,
  ) {}

  async write({ root, columns, groups }: Gathered, drafts: Drafts): Promise<void> {
    const { out, footer } = this;
    const leafCount = this.writeSchema(root, columns);
    footer.beginGroups(
      groups.length,
      groups.reduce((sum, { rows }) => sum + rows, 0),
    );
    out.appendBytes(MARK);
    for (const { rows, width } of groups) {
      let unpackedSize = 0;
      footer.beginGroup(leafCount);
      for (const column of columns) {
        const leaves = column.position < width ? await drafts.take(column) : drafts.nulls(column, rows);
        for (const [index, [type, path]] of leafPaths(column.typing.shape, column.path).entries()) {
          const place = await this.writePages(leaves[index]);
          footer.leaf(type, path, this.codec, leaves[index].summary, place);
          unpackedSize += place.unpackedSize;
        }
        this.spoolFooter();
      }
      footer.endGroup(unpackedSize, rows);
    }
    footer.end(leafCount);
    for (let at = 0; at < this.spool.size; at += BLOCK_SIZE) await this.append(this.spool.read(at, at + BLOCK_SIZE));
    await this.append(this.pending.getBytes());
    out.appendUint32(this.pending.offset);
    out.appendBytes(MARK);
    await this.flush();
  }

  /** Returns the number of stored columns. */
  private writeSchema(root: SchemaNode[], columns: readonly Column[]): number {
    const byPosition = [...columns].sort((a, b) => a.position - b.position);
    const elements = () => schemaElements(root, (position) => byPosition[position].typing.shape);
    let [count, leafCount] = [0, 0];
    for (const { type } of elements()) [count, leafCount] = [count + 1, leafCount + (type ? 1 : 0)];
    this.footer.beginSchema(count, root.length);
    for (const element of elements()) {
      this.footer.element(element);
      this.spoolFooter();
    }
    return leafCount;
  }

  private async writePages({ summary, pages }: FinishedLeaf): Promise<LeafPlace> {
    const start = this.out.offset;
    let [dataStart, unpackedSize] = [start, 0];
    for (const [size, parts] of pages) {
      for (const part of parts) await this.append(part);
      if (summary.hasDictionary && unpackedSize === 0) dataStart = this.out.offset;
      unpackedSize += size;
    }
    return { start, dataStart, packedSize: this.out.offset - start, unpackedSize };
  }

  private spoolFooter(): void {
    if (this.pending.index < BLOCK_SIZE) return;
    this.spool.append(this.pending.getBytes());
    this.pending.index = 0;
  }

  private async append(bytes: Uint8Array): Promise<void> {
    if (this.out.index + bytes.length > BLOCK_SIZE) await this.flush();
    if (bytes.length < BLOCK_SIZE) return this.out.appendBytes(bytes);
    await this.sink.write(bytes);
    this.out.offset += bytes.length;
  }

  private async flush(): Promise<void> {
    if (this.out.index > 0) await this.sink.write(this.out.getBytes());
    this.out.index = 0;
    await yieldToEventLoop();
    this.events.signal?.throwIfAborted();
  }
}

export async function writeFile(
  gathered: Gathered,
  drafts: Drafts,
  sink: Sink,
  codec: CompressionCodec,
  events: Events,
): Promise<void> {
  const spool = new Spool(gathered.file);
  try {
    await new FileWriter(sink, spool, codec, events).write(gathered, drafts);
  } finally {
    spool.close();
  }
}
