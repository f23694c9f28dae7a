import type { NoticeTally } from '../../base/events.js';
import type { Options } from '../../base/options.js';
import type { CsvPlan, Position } from '../../formats/csv/plan.js';
import type { EncoderSpec } from './encoders.js';

/** All that a thread needs to work on any share of a file. It can be sent to a worker. */
export interface Split {
  fd: number;
  plan: CsvPlan;
  options: Options;
  columns: readonly number[] | undefined;
  encoder: EncoderSpec;
  /** Whether the run has a judge of its own, which must see every record that is not perfectly regular. */
  isJudged: boolean;
  /** Share `k` is the records that start at `start + k * shareSize` or later, up to the next share's or to `end`. */
  start: number;
  end: number;
  shareSize: number;
  /** The memory of a `Board`. */
  board: SharedArrayBuffer;
  slotCount: number;
}

/** The records that a thread got through, from its guess at the share's first. It may have stopped early. */
export interface ShareResult {
  share: number;
  start: number;
  /** Where it stopped, and the lines and rows that it passed. */
  passed: Position;
  /** The length of the output, which is in the share's slot. */
  size: number;
  tally: NoticeTally;
  hasMetNonAscii: boolean;
}

export interface SplitOverrides {
  shareSize: number;
  workerFile: string;
  /** Leaves every share to the workers. */
  mainRests?: boolean;
}

export function shareCount({ start, end, shareSize }: Split): number {
  return Math.ceil((end - start) / shareSize);
}

export function shareBounds({ start, end, shareSize }: Split, share: number): { from: number; to: number } {
  return { from: start + share * shareSize, to: Math.min(start + (share + 1) * shareSize, end) };
}
