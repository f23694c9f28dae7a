import type { Events } from './events.js';
import type { Trait } from './format.js';
import type { Options } from './options.js';
import type { Batch } from './table/batch.js';
import type { TableShape } from './table/table.js';

/**
 * Work on rows, built on each thread from plain settings. It keeps the columns where they are, and knows nothing of
 * threads or ranges.
 */
export interface Stage {
  /**
   * The result is valid until the next call, and may have no rows. For a fault, it throws an error with the row's place;
   * the runner sees to it that the rows before that one come out.
   */
  apply(batch: Batch, events: Events): Batch;
  /** A stage that `remembers` is told to keep what it has learnt since the last `commit`, or to forget it. */
  commit?(): void;
  rewind?(): void;
}

/** What a stage will do to one table. */
export interface StagePlan<Settings> {
  /** Plain data, for `create`. */
  settings: Settings;
  /** The columns that it must see, also if they are not written. */
  reads?: readonly number[];
  /** Whether it may leave rows out. It then runs before `--skip` and `--limit`, as do the stages before it. */
  drops?: boolean;
  /** Whether its result depends on earlier rows, which keeps the run on one thread. */
  remembers?: boolean;
  /** What changes about the table. */
  shape?: Partial<TableShape>;
}

/** What a stage may know when it is planned, besides the options. */
export interface StageScope {
  /** The table as the stages before leave it. It has all the input's columns, under the input's names. */
  table: TableShape;
  /** The columns that will be written. */
  written: readonly number[];
  /** The traits of the output's format. */
  output: readonly Trait[];
}

/** What a file in `src/stages` exports. */
export interface StageModule<Settings = unknown> {
  /** Undefined if there is nothing to do. It throws for options that do not suit the table. */
  plan(scope: StageScope, options: Options, events: Events): StagePlan<Settings> | undefined;
  /**
   * `columns` has the table's column for each cell of a row, or -1 for an added cell, which a stage leaves alone. A
   * column may be there twice, and a row that keeps its own width may have more or fewer cells.
   */
  create(settings: Settings, columns: readonly number[], options: Options): Stage;
}

/** Chooses among all the rows, and so gives none before it has seen the last. */
export interface Collector {
  add(batch: Batch): void;
  finish(): Iterable<Batch>;
}
