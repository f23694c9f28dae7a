// `--tail` on a large file, from its end alone.
import type { Events } from '../../base/events.js';
import type { FormatDecoder } from '../../base/format.js';
import { Batch, type RowOrigins } from '../../base/table/batch.js';
import { countWork } from '../../kernel/kernel.js';
import { LastRows } from '../../steps/tail.js';
import type { OpenSource } from '../input/sources.js';
import type { StepModules } from '../plan/modules.js';
import { isRange, type Plan } from '../plan/plan.js';
import { formatNamed } from '../registry.js';
import { badRowListeners, DetachedRun, unplacedAt } from './detached-run.js';

/** The end of the file is tried at this size, and then at four times the last. */
const FIRST_TRY = 16 * 1024;
const LAST_TRY = 64 * 1024 * 1024;

/** Origins that do not claim a line or a row number. */
function unplaced(origins: RowOrigins): RowOrigins {
  return {
    file: origins.file,
    number: () => Number.NaN,
    line: () => undefined,
    byte: (row) => origins.byte(row),
    raw: (row) => origins.raw(row),
    locate: (row, column) => ({ ...origins.locate(row, column), line: undefined, row: undefined }),
    keep: () => unplaced(origins.keep()),
  };
}

/**
 * The last rows, for a plan that ends with `--tail`. Undefined if a step needs the rows before them, if no record start
 * can be proved, or if the rows have anything to report, which takes their true lines: the file is then read from its start.
 */
export async function seekTail(
  { table: { decoding }, input: { file } }: OpenSource,
  plan: Plan,
  modules: StepModules,
  events: Events,
): Promise<Batch[] | undefined> {
  const { options, inputs } = plan;
  const [steps, count] = [plan.steps.slice(0, -1), options.tail ?? 0];
  const needsStart = steps.some(
    (step) => isRange(step) || step.remembers || step.blocks || step.needsPlaces || step.secondInput !== undefined,
  );
  const format = (await formatNamed(inputs[0].format).decoder?.()) as FormatDecoder | undefined;
  if (needsStart || !file || !decoding?.text.isVerbatim || !format) return undefined;
  const settings = decoding.settings as never;
  const run = new DetachedRun({ ...plan, steps }, modules, badRowListeners(events));
  const decoder = format.createDecoder(settings, options, run.runner.events);
  if (!decoder.isSplittable) return undefined;
  run.runner.attach(decoder, inputs[0]);
  for (let size = FIRST_TRY; size <= Math.min(LAST_TRY, (file.size - decoding.start.byte) / 4); size *= 4) {
    const tail = Buffer.allocUnsafeSlow(size);
    const start = format.proveStart?.(tail.subarray(0, file.readAt(tail, file.size - size)), settings);
    if (start === undefined) continue;
    const last = new LastRows(count);
    try {
      const origin = unplacedAt(file.size - size + start);
      const { rows, counts } = run.read(decoder, file, origin, file.size, (batch) => last.add(batch));
      if (counts.length > 0) return undefined;
      if (rows < count) continue;
      countWork('tail-seek', rows);
      return last.finish().map((batch) => new Batch({ ...batch, origins: unplaced(batch.origins) }));
    } catch {
      return undefined;
    }
  }
  return undefined;
}
