import type { NoticeDraft } from '../../base/events.js';
import type { InputFormat, Options } from '../../base/options.js';
import type { Column } from '../../base/table/project.js';

export interface StageSpec {
  /** The option whose entry in the table has the stage. */
  option: string;
  settings: unknown;
  /** See `StageModule.create`. */
  columns: readonly number[];
}

/** Cells to pick after some stages. See `CellCopier.pickColumns`. */
export interface Picking {
  columns: readonly Column[];
  named?: number;
}

/** How one input's rows get the columns that the shared stages expect. */
export interface InputPlan {
  format: InputFormat;
  /** What its reader is asked for; by default all. */
  columns?: readonly Column[];
  stages: readonly StageSpec[];
  pick?: Picking;
  /** To be told when its turn comes. */
  notice?: NoticeDraft;
}

/** So many rows are passed over, and at most so many are then taken. */
export interface Range {
  skip: number;
  limit: number;
}

/**
 * All that is done to the rows of a run, in order: each input's part, `before`, the range, `after`, and `pick`. It is
 * plain data, so every thread can build the same stages from it.
 */
export interface Plan {
  options: Options;
  inputs: readonly InputPlan[];
  before: readonly StageSpec[];
  range: Range;
  after: readonly StageSpec[];
  pick?: Picking;
  /** Whether a stage may leave rows out, so that the range cannot be left to the readers. */
  drops: boolean;
  /** Whether a row's result depends on the rows before it, so that one thread must see them all. */
  isSequential: boolean;
  /** Whether batches carry kinds. Those of a typed input among others do not. */
  typed: boolean;
}

/** Whether nothing stands between an input's reader and the consumer, which may then get lines or sparse batches. */
export function isDirect({ before, after, pick }: Plan, input: InputPlan): boolean {
  return before.length + after.length + input.stages.length === 0 && !pick && !input.pick;
}
