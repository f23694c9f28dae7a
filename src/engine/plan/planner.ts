import type { Events, NoticeDraft } from '../../base/events.js';
import type { Options } from '../../base/options.js';
import type { StagePlan } from '../../base/stage.js';
import { uniqueNames } from '../../base/table/names.js';
import { ABSENT, type Column, isIdentity, isPosition, ROW_NUMBER } from '../../base/table/project.js';
import type { TableShape } from '../../base/table/table.js';
import { quoted } from '../../base/text.js';
import { OPTIONS, READING_OPTIONS } from '../options/table.js';
import { formatNamed } from '../registry.js';
import { type Choice, chooseColumns, chosenShape } from './columns.js';
import type { InputPlan, Picking, Plan, StageSpec } from './plan.js';
import type { StageModules } from './stages.js';
import { type InputShape, unite } from './union.js';

type Step = StagePlan<unknown> & { option: string };

const specsOf = (steps: readonly Step[], cells: readonly Column[]): StageSpec[] => {
  const columns = cells.map((column) => (isPosition(column) ? column : -1));
  return steps.map(({ option, settings }) => ({ option, settings, columns }));
};

/** Resolves the options against the inputs' headers, and from that makes plans. It does no I/O. */
export class Planner {
  /** The table that the plans deliver. */
  readonly shape: TableShape;
  /** The inputs as one table, which is what the shared stages see. */
  private readonly table: TableShape;
  private readonly sources: readonly Column[][];
  private readonly choice: Choice;
  private readonly steps: Step[];
  /** Those that each input has by itself, for options that its reader does not apply. */
  private readonly inputSteps: Step[][];

  constructor(
    private readonly inputs: readonly InputShape[],
    private readonly modules: StageModules,
    private readonly options: Options,
    private readonly events: Events,
  ) {
    const isKeyed = formatNamed(options.to ?? 'csv').traits.includes('keyed') && !options.arrays;
    const keys = [...modules.keys()];
    const own = inputs.map((input) => {
      const left = keys.filter(
        (key) => key in READING_OPTIONS && !input.applies?.some((name) => OPTIONS[name]?.stage === OPTIONS[key].stage),
      );
      return this.planStages(left, input, [...input.header.keys()]);
    });
    this.inputSteps = own.map(({ steps }) => steps);
    ({ table: this.table, sources: this.sources } = unite(
      own.map(({ shape }) => shape),
      isKeyed,
    ));
    this.choice = chooseColumns(this.table, isKeyed, options, events);
    const shared = keys.filter((key) => !(key in READING_OPTIONS));
    const { steps, shape } = this.planStages(shared, this.table, this.choice.columns.filter(isPosition));
    this.steps = steps;
    this.shape = chosenShape(shape, this.choice);
  }

  /** The plan that delivers these columns of `shape`; by default all. */
  plan(requested?: readonly number[]): Plan {
    const { steps, table, options, choice } = this;
    const wanted = requested?.map((column) => choice.columns[column] ?? ABSENT) ?? choice.columns;
    // Rows that keep their own width go through whole. Otherwise the readers deliver just the cells that are needed.
    const named = choice.ragged && !requested ? table.header.length : undefined;
    const delivered = new Set(wanted);
    const extras = new Set(steps.flatMap(({ reads = [] }) => reads).filter((column) => !delivered.has(column)));
    const cells =
      named === undefined ? [...wanted.filter((column) => column !== ROW_NUMBER), ...extras] : [...table.header.keys()];
    let next = 0;
    const picked = named === undefined ? wanted.map((column) => (column === ROW_NUMBER ? column : next++)) : wanted;
    const specs = specsOf(steps, cells);
    const beforeCount = steps.findLastIndex(({ drops }) => drops) + 1;
    const hasNoColumns = choice.columns.length === 0 && table.header.length > 0 && !options.allowsNoColumns;
    return {
      // These two have been resolved, and may hold what cannot be sent to a thread.
      options: { ...options, rename: undefined, schema: options.schema && {} },
      inputs: this.inputs.map((_, index) => this.planInput(index, cells, named !== undefined)),
      before: specs.slice(0, beforeCount),
      range: { skip: options.skip ?? 0, limit: hasNoColumns ? 0 : (options.limit ?? Infinity) },
      after: specs.slice(beforeCount),
      pick: isIdentity(picked, cells.length) ? undefined : { columns: picked, named },
      drops: [steps, ...this.inputSteps].flat().some(({ drops }) => drops),
      isSequential: wanted.includes(ROW_NUMBER) || steps.some(({ remembers }) => remembers),
      typed: table.typed,
    };
  }

  private planStages<Shape extends TableShape>(
    keys: readonly string[],
    first: Shape,
    written: readonly number[],
  ): { steps: Step[]; shape: Shape } {
    const { options, events } = this;
    const output = formatNamed(options.to ?? 'csv').traits;
    const steps: Step[] = [];
    let shape = first;
    for (const option of keys) {
      const step = this.modules.get(option)?.plan({ table: shape, written, output }, options, events);
      if (step) steps.push({ ...step, option });
      shape = { ...shape, ...step?.shape };
    }
    return { steps, shape };
  }

  /** How input number `index` comes to deliver `cells`, which are columns of the united table. */
  private planInput(index: number, cells: readonly Column[], isRagged: boolean): InputPlan {
    const { format, header, applies, ragged } = this.inputs[index];
    const steps = this.inputSteps[index];
    const own = cells.map((column) => (isPosition(column) ? this.sources[index][column] : column));
    const common = { format, notice: this.lackNotice(index, cells) };
    const isWhole = isIdentity(own, header.length) && (isRagged || !ragged);
    if (isWhole || isRagged || steps.some(({ reads }) => reads)) {
      const pick: Picking = { columns: own, named: isRagged ? header.length : undefined };
      return { ...common, stages: specsOf(steps, [...header.keys()]), pick: isWhole ? undefined : pick };
    }
    const columns = applies?.includes('constants') ? own : own.filter(isPosition);
    let next = 0;
    const pick =
      columns.length < own.length
        ? { columns: own.map((column) => (isPosition(column) ? next++ : column)) }
        : undefined;
    return { ...common, columns, stages: specsOf(steps, columns), pick };
  }

  private lackNotice(index: number, cells: readonly Column[]): NoticeDraft | undefined {
    const lacking = cells.filter(isPosition).filter((column) => this.sources[index][column] === ABSENT);
    const { file, header } = this.inputs[index];
    if (lacking.length === 0 || header.length === 0) return undefined;
    const others = lacking.length > 1 ? ` (nor ${lacking.length - 1} more that other files have)` : '';
    const message = `there is no column ${quoted(uniqueNames(this.table.header)[lacking[0]])}${others}: its cells are left empty`;
    return { code: 'missing-column', file, line: 1, message, hint: '--columns picks the columns to keep' };
  }
}
