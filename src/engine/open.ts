// Opens a run's inputs, plans them, and offers the result as one table.

import type { Events } from '../base/events.js';
import type { InputSpec } from '../base/io/input.js';
import { optionTaking } from '../base/mention.js';
import type { InputFormat, Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import type { ReadRequest, Rows, Table, TableShape } from '../base/table/table.js';
import { plural } from '../base/text.js';
import type { SecondInput } from '../steps/step.js';
import { expandInputs } from './input/expand.js';
import { holdSource, type OpenSource, peekSource, type Source } from './input/sources.js';
import { checkOptions } from './options/check.js';
import { noteIdleOptions } from './options/idle.js';
import { loadSteps, type StepModules, stepEntries } from './plan/modules.js';
import { isRange, type Plan } from './plan/plan.js';
import { Planner } from './plan/planner.js';
import { secondInputOptions } from './plan/second-input.js';
import { countRows } from './run/count.js';
import type { Cut } from './run/cut.js';
import { Run, type RunInputs } from './run/run.js';

/** Inputs as one table, with the row, type and column options applied. */
export interface PlannedTable extends Table, SecondInput {
  readonly sources: readonly Source[];
  /** What `read` would do. */
  plan(request?: ReadRequest): Plan;
  /** Reads the table for the number of its rows, unless an index knows it. */
  count(): Promise<number>;
}

/** A file's last row may lack its line end, and would run into the next file's first rejected row. */
function separateRejects({ newline }: Options, events: Events): Events {
  const { reject } = events;
  if (!reject) return events;
  const ends = newline === undefined ? ['\n', '\r'] : [newline];
  let isOpen = false;
  return events.with({
    reject(raw) {
      if (isOpen) reject(Buffer.from(ends[0]));
      isOpen = !ends.some((end) => Buffer.from(end).equals(raw.subarray(-Buffer.byteLength(end))));
      reject(raw);
    },
  });
}

async function closeAll(sources: readonly Source[], secondInputs: readonly PlannedTable[] = []): Promise<void> {
  for (const table of secondInputs) await table.close();
  for (const source of sources) await (source.opened?.table ?? source).close?.();
}

/** The number of rows of a whole table, if its index knows it and no rejects are waiting for a scan. */
function indexedCount({ inputs, steps }: Plan, cut: Cut | undefined, file: string, events: Events): number | undefined {
  const totals = cut?.index?.facts.totals;
  const isWhole =
    !cut?.bytes && ![...inputs[0].steps, ...steps].some((step) => step.changesRows || step.blocks || isRange(step));
  if (!totals || !isWhole || (totals.dropped > 0 && events.reject)) return undefined;
  if (totals.dropped > 0) {
    const message = `the count leaves out ${plural(totals.dropped, 'bad row')}`;
    events.tell({ code: 'skipped-row', file, message, hint: `${optionTaking('onReject', 'FILE')} saves such rows` });
  }
  return totals.kept;
}

type Inputs = RunInputs & { secondInputs?: readonly PlannedTable[] };

function planSteps(inputs: Inputs, modules: StepModules, options: Options, events: Events): PlannedTable {
  const { sources, cut, secondInputs = [] } = inputs;
  const shapes = sources.map(({ shape }) => shape);
  const planner = new Planner(shapes, secondInputs, modules, options, events);
  const only = sources.length === 1 ? sources[0].opened : undefined;
  let run: Run | undefined;

  async function* lastOrAll(source: OpenSource, plan: Plan, rows: Rows): AsyncGenerator<Batch> {
    yield* (await (await import('./run/tail-seek.js')).seekTail(source, plan, modules, events)) ?? rows;
  }
  function read(request?: ReadRequest): Rows {
    const plan = planner.plan(request?.columns);
    run = new Run(plan, inputs, modules, events);
    return only && options.maySeekTail && options.tail !== undefined && !cut?.bytes ? lastOrAll(only, plan, run) : run;
  }
  const { shape } = planner;
  return {
    ...shape,
    sources,
    files: shapes.map(({ file }) => file),
    pace: only?.table.pace,
    meaningOf: (column) => planner.meaningOf(column),
    plan: (request) => planner.plan(request?.columns),
    read,
    count: async () => indexedCount(planner.plan([]), cut, shape.file, events) ?? countRows(read({ columns: [] })),
    async close() {
      await run?.close();
      await closeAll(sources, secondInputs);
    },
  };
}

/** Plans a table of inputs whose headers have been read. Closing it closes them. */
async function planInputs(inputs: Inputs, options: Options, events: Events): Promise<PlannedTable> {
  const modules = await loadSteps(stepEntries(options));
  const isEmpty = inputs.sources.every(({ shape }) => shape.header.length === 0);
  if (options.pivot === undefined || isEmpty) return planSteps(inputs, modules, options, events);
  const { first, second } = (await import('./plan/pivot.js')).splitAtPivot(modules, options);
  const source = await (await import('./run/pivoted.js')).pivotedSource(
    planSteps(inputs, ...first, events),
    options,
    events,
  );
  try {
    return planSteps({ sources: [source] }, ...second, events);
  } catch (error) {
    await source.close?.();
    throw error;
  }
}

async function openSources(specs: readonly InputSpec[], options: Options, events: Events): Promise<Source[]> {
  const sources: Source[] = [];
  try {
    for (const spec of specs)
      sources.push(await (specs.length === 1 ? holdSource : peekSource)(spec, options, events, specs.length));
    return sources;
  } catch (error) {
    await closeAll(sources);
    throw error;
  }
}

/** The rows that the readers of some inputs deliver, before any step. */
async function countInputRows(specs: readonly InputSpec[], options: Options, events: Events): Promise<number> {
  const muted = events.muted();
  const sources = await openSources(specs, options, muted);
  const shapes = sources.map(({ shape }) => shape);
  const plan = new Planner(
    shapes,
    [],
    new Map(),
    { ...options, columns: undefined, rename: undefined, threads: 1 },
    muted,
  ).plan([]);
  const run = new Run(plan, { sources }, new Map(), muted);
  try {
    return await countRows(run);
  } finally {
    await run.close();
    await closeAll(sources);
  }
}

/** The formats of the inputs. An empty one has none to speak of. */
const formatsOf = (shapes: readonly TableShape[]): InputFormat[] =>
  shapes.flatMap(({ header, format }) => (header.length > 0 ? [format] : []));

/** Opens inputs as one table, and reads their headers. The caller closes it. */
export async function openTable(
  given: readonly InputSpec[],
  options: Options,
  listeners: Events,
  isJoined = false,
): Promise<PlannedTable> {
  checkOptions(options);
  const specs = await expandInputs(given, options, listeners);
  const events = specs.length > 1 || options.join ? separateRejects(options, listeners) : listeners;
  const sources = await openSources(specs, options, events);
  const secondInputs: PlannedTable[] = [];
  try {
    const shapes = sources.map(({ shape }) => shape);
    for (const spec of (options.join ?? []) as InputSpec[])
      secondInputs.push(await openTable([spec], secondInputOptions(formatsOf(shapes), options), events, true));
    if (!isJoined) noteIdleOptions('input', formatsOf([...shapes, ...secondInputs]), options, events);
    if (shapes.some(({ constants }) => constants))
      (await import('./input/partitions.js')).noteShadowedPartition(shapes, events);
    const isCut = options.bytes || options.part || options.index;
    const count = (): Promise<number> => countInputRows(specs, options, events);
    const cut = isCut
      ? await (await import('./run/cut.js')).findCut(specs, sources, count, options, events)
      : undefined;
    return await planInputs({ sources, cut, secondInputs }, options, events);
  } catch (error) {
    await closeAll(sources, secondInputs);
    throw error;
  }
}

/** Plans one input that is open, for a job that also looks at the input itself. */
export function planSource(source: Source, options: Options, events: Events): Promise<PlannedTable> {
  return planInputs({ sources: [source] }, options, events);
}
