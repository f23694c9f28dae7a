// Runs a plan on delimited text that is all at hand, synchronously, for `parse`.
import type { Events } from '../../base/events.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { createDecoder } from '../../formats/csv/decoding.js';
import { type CsvOrigin, shapeOf } from '../../formats/csv/open.js';
import type { CsvPlan } from '../../formats/csv/plan.js';
import { fillDown } from '../../steps/fill-down.js';
import { random } from '../../steps/random.js';
import { search } from '../../steps/search.js';
import { set } from '../../steps/set.js';
import { unique } from '../../steps/unique.js';
import { unpivot } from '../../steps/unpivot.js';
import { where } from '../../steps/where.js';
import { decodeSample, sampleOptions } from '../input/sample.js';
import { loadedSteps, needsSamples } from '../plan/modules.js';
import { Planner } from '../plan/planner.js';
import { ChunkRunner } from './chunk-runner.js';

/** The steps that other runs load on demand, by their options. */
const LOADED = { where, set, search, fillDown, unpivot, unique, uniqueBy: unique, random };

/** Delimited text from its first row on: whole if it is short, else a window at a time. */
export interface WholeText {
  plan: CsvPlan;
  format: CsvOrigin['format'];
  /** The first bytes of the rows, as many as a sample has, and whether they are all. */
  start(): { bytes: Buffer; isWhole: boolean };
  /** The function fills the start of a buffer with the next bytes, and counts them. */
  rows: Buffer | ((into: Buffer) => number);
}

function sampleOf(text: WholeText, options: Options, events: Events): Batch[] {
  const { bytes, isWhole } = text.start();
  return decodeSample(createDecoder(text.plan, sampleOptions(options), events.muted()), bytes, isWhole);
}

/** Gives `take` the rows, and returns their header. */
export function runWhole(
  text: WholeText,
  options: Options,
  events: Events,
  take: (batch: Batch) => void,
): readonly string[] {
  const modules = loadedSteps(options, LOADED);
  const sample = needsSamples(options) ? sampleOf(text, options, events) : undefined;
  const planner = new Planner([{ ...shapeOf(text.plan, text.format, options), sample }], [], modules, options, events);
  const plan = planner.plan();
  const runner = new ChunkRunner(plan, modules, events);
  const decoder = createDecoder(text.plan, options, runner.events);
  try {
    runner.attach(decoder, plan.inputs[0]);
    if (typeof text.rows !== 'function') decoder.showWhole(text.rows);
    for (;;) {
      for (const batch of runner.run()) take(batch);
      if (decoder.isDone || runner.isDone || typeof text.rows !== 'function') break;
      decoder.commit(text.rows(decoder.space()));
    }
    for (const batch of runner.finish()) if (batch) take(batch);
  } finally {
    runner.close();
  }
  decoder.release();
  return planner.shape.header;
}
