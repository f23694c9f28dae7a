import type { FileReference } from '../../base/threads.js';
import type { Plan } from '../plan/plan.js';
import type { ChunkReport, Hearing } from '../run/blind-run.js';

/** The part of one input that threads share: the records that start from `start` on and before `end`. */
export interface Stretch {
  /** The input's index in the plan, and its name. */
  input: number;
  name: string;
  file: FileReference;
  /** For the format's `createDecoder`. */
  settings: unknown;
  start: number;
  end: number;
  /** The number of its first chunk, among those of all inputs. */
  firstChunk: number;
}

/** All that a thread needs to work on any chunk of a run. It is plain data, but for the shared memory. */
export interface Schedule {
  plan: Plan;
  hearing: Hearing;
  job: { name: string; settings: unknown };
  stretches: Stretch[];
  chunkSize: number;
  chunkCount: number;
  /** The memory of an `OutputRing`. */
  ring: SharedArrayBuffer;
  slotCount: number;
}

export interface ChunkResult {
  chunk: number;
  /**
   * Absent if the thread gave the chunk up. `start` is its guess at the first record. `size` bytes are in its slot,
   * and `cuts` are for `ChunkJob.take`.
   */
  done?: ChunkReport & { start: number; size: number; cuts: number[] };
}

export const chunksIn = ({ start, end }: Pick<Stretch, 'start' | 'end'>, chunkSize: number): number =>
  Math.ceil((end - start) / chunkSize);

/** The offsets between which the records of a chunk start. */
export function chunkBounds({ start, end, firstChunk }: Stretch, chunk: number, chunkSize: number): [number, number] {
  const from = start + (chunk - firstChunk) * chunkSize;
  return [from, Math.min(from + chunkSize, end)];
}
