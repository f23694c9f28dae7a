// How a run is cut into chunks for threads, and what a thread hands back for each.
import type { Position } from '../../base/decoder.js';
import type { Events } from '../../base/events.js';
import type { ChunkJob } from '../../base/format.js';
import { type FileReference, SlotRing } from '../../base/threads.js';
import { type Plan, readingSteps } from '../plan/plan.js';
import { type BadRowListeners, badRowListeners, type ChunkReport } from '../run/detached-run.js';
import { PlaceBoard } from './place-board.js';

const SMALLEST_CHUNK = 64 * 1024;
/** With the end of its last record, it still fits four of a decoder's windows. */
const LARGEST_CHUNK = 4 * 1024 * 1024 - 32 * 1024;

/** A chunk is meant to make this much output. Each chunk has a fixed cost, and each slot takes this much memory. */
const CHUNK_OUTPUT = 2 * 1024 * 1024;

/** The part of one input that threads share: the records from `start` on that start before offset `end`. */
export interface Part {
  /** The input's index in the plan, and its name. */
  input: number;
  name: string;
  file: FileReference;
  /** For the format's `createDecoder`. */
  settings: unknown;
  start: Position;
  end: number;
}

/** A part, with the number of its first chunk among those of all inputs. */
export interface Stretch extends Part {
  firstChunk: number;
}

/** All that a thread needs to work on any chunk of a run. It is plain data, but for the shared memory. */
export interface Schedule {
  plan: Plan;
  listeners: BadRowListeners;
  job: { name: string; settings: unknown };
  stretches: Stretch[];
  chunkSize: number;
  chunkCount: number;
  /** The memory of a `SlotRing`, and of a `PlaceBoard` if a step needs the rows' places. */
  ring: SharedArrayBuffer;
  slotCount: number;
  places?: SharedArrayBuffer;
}

/** A chunk that was read from `origin`, which is a guess. `size` bytes are in its slot; `cuts` are for `ChunkJob.take`. */
export interface ChunkOutput extends ChunkReport {
  origin: Position;
  size: number;
  cuts: number[];
}

export interface ChunkResult {
  chunk: number;
  /** Absent if the thread gave the chunk up. */
  output?: ChunkOutput;
}

export const chunksIn = ({ start, end }: Part, chunkSize: number): number => Math.ceil((end - start.byte) / chunkSize);

/** The offsets between which the records of a chunk start. */
export function chunkBounds({ start, end, firstChunk }: Stretch, chunk: number, chunkSize: number): [number, number] {
  const from = start.byte + (chunk - firstChunk) * chunkSize;
  return [from, Math.min(from + chunkSize, end)];
}

/** In whole kibibytes, which keeps the slots aligned. */
const clamp = (size: number, least: number, most: number): number =>
  1024 * Math.round(Math.min(Math.max(size, least), most) / 1024);

/** A byte of input is expected to make `growth` bytes of output. A slot has room for three times that. */
export function scheduleOf(
  plan: Plan,
  { name, settings }: ChunkJob,
  events: Events,
  parts: readonly Part[],
  { growth, workers }: { growth: number; workers: number },
): Schedule {
  const fitting = clamp(CHUNK_OUTPUT / growth || LARGEST_CHUNK, SMALLEST_CHUNK, LARGEST_CHUNK);
  const slotSize = 3 * clamp(fitting * growth || 0, CHUNK_OUTPUT / 2, CHUNK_OUTPUT);
  const chunkSize = plan.options.chunking?.chunkSize ?? fitting;
  const slotCount = 2 * (workers + 2);
  let chunkCount = 0;
  const stretches = parts.map((part) => {
    const firstChunk = chunkCount;
    chunkCount += chunksIn(part, chunkSize);
    return { ...part, firstChunk };
  });
  return {
    plan,
    listeners: badRowListeners(events),
    job: { name, settings },
    stretches,
    chunkSize,
    chunkCount,
    ring: SlotRing.allocate(slotCount, slotSize),
    slotCount,
    places: readingSteps(plan.steps).some(({ needsPlaces }) => needsPlaces)
      ? PlaceBoard.allocate(slotCount)
      : undefined,
  };
}
