// Runs a plan on delimited text that is all at hand, synchronously, for `parse`.
import type { Events } from '../../base/events.js';
import { DEFAULT_MEMORY } from '../../base/memory.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { CellCopier } from '../../base/table/project.js';
import type { TableShape } from '../../base/table/table.js';
import type { CsvDecoder } from '../../formats/csv/decoder.js';
import { createDecoder } from '../../formats/csv/decoding.js';
import { type CsvOrigin, shapeOf } from '../../formats/csv/open.js';
import type { CsvPlan } from '../../formats/csv/plan.js';
import { fillDown } from '../../steps/fill-down.js';
import { group } from '../../steps/group/group.js';
import { Pivot } from '../../steps/group/pivot.js';
import { join } from '../../steps/join/join.js';
import { random } from '../../steps/random.js';
import { search } from '../../steps/search.js';
import { set } from '../../steps/set.js';
import { sort } from '../../steps/sort.js';
import type { SecondInput } from '../../steps/step.js';
import { types } from '../../steps/types.js';
import { unique } from '../../steps/unique.js';
import { unpivot } from '../../steps/unpivot.js';
import { where } from '../../steps/where.js';
import { decodeSample, sampleOptions } from '../input/sample.js';
import { TYPE_OPTIONS } from '../options/types.js';
import { loadedSteps, needsSamples, type StepModules } from '../plan/modules.js';
import { pivotedShape, splitAtPivot } from '../plan/pivot.js';
import type { Plan } from '../plan/plan.js';
import { Planner } from '../plan/planner.js';
import { secondInputOptions } from '../plan/second-input.js';
import { BatchReader } from './batch-reader.js';
import { ChunkRunner } from './chunk-runner.js';
import { loaders } from './second-inputs.js';

/** The steps that other runs load on demand, by their options. */
const LOADED = {
  ...Object.fromEntries(Object.keys(TYPE_OPTIONS).map((key) => [key, types])),
  join,
  where,
  set,
  search,
  fillDown,
  unpivot,
  unique,
  uniqueBy: unique,
  random,
  sort,
  groupBy: group,
  agg: group,
  pivot: group,
};

/** Delimited text from its first row on: whole if it is short, else a window at a time. */
export interface WholeText {
  plan: CsvPlan;
  format: CsvOrigin['format'];
  /** The first bytes of the rows, as many as a sample has, and whether they are all. */
  start(): { bytes: Buffer; isWhole: boolean };
  /** The function fills the start of a buffer with the next bytes, and counts them. */
  rows: Buffer | ((into: Buffer) => number);
  /** The texts that `join` names. */
  joined?: readonly WholeText[];
}

/** Is told the shape of the rows, and gives the function that takes them. */
type Consumer = (shape: TableShape) => (batch: Batch) => void;

function sampleOf(text: WholeText, options: Options, events: Events): Batch[] {
  const { bytes, isWhole } = text.start();
  return decodeSample(createDecoder(text.plan, sampleOptions(options), events.muted()), bytes, isWhole);
}

/** Runs a plan to its end. `feed` attaches the source, and yields each time that it has put more rows there. */
function drain(
  plan: Plan,
  modules: StepModules,
  events: Events,
  feed: (runner: ChunkRunner) => Iterable<unknown>,
  take: (batch: Batch) => void,
): void {
  const runner = new ChunkRunner(plan, modules, events);
  try {
    for (const _ of feed(runner)) {
      for (const batch of runner.run()) take(batch);
      if (runner.isDone) break;
    }
    for (const batch of runner.finish()) if (batch) take(batch);
  } finally {
    runner.close();
  }
}

/** A text that has been planned, and that can be read once. */
interface PlannedText extends SecondInput {
  read(take: (batch: Batch) => void, columns?: readonly number[]): void;
}

function planText(text: WholeText, modules: StepModules, options: Options, events: Events): PlannedText {
  const otherOptions = secondInputOptions([], options);
  const others = (text.joined ?? []).map((other) =>
    planText(other, loadedSteps(otherOptions, LOADED), otherOptions, events),
  );
  const sample = needsSamples(options) ? sampleOf(text, options, events) : undefined;
  const planner = new Planner(
    [{ ...shapeOf(text.plan, text.format, options), sample }],
    others,
    modules,
    options,
    events,
  );
  return {
    ...planner.shape,
    files: [text.plan.file],
    meaningOf: (column) => planner.meaningOf(column),
    read: (take, columns) =>
      readText(text, withSecondInputs(planner.plan(columns), others, modules, events), modules, events, take),
  };
}

function withSecondInputs(plan: Plan, others: readonly PlannedText[], modules: StepModules, events: Events): Plan {
  const loading = loaders(plan, modules, events);
  for (let next = loading.next(); ; next = loading.next()) {
    if (next.done) return next.value;
    const [index, loader] = next.value;
    try {
      others[index].read(loader.add, loader.columns);
    } catch (error) {
      loading.throw(error);
    }
  }
}

function readText(
  { plan: csv, rows }: WholeText,
  plan: Plan,
  modules: StepModules,
  events: Events,
  take: (batch: Batch) => void,
): void {
  let decoder: CsvDecoder | undefined;
  function* feed(runner: ChunkRunner): Generator<undefined> {
    decoder = createDecoder(csv, plan.options, runner.events);
    runner.attach(decoder, plan.inputs[0]);
    if (typeof rows !== 'function') decoder.showWhole(rows);
    for (yield; !decoder.isDone && typeof rows === 'function'; yield) decoder.commit(rows(decoder.space()));
  }
  drain(plan, modules, events, feed, take);
  decoder?.release();
}

function runPivoted(
  text: WholeText,
  all: StepModules,
  options: Options,
  events: Events,
  consume: Consumer,
): TableShape {
  const { first, second } = splitAtPivot(all, options);
  const groups = planText(text, ...first, events);
  const pivot = new Pivot(groups, options.memory ?? DEFAULT_MEMORY);
  try {
    groups.read((batch) => pivot.add(batch));
    const shape = pivotedShape(pivot, groups, groups.meaningOf);
    const planner = new Planner([shape], [], ...second, events);
    const [plan, reader, copier] = [planner.plan(), new BatchReader(), new CellCopier()];
    function* feed(runner: ChunkRunner): Generator<unknown> {
      const [input] = plan.inputs;
      runner.attach(reader, input);
      for (const batch of pivot.finish(events))
        if (batch) yield reader.show(input.columns ? copier.pickColumns(batch, input.columns) : batch);
    }
    drain(plan, second[0], events, feed, consume(planner.shape));
    return planner.shape;
  } finally {
    pivot.close();
  }
}

/** Gives the consumer the rows, and returns their shape. */
export function runWhole(text: WholeText, options: Options, events: Events, consume: Consumer): TableShape {
  const modules = loadedSteps(options, LOADED);
  if (options.pivot !== undefined && text.plan.header.length > 0)
    return runPivoted(text, modules, options, events, consume);
  const { read, meaningOf: _, ...shape } = planText(text, modules, options, events);
  read(consume(shape));
  return shape;
}
