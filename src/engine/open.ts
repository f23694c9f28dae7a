import type { Events } from '../base/events.js';
import type { InputSpec } from '../base/io/input.js';
import type { Options } from '../base/options.js';
import type { Collector } from '../base/stage.js';
import type { Batch } from '../base/table/batch.js';
import type { ReadRequest, Rows, Table } from '../base/table/table.js';
import { plural } from '../base/text.js';
import { expandInputs } from './input/expand.js';
import { holdSource, peekSource, type Source } from './input/sources.js';
import { checkOptions } from './options/check.js';
import { noteIdleOptions } from './options/idle.js';
import type { Plan } from './plan/plan.js';
import { Planner } from './plan/planner.js';
import { createCollector, loadStages } from './plan/stages.js';
import { countRows } from './run/count.js';
import type { Cut } from './run/cut.js';
import { Run } from './run/run.js';

/** Inputs as one table, with the row, type and column options applied. */
export interface PlannedTable extends Table {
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

async function closeAll(sources: readonly Source[]): Promise<void> {
  for (const { opened } of sources) await opened?.table.close();
}

async function* collect(rows: Rows, collector: Collector): AsyncGenerator<Batch> {
  for await (const batch of rows) collector.add(batch);
  yield* collector.finish();
}

/** The number of rows of a whole table, if its index knows it and no rejects are waiting for a scan. */
function indexedCount(
  { range, drops, options }: Plan,
  cut: Cut | undefined,
  file: string,
  events: Events,
): number | undefined {
  const totals = cut?.index?.facts.totals;
  const isWhole = !cut?.bytes && range.skip === 0 && range.limit === Infinity && !drops && !createCollector(options);
  if (!totals || !isWhole || (totals.dropped > 0 && events.reject)) return undefined;
  if (totals.dropped > 0) {
    const message = `the count leaves out ${plural(totals.dropped, 'bad row')}`;
    events.tell({ code: 'skipped-row', file, message, hint: '--rejects FILE saves such rows' });
  }
  return totals.kept;
}

/** Plans a table of inputs whose headers have been read. Closing it closes them. */
export async function planTable(
  sources: readonly Source[],
  cut: Cut | undefined,
  options: Options,
  events: Events,
): Promise<PlannedTable> {
  const modules = await loadStages(options);
  const planner = new Planner(
    sources.map(({ shape }) => shape),
    modules,
    options,
    events,
  );
  const only = sources.length === 1 ? sources[0].opened : undefined;
  let run: Run | undefined;

  async function* lastOrAll(plan: Plan, rows: Rows): AsyncGenerator<Batch> {
    const isWhole = !cut?.bytes && plan.range.skip === 0 && plan.range.limit === Infinity;
    const maySeek = only && options.maySeekTail && options.tail !== undefined && isWhole && !plan.isSequential;
    const found = maySeek && (await (await import('./run/tail-seek.js')).seekTail(only, plan, modules, events));
    yield* found || collect(rows, createCollector(options) as Collector);
  }
  function read(request?: ReadRequest): Rows {
    const plan = planner.plan(request?.columns);
    run = new Run(plan, sources, cut, modules, events);
    return createCollector(options) ? lastOrAll(plan, run) : run;
  }
  const { shape } = planner;
  return {
    ...shape,
    sources,
    pace: only?.table.pace,
    plan: (request) => planner.plan(request?.columns),
    read,
    count: async () => indexedCount(planner.plan([]), cut, shape.file, events) ?? countRows(read({ columns: [] })),
    async close() {
      await run?.close();
      await closeAll(sources);
    },
  };
}

async function openSources(specs: readonly InputSpec[], options: Options, events: Events): Promise<Source[]> {
  const sources: Source[] = [];
  try {
    for (const spec of specs) sources.push(await (specs.length === 1 ? holdSource : peekSource)(spec, options, events));
    return sources;
  } catch (error) {
    await closeAll(sources);
    throw error;
  }
}

/** The rows that the readers of some inputs deliver, before any stage. */
async function countInputRows(specs: readonly InputSpec[], options: Options, events: Events): Promise<number> {
  const muted = events.muted();
  const sources = await openSources(specs, options, muted);
  const bare = { ...options, columns: undefined, skip: undefined, limit: undefined };
  const plan = new Planner(
    sources.map(({ shape }) => shape),
    new Map(),
    bare,
    muted,
  ).plan([]);
  const run = new Run({ ...plan, isSequential: true }, sources, undefined, new Map(), muted);
  try {
    return await countRows(run);
  } finally {
    await run.close();
    await closeAll(sources);
  }
}

/** Opens inputs as one table, and reads their headers. The caller closes it. */
export async function openTable(
  given: readonly InputSpec[],
  options: Options,
  listeners: Events,
): Promise<PlannedTable> {
  checkOptions(options);
  const specs = await expandInputs(given, options, listeners);
  const events = specs.length > 1 ? separateRejects(options, listeners) : listeners;
  const sources = await openSources(specs, options, events);
  try {
    // An empty input has no format to speak of.
    const formats = sources.flatMap(({ shape }) => (shape.header.length > 0 ? [shape.format] : []));
    noteIdleOptions('input', formats, options, events);
    const shapes = sources.map(({ shape }) => shape);
    if (shapes.some(({ constants }) => constants))
      (await import('./input/partitions.js')).noteShadowedPartition(shapes, events);
    const isCut = options.bytes || options.part || options.index;
    const count = (): Promise<number> => countInputRows(specs, options, events);
    const cut = isCut
      ? await (await import('./run/cut.js')).findCut(specs, sources, count, options, events)
      : undefined;
    return await planTable(sources, cut, options, events);
  } catch (error) {
    await closeAll(sources);
    throw error;
  }
}

/** Plans one input that is open, for a job that also looks at the input itself. */
export function planSource(source: Source, options: Options, events: Events): Promise<PlannedTable> {
  return planTable([source], undefined, options, events);
}
