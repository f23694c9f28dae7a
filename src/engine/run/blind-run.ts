import type { Decoder, Position } from '../../base/decoder.js';
import { Events, type Listeners } from '../../base/events.js';
import type { RandomAccess } from '../../base/io/input.js';
import type { Batch } from '../../base/table/batch.js';
import type { Plan } from '../plan/plan.js';
import type { StageModules } from '../plan/stages.js';
import { ChunkRunner } from './chunk-runner.js';

/** How far past its end a chunk is read for the rest of a record: first a little, then at most this much. */
const [LEAST_OVERRUN, MOST_OVERRUN] = [8 * 1024, 1024 * 1024];

/** The listeners whose presence changes what becomes of a row. */
export type Hearing = Record<'reject' | 'badRow' | 'brokenRow', boolean>;

export const hearingOf = ({ reject, badRow, brokenRow }: Events): Hearing => ({
  reject: !!reject,
  badRow: !!badRow,
  brokenRow: !!brokenRow,
});

/** What a chunk has to report. None of it needs a line or a row number. */
export interface ChunkReport {
  /** The offset at which it stopped, and the lines and rows that it passed. */
  passed: Position;
  /** The rows that it delivered. */
  rows: number;
  counts: [code: string, file: string, times: number][];
  /** The dropped rows back to back, and where each ends. */
  rejects: { bytes: Uint8Array; ends: number[] };
  hasMetNonAscii: boolean;
}

/** Ends a chunk at something that only the thread with the true position can deal with. */
export function giveUp(): never {
  throw new Error('this needs the true position');
}

/** Counts events, in the hope that the run has met the first of each kind already. Any other ends the chunk. */
class BlindEvents extends Events {
  counts = new Map<string, ChunkReport['counts'][number]>();
  rejected: Buffer[] = [];

  constructor({ reject, badRow, brokenRow }: Hearing) {
    const keep: Listeners['reject'] = (raw) => this.rejected.push(Buffer.from(raw));
    super({
      reject: reject ? keep : undefined,
      badRow: badRow ? giveUp : undefined,
      brokenRow: brokenRow ? giveUp : undefined,
    });
  }

  override tell = giveUp;
  override tellEach = giveUp;

  override hasCounted(): boolean {
    return true;
  }

  override countMore(code: string, file: string, times: number): void {
    this.counts.set(code, [code, file, times + (this.counts.get(code)?.[2] ?? 0)]);
  }
}

/** Runs a plan on chunks of a file without knowing their lines and row numbers. */
export class BlindRun {
  /** For an encoder to report to. */
  readonly events: BlindEvents;
  readonly runner: ChunkRunner;

  constructor(plan: Plan, modules: StageModules, hearing: Hearing) {
    this.events = new BlindEvents(hearing);
    this.runner = new ChunkRunner({ ...plan, range: { skip: 0, limit: Infinity } }, modules, this.events);
  }

  /**
   * Gives `take` the rows of the records that start from `start` on and before `stop`. The decoder has been attached to
   * the runner. It throws if the chunk must be left to the thread that has the true position.
   */
  read(decoder: Decoder, file: RandomAccess, start: number, stop: number, take: (batch: Batch) => void): ChunkReport {
    const { events, runner } = this;
    [events.counts, events.rejected] = [new Map(), []];
    runner.events.discard();
    // Some rules differ for a table's first row, which this is not.
    const origin = { byte: start, line: 1, row: 1 };
    decoder.restart(origin);
    [decoder.stop, decoder.expectedBytes] = [stop, Infinity];
    let rows = 0;
    for (let offset = start; ; ) {
      for (const batch of runner.run()) {
        rows += batch.rowCount;
        take(batch);
      }
      if (decoder.isDone) break;
      if (offset > stop + MOST_OVERRUN) giveUp();
      const count = file.readAt(decoder.space(Math.abs(stop - offset) + LEAST_OVERRUN), offset);
      offset += count;
      decoder.commit(count);
    }
    const { byte, line, row } = decoder.position;
    let end = 0;
    return {
      passed: { byte, line: line - origin.line, row: row - origin.row },
      rows,
      counts: [...events.counts.values()],
      rejects: { bytes: Buffer.concat(events.rejected), ends: events.rejected.map(({ length }) => (end += length)) },
      hasMetNonAscii: decoder.hasMetNonAscii,
    };
  }
}
