import type { Events } from '../../base/events.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { createDecoder } from '../../formats/csv/decoding.js';
import { type CsvOrigin, shapeOf } from '../../formats/csv/open.js';
import type { CsvPlan } from '../../formats/csv/plan.js';
import { where } from '../../stages/where.js';
import { Planner } from '../plan/planner.js';
import { createCollector, stagesAtHand } from '../plan/stages.js';
import { ChunkRunner } from './chunk-runner.js';

/** Delimited text that is all at hand, from its first row on: whole if it is short, else a window at a time. */
export interface WholeText {
  plan: CsvPlan;
  format: CsvOrigin['format'];
  /** The function fills the start of a buffer with the next bytes, and counts them. */
  rows: Buffer | ((into: Buffer) => number);
}

/** Runs a plan synchronously, gives `take` its rows, and returns its header. */
export function runWhole(
  text: WholeText,
  options: Options,
  events: Events,
  take: (batch: Batch) => void,
): readonly string[] {
  const modules = stagesAtHand(options, { where });
  const planner = new Planner([shapeOf(text.plan, text.format, options)], modules, options, events);
  const plan = planner.plan();
  const runner = new ChunkRunner(plan, modules, events);
  const decoder = createDecoder(text.plan, options, runner.events);
  const collector = createCollector(options);
  runner.attach(decoder, plan.inputs[0]);
  if (typeof text.rows !== 'function') decoder.showWhole(text.rows);
  for (;;) {
    for (const batch of runner.run()) collector ? collector.add(batch) : take(batch);
    if (decoder.isDone || runner.isDone || typeof text.rows !== 'function') break;
    decoder.commit(text.rows(decoder.space()));
  }
  for (const batch of collector?.finish() ?? []) take(batch);
  decoder.release();
  return planner.shape.header;
}
