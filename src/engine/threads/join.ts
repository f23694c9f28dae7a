import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Events } from '../../base/events.js';
import type { Options } from '../../base/options.js';
import type { Position } from '../../formats/csv/plan.js';
import type { CsvReader } from '../../formats/csv/reader.js';
import type { Crew } from './crew.js';
import type { RowJob } from './process.js';
import { ShareRunner } from './runner.js';
import { type ShareResult, type Split, shareBounds, shareCount } from './share.js';

/** Joins the shares in order. It alone knows the true position, and reads for itself whatever no share covers. */
export class Joiner {
  private position: Position;
  private isReaderThere = true;

  constructor(
    private readonly reader: CsvReader,
    private readonly job: RowJob,
    private readonly options: Options,
    private readonly events: Events,
  ) {
    this.position = reader.decoder.position;
  }

  /** Joins each share as its turn comes. While that one is not ready, this thread works on a later one. */
  async joinAll(split: Split, crew: Crew): Promise<void> {
    const { reader, options, events } = this;
    const runner = await ShareRunner.create(split);
    const { board } = runner;
    const count = shareCount(split);
    // Once the reader has begun to transcode, its offsets are no longer the file's.
    for (let next = 0; next < count && reader.file; ) {
      await yieldToEventLoop();
      events.signal?.throwIfAborted();
      const result = crew.take(next);
      if (result) {
        await this.join(result, board.slot(next).subarray(0, result.size), shareBounds(split, next).to);
        board.release();
        next++;
        continue;
      }
      const share = options.chunking?.mainRests ? undefined : board.tryClaim();
      if (share !== undefined && share < count) crew.add(runner.run(share));
      else await crew.news();
    }
  }

  /** Reads the records that start before `stop` on this thread. */
  async readUpTo(stop: number): Promise<void> {
    const { reader } = this;
    if (this.position.byte >= stop) return;
    if (!this.isReaderThere) reader.seek(this.position);
    reader.decoder.stop = stop;
    for await (const batch of reader.read({ columns: reader.columns })) await this.job.takeBatch(batch);
    this.position = reader.decoder.position;
    this.isReaderThere = true;
  }

  /** Takes a share's output only if the rows before it end exactly where it was guessed to start. */
  private async join(result: ShareResult, output: Uint8Array, end: number): Promise<void> {
    const { start, passed, hasMetNonAscii, tally } = result;
    const { events } = this;
    const { progress } = this.events;
    await this.readUpTo(Math.min(start, end));
    // The first byte beyond ASCII decides the encoding, which is for the reader to do.
    const needsReader = !this.reader.file || (hasMetNonAscii && !this.reader.text.isSettled);
    if (this.position.byte === start && passed.byte > start && !needsReader && events.absorb(tally)) {
      await this.job.takeShare(output, passed.row);
      const { line, row } = this.position;
      this.position = { byte: passed.byte, line: line + passed.line, row: row + passed.row };
      this.isReaderThere = false;
      progress?.(passed.byte - start);
    }
    await this.readUpTo(end);
  }
}
