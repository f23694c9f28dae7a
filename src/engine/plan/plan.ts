// A plan says all that a run does to its rows. It is plain data, so every thread can build the same steps from it.
import type { NoticeDraft } from '../../base/events.js';
import type { InputFormat, Options } from '../../base/options.js';
import type { Column } from '../../base/table/project.js';
import type { StepColumns, StepTraits } from '../../steps/step.js';

/** One step, with the columns that the planner has worked out for it. */
export interface StepSpec extends StepTraits, StepColumns {
  /** The option whose entry in the table has the step's code, or `range`. */
  name: string;
  settings: unknown;
  /** The number of columns that it adds, and those of all its columns that the next step gets. */
  added: number;
  pick?: readonly number[];
  secondInput?: number;
}

/** How one input's rows get the cells that `Plan.cells` lists. */
export interface InputPlan {
  format: InputFormat;
  /** What its reader is asked for; by default all. */
  columns?: readonly Column[];
  /** For the reading options that its reader does not apply. */
  steps: readonly StepSpec[];
  /** Cells to pick after those: see `CellCopier.pickColumns`. */
  pick?: { columns: readonly Column[]; named?: number };
  /** To be told when its turn comes. */
  notice?: NoticeDraft;
  /** Whether nothing stands between its reader and the consumer, which may then get lines or sparse batches. */
  isDirect: boolean;
}

export interface Plan {
  options: Options;
  inputs: readonly InputPlan[];
  /** The column of the inputs' united table that each decoded cell holds, and the width of that table. */
  cells: readonly number[];
  width: number;
  /** Whether decoded batches carry kinds. Those of a typed input among others do not. */
  typed: boolean;
  steps: readonly StepSpec[];
  /** The columns, of the table that the last step leaves, that are delivered. Absent if they are the decoded cells. */
  output?: { columns: readonly number[]; keepsWidths: boolean; typed: boolean };
  /** As in `StepContext`. */
  files: readonly string[];
  memory: number;
  isPartial?: boolean;
}

/** The steps that work on the rows as they are read: all up to the first that blocks, and that one. */
export function readingSteps<Spec extends StepTraits>(steps: readonly Spec[]): readonly Spec[] {
  const blocking = steps.findIndex(({ blocks }) => blocks);
  return blocking < 0 ? steps : steps.slice(0, blocking + 1);
}

/** Whether threads can each read a part of the input. */
export function allowsThreads({ steps }: Plan): boolean {
  return !readingSteps(steps).some(({ remembers }) => remembers);
}

/** Whether each row that is read counts once for the range, so that the readers can skip and stop by themselves. */
export function rangeCountsInput({ inputs, steps }: Plan): boolean {
  const before = steps.slice(0, Math.max(steps.findIndex(isRange), 0));
  return before.length === 0 && !inputs.some((input) => input.steps.some(({ changesRows }) => changesRows));
}

export const isRange = ({ name }: Pick<StepSpec, 'name'>): boolean => name === 'range';
