import type { RowSource } from '../../base/decoder.js';
import { CsvjetError, isDataFault } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import type { Stage, StageModule } from '../../base/stage.js';
import type { Batch } from '../../base/table/batch.js';
import { CellCopier } from '../../base/table/project.js';
import type { InputPlan, Picking, Plan, Range, StageSpec } from '../plan/plan.js';
import type { StageModules } from '../plan/stages.js';
import { Journal } from './journal.js';

function pickStage({ columns, named }: Picking): Stage {
  const copier = new CellCopier();
  return { apply: (batch) => copier.pickColumns(batch, columns, named) };
}

/** How many rows of a batch have a number below `number` in their input. */
function rowsBefore({ origins, rowCount }: Batch, number: number): number {
  let [low, high] = [0, rowCount];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (origins.number(middle) < number) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The one row loop: it takes batches from a source through a plan's stages. It is synchronous, and the same on a
 * worker, on the main thread and in `parse`. Where a range or a fault ends within a batch, it decodes that batch again
 * up to the exact row, so that nothing after it is reported.
 */
export class ChunkRunner {
  /** What the source must report to. */
  readonly events: Journal;
  /** What is left of the plan's range. */
  readonly range: Range;
  /** The same for the rows as they are decoded, before any stage. It serves `--part` and `--bytes`. */
  readonly cut: Range = { skip: 0, limit: Infinity };
  /** The rows that have been passed over without a stage looking at them. */
  passed = 0;
  private readonly shared: Stage[];
  private readonly after: Stage[];
  private before: Stage[] = [];
  private source!: RowSource;
  private columns: InputPlan['columns'];
  private hasSelected?: 'none' | 'wanted';

  constructor(
    private readonly plan: Plan,
    private readonly modules: StageModules,
    events: Events,
  ) {
    this.events = new Journal(events);
    this.range = { ...plan.range };
    this.shared = this.build(plan.before);
    this.after = this.build(plan.after, plan.pick);
  }

  /** Whether no more rows are wanted. */
  get isDone(): boolean {
    return this.range.limit <= 0 || this.cut.limit <= 0;
  }

  /** Turns to the next input. */
  attach(source: RowSource, input: InputPlan): void {
    [this.source, this.columns, this.hasSelected] = [source, input.columns, undefined];
    this.before = [...this.build(input.stages, input.pick), ...this.shared];
  }

  /** Yields batches until the source needs more input, or it or the runner is done. */
  *run(): Generator<Batch> {
    const { source, range, cut, events } = this;
    for (let bound = Infinity; !this.isDone && !source.isDone; ) {
      const counter = cut.skip > 0 ? cut : range;
      const isBlind = cut.skip > 0 || (range.skip > 0 && !this.plan.drops);
      const wanted = counter.skip || range.limit;
      events.isMuted = counter.skip > 0;
      this.select(isBlind);
      source.limit = Math.min(bound, isBlind || !this.plan.drops ? wanted : Infinity, cut.skip || cut.limit);
      let decoded: Batch | undefined;
      let rows: Batch;
      try {
        decoded = source.next();
        if (!decoded) break;
        rows = isBlind ? decoded : this.apply(this.before, decoded);
        const overshoots = this.plan.drops && !isBlind && rows.rowCount >= wanted;
        bound = overshoots ? rowsBefore(decoded, rows.origins.number(wanted - 1) + 1) : Infinity;
        if (bound >= source.limit && !events.isMuted)
          rows = this.apply(this.after, rows.slice(0, Math.min(wanted, rows.rowCount)));
      } catch (error) {
        if (!decoded || source.limit === 1 || !(error instanceof CsvjetError && isDataFault(error))) {
          events.commit();
          throw error;
        }
        const sound = error.row === undefined ? decoded.rowCount >>> 1 : rowsBefore(decoded, error.row);
        this.undo();
        bound = Math.max(Math.min(sound, decoded.rowCount - 1), 1);
        continue;
      }
      if (bound < source.limit) {
        this.undo();
        continue;
      }
      bound = Infinity;
      this.commit();
      if (isBlind) this.passed += decoded.rowCount;
      if (counter === range) cut.limit -= decoded.rowCount;
      counter[events.isMuted ? 'skip' : 'limit'] -= Math.min(wanted, rows.rowCount);
      if (!events.isMuted && rows.rowCount > 0) yield rows;
    }
    events.commit();
  }

  private build(specs: readonly StageSpec[], pick?: Picking): Stage[] {
    const stages = specs.map(({ option, settings, columns }) =>
      (this.modules.get(option) as StageModule).create(settings, columns, this.plan.options),
    );
    return pick ? [...stages, pickStage(pick)] : stages;
  }

  /** Rows that are only counted need no cells. */
  private select(isBlind: boolean): void {
    const selection = isBlind ? 'none' : 'wanted';
    if (selection !== this.hasSelected) this.source.select(isBlind ? [] : this.columns);
    this.hasSelected = selection;
  }

  private apply(stages: readonly Stage[], batch: Batch): Batch {
    let rows = batch;
    for (const stage of stages) if (rows.rowCount > 0) rows = stage.apply(rows, this.events);
    return rows;
  }

  private commit(): void {
    for (const stage of this.before) stage.commit?.();
    this.events.commit();
  }

  private undo(): void {
    this.source.rewind();
    for (const stage of this.before) stage.rewind?.();
    this.events.discard();
  }
}
