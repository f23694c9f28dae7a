// Runs a plan on a stretch from the middle of a file, without having read what comes before it. Threads do that for each
// chunk, and `--tail` for the end of a file. Such a run can count notices and collect rejects. At anything that must be
// worded or thrown it gives up, and whoever has read the file up to there reads the stretch again.
import type { Decoder, Position } from '../../base/decoder.js';
import { Events, type Listeners } from '../../base/events.js';
import type { RandomAccess } from '../../base/io/input.js';
import type { Batch } from '../../base/table/batch.js';
import { EVERY_ROW } from '../../steps/range.js';
import type { StepModules } from '../plan/modules.js';
import { isRange, type Plan, readingSteps } from '../plan/plan.js';
import { ChunkRunner } from './chunk-runner.js';

/** How far past its end a chunk is read for the rest of a record: first a little, then at most this much. */
const [LEAST_OVERRUN, MOST_OVERRUN] = [8 * 1024, 1024 * 1024];

/** Which of the listeners that change what becomes of a bad row the real run has. */
export type BadRowListeners = Record<'reject' | 'badRow' | 'brokenRow' | 'rowFault', boolean>;

export const badRowListeners = ({ reject, badRow, brokenRow, listeners }: Events): BadRowListeners => ({
  reject: !!reject,
  badRow: !!badRow,
  brokenRow: !!brokenRow,
  rowFault: !!listeners.rowFault,
});

/** What a chunk has to report. */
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

/** Counts events, in the hope that the real run has met the first of each kind already. Any other ends the chunk. */
class CountingEvents extends Events {
  counts = new Map<string, ChunkReport['counts'][number]>();
  rejected: Buffer[] = [];

  constructor({ reject, badRow, brokenRow, rowFault }: BadRowListeners) {
    const keep: Listeners['reject'] = (raw) => this.rejected.push(Buffer.from(raw));
    super({
      reject: reject ? keep : undefined,
      badRow: badRow ? giveUp : undefined,
      brokenRow: brokenRow ? giveUp : undefined,
      rowFault: rowFault ? giveUp : undefined,
    });
  }

  override tell = giveUp;
  override tellEach = giveUp;

  override hasCounted(): boolean {
    return true;
  }

  override countMore(code: string, file: string, times: number): void {
    const key = `${code}:${file}`;
    this.counts.set(key, [code, file, times + (this.counts.get(key)?.[2] ?? 0)]);
  }
}

/** A place for a stretch whose true one is unknown. Some rules differ for a table's first row, which this is not. */
export const unplacedAt = (byte: number): Position => ({ byte, line: 1, row: 1 });

export class DetachedRun {
  /** For an encoder to report to. */
  readonly events: CountingEvents;
  readonly runner: ChunkRunner;

  constructor(plan: Plan, modules: StepModules, listeners: BadRowListeners) {
    this.events = new CountingEvents(listeners);
    const steps = readingSteps(plan.steps).map((step) => (isRange(step) ? { ...step, settings: EVERY_ROW } : step));
    this.runner = new ChunkRunner({ ...plan, steps, isPartial: true }, modules, this.events);
  }

  /**
   * Gives `take` the rows of the records that start from `origin` on and before `stop`. The decoder has been attached to
   * the runner. It throws if the chunk must be left to the thread that has the true position.
   */
  read(
    decoder: Decoder,
    file: RandomAccess,
    origin: Position,
    stop: number,
    take: (batch: Batch) => void,
  ): ChunkReport {
    const { events, runner } = this;
    [events.counts, events.rejected] = [new Map(), []];
    runner.undo();
    decoder.restart(origin);
    [decoder.stop, decoder.expectedBytes] = [stop, Infinity];
    let rows = 0;
    for (let offset = origin.byte; ; ) {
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

  /** The lines and rows that `read` would pass. No cell is copied, and no step runs. */
  measure(decoder: Decoder, file: RandomAccess, start: number, stop: number): Position {
    this.runner.cut.skip = Infinity;
    try {
      return this.read(decoder, file, unplacedAt(start), stop, giveUp).passed;
    } finally {
      this.runner.cut.skip = 0;
    }
  }
}
